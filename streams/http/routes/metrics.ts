import process from "node:process";
import { Hono } from "../../deps/hono.ts";
import type { Status } from "../../monitor/answers.ts";
import type { Monitor } from "../../monitor/monitor.ts";
import { readQuery } from "../requests/query.ts";
import type { StreamCount } from "./streams.ts";

type Metric = readonly [name: string, value: number | null, help: string];

/** `GET /metrics`, in Prometheus's text format. It names no vertex and no watch. */
export function metricRoutes(monitor: Monitor, streams: StreamCount): Hono {
  return new Hono().get("/metrics", (c) => {
    readQuery(c, {});
    const text = metricsOf(monitor.status(), streams).map(linesOf).join("");
    return c.body(text, 200, { "Content-Type": "text/plain; version=0.0.4; charset=utf-8" });
  });
}

function metricsOf(status: Status, streams: StreamCount): Metric[] {
  const { rss, heapUsed } = process.memoryUsage();
  return [
    ["healthy", status.trouble === null ? 1 : 0, "Whether events can be stored."],
    ["events_total", status.accepted, "Events accepted since the start."],
    ["duplicates_total", status.duplicates, "Events that had been stored before."],
    ["late_total", status.late, "Accepted events that arrive before one stored earlier."],
    ["expired_total", status.expired, "Events skipped for being older than what is retained."],
    ["malformed_total", status.malformed ?? null, "Messages in the NATS stream that were skipped."],
    ["held_events", status.events, "Events held."],
    ["queued_events", status.queued, "Events waiting to be stored."],
    ["newest_event_timestamp_seconds", status.newest, "The latest arrival."],
    ["lag_seconds", status.lag, "How long the slowest watch has been behind."],
    ["watches", status.watches, "Watches."],
    ["halted_watches", status.halted, "Watches that ran into a limit."],
    ["occurrences", status.occurrences, "Occurrences in all watches' trees."],
    ["open_streams", streams.open, "Open event streams."],
    ["resident_memory_bytes", rss, "Resident memory of the process."],
    ["heap_memory_bytes", heapUsed, "JavaScript heap in use."],
  ];
}

function linesOf([shortName, value, help]: Metric): string {
  if (value === null) return "";
  const name = `lightcone_${shortName}`;
  const type = name.endsWith("_total") ? "counter" : "gauge";
  return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${name} ${value}\n`;
}
