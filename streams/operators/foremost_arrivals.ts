import type { EdgeInput } from "../../lib/edge.ts";
import { ForemostFollower } from "../../lib/live/foremost_follower.ts";
import type { Traceable } from "../../lib/live/traced_rows.ts";
import type { Source } from "../../lib/rules.ts";
import type { Arrival } from "../../lib/tree/rows.ts";
import type { OperatorFunction } from "../deps/rxjs.ts";
import { follow } from "./follow.ts";
import { type KeepingEdges, type OperatorOptions, resolveLiveRules } from "./options.ts";
import type { Watermark } from "./watermark.ts";

/** With `keepEdges`, each `path()` gives your own objects. */
export function foremostArrivals<E extends EdgeInput>(
  source: Source,
  options: KeepingEdges<E>,
): OperatorFunction<E | Watermark, Arrival & Traceable<E>>;
/**
 * Emits each vertex once, the moment a chain from the source first reaches it. Ties cascade at
 * once, so the chain is a foremost one but not always that with the fewest hops.
 *
 * Edges must come in order of arrival. O(1) an edge; memory follows the vertices reached, and
 * under `maxWait` the edges that reach them.
 *
 * @example
 * ```ts
 * import { from } from "npm:rxjs@^7.8.2";
 * import { foremostArrivals } from "./streams/core.ts";
 *
 * from([
 *   { from: "ann", to: "bob", time: 1 },
 *   { from: "bob", to: "cat", time: 2 },
 *   { from: "ann", to: "cat", time: 5 },
 * ]).pipe(foremostArrivals("ann")).subscribe(({ vertex, arrival, via }) => {
 *   console.log(vertex, arrival, via); // bob 1 ann cat 2 bob
 * });
 * ```
 */
export function foremostArrivals<E extends EdgeInput>(
  source: Source,
  options?: OperatorOptions<E>,
): OperatorFunction<E | Watermark, Arrival & Traceable>;
export function foremostArrivals<E extends EdgeInput>(
  source: Source,
  options?: OperatorOptions<E> | KeepingEdges<E>,
): OperatorFunction<E | Watermark, Arrival & Traceable<EdgeInput>> {
  const rules = resolveLiveRules(source, options);
  return follow(rules, () => new ForemostFollower(rules));
}
