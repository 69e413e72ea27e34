import type { EdgeInput } from "../../lib/edge.ts";
import { OccurrenceFollower } from "../../lib/live/occurrence_follower.ts";
import { type Traceable, TracedInterval } from "../../lib/live/traced_rows.ts";
import { refuseLimits, type Source } from "../../lib/rules.ts";
import { intervalTrackerFor } from "../../lib/trackers/for_rules.ts";
import type { Interval } from "../../lib/tree/rows.ts";
import type { OperatorFunction } from "../deps/rxjs.ts";
import { follow } from "./follow.ts";
import { type KeepingEdges, type OperatorOptions, resolveLiveRules } from "./options.ts";
import type { Watermark } from "./watermark.ts";

/** With `keepEdges`, each `path()` gives your own objects. */
export function occurrenceIntervals<E extends EdgeInput>(
  source: Source,
  options: KeepingEdges<E>,
): OperatorFunction<E | Watermark, Interval & Traceable<E>>;
/**
 * Emits every occurrence of the DFS-v2 tree when its instant closes: on a later edge, a watermark
 * or completion. An error drops the open instant. Under `maxWait`, a vertex occurs at every
 * instant at which a chain arrives, with the latest start of those chains.
 *
 * Edges must come in order of arrival. O(log depth) an edge; 40 bytes an occurrence, which
 * are kept for good unless `forgetAfter` is given.
 *
 * @example
 * ```ts
 * import { from } from "npm:rxjs@^7.8.2";
 * import { occurrenceIntervals } from "./streams/core.ts";
 *
 * from([
 *   { from: "ann", to: "bob", time: 1 },
 *   { from: "bob", to: "cat", time: 2 },
 *   { from: "ann", to: "cat", time: 5 },
 * ]).pipe(occurrenceIntervals("ann", { forgetAfter: 0 })).subscribe(({ vertex, start, end }) => {
 *   console.log(vertex, start, end); // bob 1 1 cat 1 2 cat 5 5
 * });
 * ```
 */
export function occurrenceIntervals<E extends EdgeInput>(
  source: Source,
  options?: OperatorOptions<E>,
): OperatorFunction<E | Watermark, Interval & Traceable>;
export function occurrenceIntervals<E extends EdgeInput>(
  source: Source,
  options?: OperatorOptions<E> | KeepingEdges<E>,
): OperatorFunction<E | Watermark, Interval & Traceable<EdgeInput>> {
  refuseLimits(options, { query: "occurrenceIntervals", limits: ["maxHops"] });
  const rules = resolveLiveRules(source, options);
  const results = { Row: TracedInterval, onlyRecords: false };
  return follow(rules, () => new OccurrenceFollower(rules, intervalTrackerFor(rules), results));
}
