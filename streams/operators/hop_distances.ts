import type { EdgeInput } from "../../lib/edge.ts";
import { OccurrenceFollower } from "../../lib/live/occurrence_follower.ts";
import { type Traceable, TracedArrival } from "../../lib/live/traced_rows.ts";
import type { Source } from "../../lib/rules.ts";
import { hopTrackerFor } from "../../lib/trackers/for_rules.ts";
import type { Arrival } from "../../lib/tree/rows.ts";
import type { OperatorFunction } from "../deps/rxjs.ts";
import { follow } from "./follow.ts";
import { type KeepingEdges, type OperatorOptions, resolveLiveRules } from "./options.ts";
import type { Watermark } from "./watermark.ts";

/** With `keepEdges`, each `path()` gives your own objects. */
export function hopDistances<E extends EdgeInput>(
  source: Source,
  options: KeepingEdges<E>,
): OperatorFunction<E | Watermark, Arrival & Traceable<E>>;
/**
 * Emits every occurrence of the BFS tree: a vertex's first arrival, then each later one in fewer
 * hops. They come when their instant closes: on a later edge, a watermark or completion. An error
 * drops the open instant.
 *
 * Edges must come in order of arrival. O(1) an edge, O(log k) among k ties.
 *
 * @example
 * ```ts
 * import { from } from "npm:rxjs@^7.8.2";
 * import { hopDistances } from "./streams/core.ts";
 *
 * from([
 *   { from: "ann", to: "bob", time: 1 },
 *   { from: "bob", to: "cat", time: 2 },
 *   { from: "ann", to: "cat", time: 5 },
 * ]).pipe(hopDistances("ann")).subscribe(({ vertex, hops }) => {
 *   console.log(vertex, hops); // bob 1 cat 2 cat 1
 * });
 * ```
 */
export function hopDistances<E extends EdgeInput>(
  source: Source,
  options?: OperatorOptions<E>,
): OperatorFunction<E | Watermark, Arrival & Traceable>;
export function hopDistances<E extends EdgeInput>(
  source: Source,
  options?: OperatorOptions<E> | KeepingEdges<E>,
): OperatorFunction<E | Watermark, Arrival & Traceable<EdgeInput>> {
  const rules = resolveLiveRules(source, options);
  const results = { Row: TracedArrival, onlyRecords: true };
  return follow(rules, () => new OccurrenceFollower(rules, hopTrackerFor(rules), results));
}
