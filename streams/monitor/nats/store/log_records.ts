import { tagsOf } from "../../../../lib/tags/tag.ts";
import type { JsMsg } from "../../../deps/nats_jetstream.ts";
import { Intake } from "../../intake/intake.ts";
import { resolveLimits } from "../../contract/limits.ts";
import { MonitorError } from "../../contract/monitor_error.ts";
import type { Message } from "../../contract/requests.ts";
import type { StoredEvent } from "../../contract/store.ts";
import type { Names } from "../names.ts";
import { fieldsOf, FIRST_FORMAT, FORMAT, fromBytes, NEWEST_FORMAT, toBytes } from "./format.ts";

/** Events, or a part of a request's events. Parts take effect together, with the last. */
export interface EventsRecord {
  readonly events: readonly StoredEvent[];
  /** The request, if a node wrote it. */
  readonly request?: string;
  /** Whether the request has a further part. */
  readonly more?: boolean;
}

/** Says that older events are no longer taken, and that the stream's beginning may go. */
export interface HorizonRecord {
  /** Events that arrive before this time are not taken. */
  readonly horizon: number;
  /** The last message that its writer had read. None after it is pruned. */
  readonly through: number;
  /** How many messages up to that one were malformed. */
  readonly malformed: number;
}

type LoadRun = [start: number, end: number, load: string];
type TagRun = [start: number, end: number, tags: readonly string[]];

// Never the node's own region, zone or limits: every node must read a producer's edge alike.
// The stream keeps it as it was published, so every release must read it as the first did.
const PRODUCERS = new Intake(resolveLimits(), { asFirstReleased: true });

/** The messages that carry one request's events: one, unless that would exceed `room` bytes. */
export function eventMessages(
  events: readonly StoredEvent[],
  { request, room, more }: { request: string; room: number; more?: true },
): Uint8Array[] {
  const rows = events.map(({ from, to, time, arrival, key, isPlainId }) => {
    if (key === undefined) return [from, to, time, arrival];
    return isPlainId ? [from, to, time, arrival, key, true] : [from, to, time, arrival, key];
  });
  const [tags, loads] = [runsOf(events, "tags"), runsOf(events, "load")];
  const body = toBytes({
    format: tags || loads ? NEWEST_FORMAT : FIRST_FORMAT,
    request,
    more,
    events: rows,
    tags,
    loads,
  });
  if (body.length <= room) return [body];
  if (events.length <= 1) throw tooLarge("An event", room);
  const half = events.length >> 1;
  return [
    ...eventMessages(events.slice(0, half), { request, room, more: true }),
    ...eventMessages(events.slice(half), { request, room, more }),
  ];
}

export function horizonMessage(record: HorizonRecord): Uint8Array {
  return toBytes({ format: FIRST_FORMAT, ...record });
}

/**
 * A request without events, in a later format. It gives a removal a revision of its own, and an
 * older node reads no event after it.
 */
export function markerMessage(request: string, format = FORMAT): Uint8Array {
  return toBytes({ format, request, events: [] });
}

/** What a message of the stream says, or nothing if it is malformed. Throws if it is too new. */
export function readRecord(message: JsMsg, names: Names): EventsRecord | HorizonRecord | undefined {
  if (message.subject === names.edges) return readProduced(fromBytes(message.data));
  const { events, tags = [], loads = [], request, more, horizon, through, malformed } =
    fieldsOf(message) ?? {};
  if (isNumber(horizon) && isNumber(through) && isNumber(malformed)) {
    return { horizon, through, malformed };
  }
  if (typeof request !== "string" || !Array.isArray(events) || !events.every(isRow)) return;
  if (!Array.isArray(tags) || !tags.every(isTagRun)) return;
  if (!Array.isArray(loads) || !loads.every(isLoadRun)) return;
  const read = events.map(([from, to, time, arrival, key, isPlainId]): StoredEvent => {
    const event = { from, to, time, arrival, key };
    return isPlainId === true && typeof key === "string" ? { ...event, isPlainId } : event;
  });
  for (const [start, end, load] of loads) {
    for (let i = start; i < Math.min(end, read.length); i++) read[i] = { ...read[i], load };
  }
  for (const [start, end, list] of tags) {
    for (let i = start; i < Math.min(end, read.length); i++) read[i] = { ...read[i], tags: list };
  }
  return { request, more: more === true, events: read };
}

/** The refusal for what cannot be made to fit a message. */
export function tooLarge(subject: string, room: number): MonitorError {
  const remedy = "make it smaller, or raise the server's max_payload or the stream's max_msg_size";
  return new MonitorError(
    "too-large",
    `${subject} exceeds the ${room} bytes of a NATS message; ${remedy}`,
  );
}

function readProduced(body: unknown): EventsRecord | undefined {
  const events: StoredEvent[] = [];
  try {
    for (const edge of Array.isArray(body) ? body : [body]) {
      PRODUCERS.addEvents(events, edge as Message, { ordinal: 1 });
    }
  } catch (error) {
    if (error instanceof MonitorError) return undefined;
    throw error;
  }
  return { events };
}

// The events of one load follow each other. So do those of one message, which share their tags.
function runsOf(events: readonly StoredEvent[], field: "tags" | "load"): unknown[] | undefined {
  const runs: [start: number, end: number, value: unknown][] = [];
  for (const [i, { [field]: value }] of events.entries()) {
    if (value === undefined) continue;
    if (value === events[i - 1]?.[field]) runs[runs.length - 1][1]++;
    else runs.push([i, i + 1, value]);
  }
  return runs.length > 0 ? runs : undefined;
}

function isLoadRun(run: unknown): run is LoadRun {
  return isRun(run) && typeof run[2] === "string";
}

function isTagRun(run: unknown): run is TagRun {
  return isRun(run) && tagsOf({ tags: run[2] }).length > 0;
}

function isRun(run: unknown): run is [start: number, end: number, value: unknown] {
  return Array.isArray(run) && Number.isInteger(run[0]) && run[0] >= 0 && Number.isInteger(run[1]);
}

function isRow(row: unknown): boolean {
  if (!Array.isArray(row)) return false;
  const [from, to, time, arrival, key] = row;
  return typeof from === "string" && typeof to === "string" &&
    isNumber(time) && isNumber(arrival) && time <= arrival &&
    (key === undefined || typeof key === "string" || Number.isInteger(key));
}

function isNumber(value: unknown): value is number {
  return Number.isFinite(value);
}
