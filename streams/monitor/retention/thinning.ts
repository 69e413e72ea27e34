import { IntList } from "../../../lib/collections/arrays.ts";
import { EventLog } from "../log/event_log.ts";
import { copySpares } from "../log/stored_rows.ts";
import { CHUNK } from "../resources/pacing.ts";
import type { StoredEvent } from "../contract/store.ts";
import type { LiveLog } from "../log/live_log.ts";
import type { Scheduler } from "../watches/scheduler.ts";

export type LogAndWatches = { readonly log: LiveLog; readonly scheduler: Scheduler };

/** The serials, ascending, of the events before the horizon that some watch needs. */
export function* neededBefore(horizon: number, parts: LogAndWatches): Generator<void, Int32Array> {
  const log = parts.log.current;
  const marks = new Uint8Array(log.edges.length);
  let wholeFrom = horizon;
  for (const watch of parts.scheduler.all()) {
    for (const serials of watch.trees.restingOn()) for (const serial of serials) marks[serial] = 1;
    wholeFrom = Math.min(wholeFrom, watch.halt?.at ?? Infinity);
    yield;
  }
  const needed = new IntList();
  const { arrival } = log.edges;
  for (let serial = 0; serial < marks.length; serial++) {
    const isNeeded = marks[serial] === 1 || (arrival[serial] >= wholeFrom && log.holds(serial));
    if (isNeeded && arrival[serial] < horizon) needed.push(serial);
  }
  return needed.view();
}

/**
 * Copies the events that stay into a fresh log, a chunk at a time. Events may be added meanwhile,
 * so the watches move to the copy in the same step that copies the last one. It gives up, and
 * returns false, if an erasure comes in between.
 */
export function* thin(
  parts: LogAndWatches,
  { horizon, kept }: { horizon: number; kept: Int32Array },
): Generator<void, boolean> {
  const log = parts.log.current;
  const { erasures, edges } = log;
  const copy = new EventLog(log.erased);
  const serials = new IntList();
  let nextKept = 0;
  while (serials.length < edges.length) {
    const chunk: StoredEvent[] = [];
    for (let left = CHUNK; left > 0 && serials.length < edges.length; left--) {
      const serial = serials.length;
      serials.push(copy.size + chunk.length);
      if (serial === kept[nextKept]) nextKept++;
      else if (edges.arrival[serial] < horizon) continue;
      if (log.holds(serial)) chunk.push(log.eventAt(serial));
    }
    copy.restore(chunk);
    if (serials.length < edges.length) yield;
    if (log.erasures !== erasures) return false;
  }
  copy.horizon = log.horizon;
  copy.revision = log.revision;
  serials.push(copy.size);
  copySpares(log, copy, serials.view());
  parts.log.replace(copy);
  parts.scheduler.renumber(serials.view());
  return true;
}
