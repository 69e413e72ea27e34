import type { NamedEdge } from "../../../lib/edge.ts";
import { filter, finalize, from, mergeAll, type Observable, tap } from "../../deps/rxjs.ts";
import type { Watermark } from "../../operators/watermark.ts";
import type { ReadOptions } from "../../readers/options.ts";
import { type Clock, clockFor, durationText } from "../../values/clock.ts";
import { warnOfBoundUnits } from "../bound_units.ts";
import { batchesOf } from "../database_input.ts";
import type { QueryArguments } from "../flags/query_flags.ts";
import type { OutputFormat } from "../output/print.ts";
import { notify } from "../output/terminal.ts";
import { ordered } from "./ordered.ts";
import { RollCall } from "./roll_call.ts";
import { TagCall } from "./tag_call.ts";

/** A query, how to read its stream, and how to print the answer. */
export interface LiveInput extends QueryArguments {
  readonly reading: ReadOptions;
  /** How late an edge may come, in seconds. Without it, edges must come in order. */
  readonly lateness?: number;
  /** Whether a stream without any tags is a mistake. */
  readonly needsTags?: boolean;
  readonly format: OutputFormat;
}

/** No typical time is known beforehand, so each one decides for itself whether it is a date. */
export function clocksFor(
  { timezone }: ReadOptions,
): { clock: Clock; clockOf(time?: number): Clock } {
  const clockOf = (time = 0) => clockFor(time, timezone);
  return { clock: { time: (time) => clockOf(time).time(time), duration: durationText }, clockOf };
}

/** The inputs' edges in order of arrival. It fails at the end if they lack what the query names. */
export function orderedEdges(
  inputs: readonly string[],
  query: LiveInput,
): Observable<NamedEdge | Watermark> {
  const { rules, reading, lateness } = query;
  const [rollCall, tagCall] = [new RollCall(query), new TagCall(rules.about, query.needsTags)];
  let edges = 0;
  const stop = new AbortController();
  let hasCaughtUp = false;
  function onCaughtUp(): void {
    if (hasCaughtUp) return;
    hasCaughtUp = true;
    const problem = rollCall.problem() ?? tagCall.problem();
    if (problem !== undefined && !reading.follow) throw new RangeError(problem);
    for (const doubt of problem === undefined ? tagCall.doubts() : [problem]) {
      notify(`warning: ${reading.follow ? "so far, " : ""}${doubt}`);
    }
  }
  function onBatch(batch: readonly NamedEdge[]): void {
    if (reading.follow && batch.length === 0) return onCaughtUp();
    rollCall.hear(batch);
    tagCall.hear(batch);
  }
  return from(batchesOf(inputs, { ...reading, signal: stop.signal })).pipe(
    tap({ next: onBatch, complete: onCaughtUp }),
    mergeAll(),
    tap(({ time }) => edges++ === 0 && warnOfBoundUnits(rules, time)),
    // An edge outside the window cannot be out of order in any way that matters.
    filter(({ time, arrival = time }) => time >= rules.since && arrival <= rules.until),
    ordered({ lateness, clock: clocksFor(reading).clock }),
    finalize(() => stop.abort()),
  );
}
