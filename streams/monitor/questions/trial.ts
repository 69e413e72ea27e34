import { show } from "../../../lib/edge.ts";
import { Subject } from "../../deps/rxjs.ts";
import type { EventLog } from "../log/event_log.ts";
import { checked, MonitorError } from "../contract/monitor_error.ts";
import { inSlices } from "../resources/pacing.ts";
import { Watch } from "../watches/watch.ts";

// A trial has one more vertex blocked than a watch that fits, and ends where that one is halted.
const ROOM = { occurrences: Infinity, limit: "none", value: Infinity };

interface Trial {
  readonly original: Watch;
  readonly key: string;
  readonly copy: Watch;
  /** How many of the log's serials the copy has been told of. */
  noticed: number;
}

// Asking again costs only the events that came since. One a log bounds the memory.
const lastTrial = new WeakMap<EventLog, Trial>();

/**
 * A current copy of a watch with one more vertex blocked. It is neither stored nor tracked, so it
 * changes nothing for other readers and raises no alert.
 */
export async function trialWithout(original: Watch, vertex: string): Promise<Watch> {
  const { log } = original.trees;
  const erased = log.edges.length - log.size;
  const key = JSON.stringify([vertex, erased, original.halt?.at]);
  let trial = lastTrial.get(log);
  if (trial?.original !== original || trial.key !== key) {
    trial = { original, key, copy: copyWithout(original, vertex), noticed: log.edges.length };
    lastTrial.set(log, trial);
  }
  await inSlices(catchUp(trial, log));
  return trial.copy;
}

function copyWithout({ id, stored, halt, rules, trees: { log } }: Watch, vertex: string): Watch {
  // A watch adds its names to the log, which a mere reader must not make grow.
  if (log.eventsOf(log.vertices.indexOf(vertex)) === 0) {
    throw new MonitorError("not-found", `No event mentions ${show(vertex)}`);
  }
  const until = Math.min(rules.until, halt?.at ?? Infinity);
  const changed = { ...stored, until, blocked: [...stored.blocked, vertex] };
  return checked(() => new Watch(id, changed, { log, publish: new Subject() }));
}

function* catchUp(trial: Trial, log: EventLog): Generator<void> {
  while (trial.noticed < log.edges.length) yield trial.copy.notice(trial.noticed++);
  while (!trial.copy.isCurrent) yield trial.copy.step(ROOM);
}
