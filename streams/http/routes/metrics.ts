import process from "node:process";
import { Hono } from "../../deps/hono.ts";
import type { InputStatus } from "../../monitor/contract/connector.ts";
import type { AppParts } from "../app_parts.ts";
import { readQuery } from "../requests/query.ts";
import type { Telemetry } from "../telemetry.ts";

type Sample = readonly [labels: Readonly<Record<string, string | number>>, value: number];
type Metric = readonly [name: string, value: number | null | readonly Sample[], help: string];

const INPUT_STATES: readonly InputStatus["state"][] = ["loading", "live", "failing", "ended"];

/** `GET /metrics`, in Prometheus's text format. It names no vertex and no watch. */
export function metricRoutes(parts: AppParts): Hono {
  return new Hono().get("/metrics", (c) => {
    readQuery(c, {});
    const metrics = [monitorMetrics, inputMetrics, alertMetrics, serverMetrics].flatMap((
      metricsOf,
    ) => metricsOf(parts));
    const text = metrics.map(linesOf).join("");
    return c.body(text, 200, { "Content-Type": "text/plain; version=0.0.4; charset=utf-8" });
  });
}

function monitorMetrics({ monitor }: AppParts): Metric[] {
  const status = monitor.status();
  return [
    ["healthy", status.trouble === null ? 1 : 0, "Whether events can be stored."],
    ["events_total", status.accepted, "Events accepted since the start."],
    ["duplicates_total", status.duplicates, "Events that had been stored before."],
    ["late_total", status.late, "Accepted events that arrive before one stored earlier."],
    ["expired_total", status.expired, "Events skipped for being older than what is retained."],
    ["erased_total", status.erased, "Events skipped because their message or vertex was erased."],
    ["malformed_total", status.malformed ?? null, "Messages in the NATS stream that were skipped."],
    ["held_events", status.events, "Events held."],
    ["past_horizon_events", status.pastHorizon, "Held events that are older than the horizon."],
    ["outlier_events", status.outliers, "Held events far ahead of the clock and the traffic."],
    ["queued_events", status.queued, "Events waiting to be stored."],
    ["newest_event_timestamp_seconds", status.newest, "The latest arrival."],
    ["lag_seconds", status.lag, "How long the slowest watch has been behind."],
    ["watches", status.watches, "Watches."],
    ["halted_watches", status.halted, "Watches that ran into a limit."],
    ["occurrences", status.occurrences, "Occurrences in all watches' trees."],
    ["memory_used_ratio", status.memory, "The share in use of the memory nearest its end."],
  ];
}

function inputMetrics({ monitor }: AppParts): Metric[] {
  const { inputs = [] } = monitor.status();
  const each = (valueOf: (input: InputStatus) => number) =>
    inputs.map((input): Sample => [{ input: input.name }, valueOf(input)]);
  const states = inputs.flatMap(({ name, state: current }) =>
    INPUT_STATES.map((state): Sample => [{ input: name, state }, Number(state === current)])
  );
  return [
    ["input_up", each(({ trouble }) => Number(trouble === null)), "Whether a live input works."],
    ["input_state", states, "1 for the state that a live input is in."],
    [
      "input_last_success_timestamp_seconds",
      each(({ lastSuccess }) => lastSuccess ?? 0),
      "When a live input was last read, or found to have nothing new.",
    ],
    ["input_skipped_total", each(({ skipped }) => skipped), "Mails and rows that gave no event."],
  ];
}

function alertMetrics({ monitor }: AppParts): Metric[] {
  const { outboxes, roomUsed, open } = monitor.delivery;
  const each = (count: "sent" | "failed" | "waiting") =>
    outboxes.length === 0
      ? 0
      : outboxes.map((outbox): Sample => [{ destination: outbox.name }, outbox[count]]);
  return [
    ["alerts_open", open, "Stored alerts that are not marked as handled."],
    ["alerts_sent_total", each("sent"), "Alerts that a destination took."],
    ["alerts_failed_total", each("failed"), "Alerts in sends that failed, each time they did."],
    ["alerts_waiting", each("waiting"), "Stored alerts that a destination has yet to take."],
    ["alerts_room_used_ratio", roomUsed, "The share in use of the room for stored alerts."],
  ];
}

function serverMetrics({ telemetry, budget }: AppParts): Metric[] {
  const { rss, heapUsed } = process.memoryUsage();
  const refusals = [...telemetry.webhookRefusals]
    .map(([provider, count]): Sample => [{ provider }, count]);
  return [
    ["requests_total", requestSamples(telemetry), "Requests answered, by route and status."],
    ["webhook_refusals_total", refusals, "Requests to a provider's webhook that were refused."],
    ["skipped_rows_total", telemetry.skippedRows, "Rows and webhook events that were unreadable."],
    [
      "senderless_deliveries_total",
      telemetry.senderlessDeliveries,
      "Deliveries in posted logs that were left out because their sender was never seen.",
    ],
    ["open_streams", telemetry.openStreams, "Open event streams."],
    ["in_flight_bytes", budget.used, "Bytes held for bodies and event streams."],
    ["evictions_total", budget.evictions, "Stalled bodies and streams that were ended for room."],
    ["resident_memory_bytes", rss, "Resident memory of the process."],
    ["heap_memory_bytes", heapUsed, "JavaScript heap in use."],
  ];
}

function requestSamples({ requests }: Telemetry): Sample[] {
  return [...requests].flatMap(([{ method, path }, counts]) => {
    const route = path.replace(/\{.*\}/, "");
    return [...counts].map(([status, count]): Sample => [{ method, route, status }, count]);
  });
}

function linesOf([shortName, value, help]: Metric): string {
  if (value === null) return "";
  const name = `lightcone_${shortName}`;
  const type = name.endsWith("_total") ? "counter" : "gauge";
  const lines = typeof value === "number"
    ? [`${name} ${value}\n`]
    : value.map(([labels, sample]) => `${name}{${labelsOf(labels)}} ${sample}\n`);
  return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.join("")}`;
}

function labelsOf(labels: Sample[0]): string {
  const escaped = (text: string) => text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n");
  return Object.entries(labels).map(([name, value]) => `${name}="${escaped(`${value}`)}"`).join();
}
