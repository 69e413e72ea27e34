import type { JsMsg } from "../../../deps/nats_jetstream.ts";
import { Intake } from "../../intake/intake.ts";
import { resolveLimits } from "../../contract/limits.ts";
import { MonitorError } from "../../contract/monitor_error.ts";
import type { Message } from "../../contract/requests.ts";
import type { StoredEvent } from "../../contract/store.ts";
import type { Names } from "../names.ts";
import { fieldsOf, FIRST_FORMAT, FORMAT, fromBytes, toBytes } from "./format.ts";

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
  /** The last message that its writer had read. None after it is purged. */
  readonly through: number;
  /** How many messages up to that one were malformed. */
  readonly malformed: number;
}

// Never the node's own region, zone or limits: every node must read a producer's edge alike.
// The stream keeps it as it was published, so every release must read it as the first did.
const PRODUCERS = new Intake(resolveLimits(), { asFirstReleased: true });

/** The messages that carry one request's events: one, unless that would exceed `room` bytes. */
export function eventMessages(
  events: readonly StoredEvent[],
  { request, room, more }: { request: string; room: number; more?: true },
): Uint8Array[] {
  const rows = events.map(({ from, to, time, arrival, key }) =>
    key === undefined ? [from, to, time, arrival] : [from, to, time, arrival, key]
  );
  const body = toBytes({ format: FIRST_FORMAT, request, more, events: rows });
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
 * A request without events, in format 2. It gives a removal a revision of its own, and a node of
 * format 1 reads no event after it.
 */
export function markerMessage(request: string): Uint8Array {
  return toBytes({ format: FORMAT, request, events: [] });
}

/** What a message of the stream says, or nothing if it is malformed. Throws if it is too new. */
export function readRecord(message: JsMsg, names: Names): EventsRecord | HorizonRecord | undefined {
  if (message.subject === names.edges) return readProduced(fromBytes(message.data));
  const { events, request, more, horizon, through, malformed } = fieldsOf(message) ?? {};
  if (isNumber(horizon) && isNumber(through) && isNumber(malformed)) {
    return { horizon, through, malformed };
  }
  if (typeof request !== "string" || !Array.isArray(events) || !events.every(isRow)) return;
  return {
    request,
    more: more === true,
    events: events.map(([from, to, time, arrival, key]) => ({ from, to, time, arrival, key })),
  };
}

/** The refusal for what cannot be made to fit a message. */
export function tooLarge(subject: string, room: number): MonitorError {
  const remedy = "make it smaller, or raise the server's max_payload";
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
