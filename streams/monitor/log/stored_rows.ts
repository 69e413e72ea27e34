import { NONE } from "../../../lib/collections/arrays.ts";
import type { StoredEvent } from "../contract/store.ts";
import { CHUNK } from "../resources/pacing.ts";
import { EventLog } from "./event_log.ts";
import type { Spare } from "./provenance.ts";

/** Gives a thinned copy the spares that stay. In it, each serial `s` has become `serials[s]`. */
export function copySpares(log: EventLog, copy: EventLog, serials: Int32Array): void {
  for (const { event, after } of log.provenance.spares()) {
    if (event.arrival < copy.horizon && copy.serialOf(withItsTimes(event)) === NONE) continue;
    copy.provenance.addSpare({ event, after: serials[after] });
  }
}

/** Whether a spare has outlived the event that it repeats, as one with a later time can. */
export function hasOrphanedSpares(log: EventLog): boolean {
  return log.provenance.spares().some(({ event }) =>
    event.arrival >= log.horizon && !log.has(event)
  );
}

/** What a store must keep from before a horizon: some serials, ascending, and their spares. */
export function oldRows(log: EventLog, horizon: number, kept: Int32Array): Iterable<StoredEvent> {
  if (!log.provenance.hasLoads) return kept.values().map((serial) => log.eventAt(serial));
  const isKept = new Uint8Array(log.edges.length);
  for (const serial of kept) isKept[serial] = 1;
  const spares = log.provenance.spares().filter(({ event }) =>
    event.arrival < horizon && isKept[log.serialOf(withItsTimes(event))] === 1
  );
  return inStoredOrder(log, kept, spares).map(withItsTimes);
}

/**
 * The log that a restart would make of this one's rows. The loads that were taken back are left out,
 * and a spare whose event is gone takes its place.
 */
export function replayed(log: EventLog): EventLog {
  const { horizon, edges: { arrival } } = log;
  const copy = new EventLog(log.erased);
  const serials = log.order.view().toSorted();
  copy.trustsIds = true;
  addAll(copy, oldRows(log, horizon, serials.filter((serial) => arrival[serial] < horizon)));
  copy.horizon = horizon;
  addAll(copy, inStoredOrder(log, serials, log.provenance.spares()));
  copy.trustsIds = log.trustsIds;
  copy.revision = log.revision;
  return copy;
}

function* inStoredOrder(
  log: EventLog,
  serials: Int32Array,
  spares: Iterable<Spare>,
): Generator<StoredEvent> {
  let next = 0;
  for (const { event, after } of spares) {
    while (serials[next] < after) yield log.eventAt(serials[next++]);
    yield event;
  }
  while (next < serials.length) yield log.eventAt(serials[next++]);
}

// An id may have come again after its first event expired, and then both count.
function withItsTimes(event: StoredEvent): StoredEvent {
  return typeof event.key === "string" ? { ...event, isPlainId: true } : event;
}

function addAll(log: EventLog, events: Iterable<StoredEvent>): void {
  const chunk: StoredEvent[] = [];
  for (const event of events) if (chunk.push(event) === 16 * CHUNK) log.add(chunk.splice(0));
  log.add(chunk);
}
