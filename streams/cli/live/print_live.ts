import type { Traceable } from "../../../lib/live/traced_rows.ts";
import type { Arrival } from "../../../lib/tree/rows.ts";
import {
  filter,
  finalize,
  from,
  lastValueFrom,
  mergeAll,
  type Observable,
  tap,
  toArray,
} from "../../deps/rxjs.ts";
import { foremostArrivals } from "../../operators/foremost_arrivals.ts";
import { notifyNoChain, printPicked } from "../answers.ts";
import { warnOfBoundUnits } from "../bound_units.ts";
import { arrivalColumns } from "../commands/foremost.ts";
import { batchesOf } from "../database_input.ts";
import type { QueryArguments } from "../flags/query_flags.ts";
import { type Clock, clockFor, durationText } from "../../values/clock.ts";
import type { OutputFormat } from "../output/print.ts";
import { notify } from "../output/terminal.ts";
import { type Conditions, hitsAmong } from "./conditions.ts";
import { printEach, printHits } from "./live_printers.ts";
import { ordered } from "./ordered.ts";
import { RollCall } from "./roll_call.ts";

export interface LiveQuery extends QueryArguments, Conditions {
  /** How late an edge may come, in seconds. Without it, edges must come in order. */
  readonly lateness?: number;
  readonly format: OutputFormat;
}

/**
 * Prints first arrivals as they happen, or only those that the targets and rules ask for, until the
 * inputs end or nothing is left to wait for. Says whether it printed any.
 */
export async function printLive(inputs: readonly string[], query: LiveQuery): Promise<boolean> {
  const { sources, targets, alerts, reading, format } = query;
  // No typical time is known beforehand, so each one decides for itself whether it is a date.
  const clockOf = (time = 0) => clockFor(time, reading.timezone);
  const clock: Clock = { time: (time) => clockOf(time).time(time), duration: durationText };
  const columns = arrivalColumns(sources);
  const arrivals = arrivalsIn(inputs, query, clock);
  const hasRules = alerts !== undefined;
  let isReached = false;
  if (targets.length === 0 && !hasRules) {
    await printEach(arrivals.pipe(tap(() => isReached = true)), {
      columns,
      output: { format, clock },
    });
    return isReached;
  }

  const missed = new Set(targets);
  const hits = hitsAmong(arrivals, query).pipe(tap(({ vertex }) => {
    isReached = true;
    missed.delete(vertex);
  }));
  if (targets.length > 1 || hasRules) {
    await printHits(hits, { columns, hasRules, format, clockOf });
  } else {
    const found = await lastValueFrom(hits.pipe(toArray()));
    await printPicked(found, { columns, output: { format, clock: clockOf(found[0]?.arrival) } });
  }
  for (const target of missed) notifyNoChain({ sources, targets: [target] });
  return isReached;
}

function arrivalsIn(
  inputs: readonly string[],
  query: LiveQuery,
  clock: Clock,
): Observable<Arrival & Traceable> {
  const { sources, rules, reading, lateness } = query;
  const rollCall = new RollCall(query);
  let edges = 0;
  const stop = new AbortController();
  let hasCaughtUp = false;
  function onCaughtUp(): void {
    const problem = hasCaughtUp ? undefined : rollCall.problem();
    hasCaughtUp = true;
    if (problem === undefined) return;
    if (!reading.follow) throw new RangeError(problem);
    notify(`warning: so far, ${problem}`);
  }
  return from(batchesOf(inputs, { ...reading, signal: stop.signal })).pipe(
    tap((batch) => reading.follow && batch.length === 0 ? onCaughtUp() : rollCall.hear(batch)),
    tap({ complete: onCaughtUp }),
    mergeAll(),
    tap(({ time }) => edges++ === 0 && warnOfBoundUnits(rules, time)),
    // An edge outside the window cannot be out of order in any way that matters.
    filter(({ time, arrival = time }) => time >= rules.since && arrival <= rules.until),
    ordered({ lateness, clock }),
    foremostArrivals(sources, rules),
    finalize(() => stop.abort()),
  );
}
