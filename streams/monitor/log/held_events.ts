import type { NamedEdge } from "../../../lib/edge.ts";
import type { TimeWindow } from "../../../lib/rules.ts";
import { Pacer } from "../resources/pacing.ts";
import type { EventLog } from "./event_log.ts";
import { timelineOf } from "./topic_timeline.ts";

const BATCH = 1000;

/** The events that a log holds now, in chronological order. */
export async function* heldEvents(
  log: EventLog,
  { since, until, about }: Required<TimeWindow> & { about: readonly string[] },
): AsyncGenerator<NamedEdge[]> {
  const pacer = new Pacer();
  const { erasures } = log;
  // After a prune this log is an old copy, from which erasure takes nothing. It shares the tombstones.
  const isHeld = (serial: number) =>
    log.holds(serial) && (log.erasures === erasures || !log.isErased(log.eventAt(serial)));
  const serials = timelineOf(log, about).serialsIn({ since, until });
  for (let start = 0; start < serials.length; start += BATCH) {
    const batch: NamedEdge[] = [];
    for (const serial of serials.subarray(start, start + BATCH)) {
      if (isHeld(serial)) batch.push(log.edgeAt(serial));
    }
    if (batch.length > 0) yield batch;
    await pacer.pauseIfDue();
  }
}
