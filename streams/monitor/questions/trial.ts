import { show } from "../../../lib/edge.ts";
import type { EventLog } from "../log/event_log.ts";
import { checked, MonitorError } from "../contract/monitor_error.ts";
import { readInSlices } from "../resources/reading.ts";
import { Watch } from "../watches/watch.ts";
import { requireSources } from "./sourceless.ts";

// A trial needs no limit: it blocks more than a watch that fits, and ends where that one halts.
const ROOM = { occurrences: Infinity, limit: "none", value: Infinity };

interface Trial {
  /** What would make the copy wrong if it changed: the erasures, and where the watch halts. */
  readonly basis: string;
  readonly copy: Watch;
  /** How many of the log's serials the copy has been told of. */
  seen: number;
}

// Asking again costs only the events that came since. Several viewers may each have their own.
const TRIALS = { most: 4, bytesOf: ({ copy }: Trial) => TRIAL_BYTES * copy.trees.occurrences };
// For each occurrence, as measured on a broad watch with its trackers and its list of arrivals.
const TRIAL_BYTES = 250;

/**
 * A current copy of a watch with one more vertex blocked. It is neither stored nor tracked, so it
 * changes nothing for other readers and raises no alert.
 */
export async function trialWithout(original: Watch, vertex: string): Promise<Watch> {
  requireSources(original, "block a vertex");
  const { log } = original.trees;
  const basis = `${log.erasures} ${original.halt?.at}`;
  const make = () => ({ basis, copy: copyWithout(original, vertex), seen: log.edges.length });
  const trial = original.cache.get(TRIALS, vertex, make, (old) => old.basis === basis);
  await readInSlices(catchUp(trial, log));
  return trial.copy;
}

function copyWithout(original: Watch, vertex: string): Watch {
  const { id, stored, halt, rules, cache, trees: { log } } = original;
  // A watch adds its names to the log, which a mere reader must not make grow.
  if (log.eventsOf(log.vertices.indexOf(vertex)) === 0) {
    throw new MonitorError("not-found", `No event mentions ${show(vertex)}`);
  }
  const until = Math.min(rules.until, halt?.at ?? Infinity);
  const changed = { ...stored, until, blocked: [...stored.blocked, vertex] };
  return checked(() => new Watch(id, changed, { log, cache }));
}

function* catchUp(trial: Trial, log: EventLog): Generator<void> {
  while (trial.seen < log.edges.length) yield trial.copy.markStaleIfAffected(trial.seen++);
  while (!trial.copy.isCurrent) yield trial.copy.step(ROOM);
}
