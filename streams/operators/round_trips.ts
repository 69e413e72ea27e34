import type { EdgeInput } from "../../lib/edge.ts";
import { type RoundTrip, RoundTripFollower } from "../../lib/live/round_trip_follower.ts";
import { refuseLimits, type Source } from "../../lib/rules.ts";
import type { OperatorFunction } from "../deps/rxjs.ts";
import { follow } from "./follow.ts";
import { type KeepingEdges, type OperatorOptions, resolveLiveRules } from "./options.ts";
import type { Watermark } from "./watermark.ts";

/** With `keepEdges`, each `path()` gives your own objects. */
export function roundTrips<E extends EdgeInput>(
  source: Source,
  options: KeepingEdges<E>,
): OperatorFunction<E | Watermark, RoundTrip<E>>;
/**
 * Emits for each edge that brings a chain back to the source, with the latest start of any such
 * chain, when its instant closes. An error drops the open instant. A self-loop, an edge between
 * two sources and going straight back over an undirected edge are no round trips.
 *
 * Edges must come in order of arrival. Costs as `occurrenceIntervals` does.
 *
 * @example
 * ```ts
 * import { from } from "npm:rxjs@^7.8.2";
 * import { roundTrips } from "./streams/core.ts";
 *
 * from([
 *   { from: "ann", to: "bob", time: 1 },
 *   { from: "bob", to: "cat", time: 2 },
 *   { from: "cat", to: "ann", time: 3 },
 * ]).pipe(roundTrips("ann")).subscribe(({ start, end, path }) => {
 *   console.log(start, end, path().map(({ to }) => to)); // 1 3 [ "bob", "cat", "ann" ]
 * });
 * ```
 */
export function roundTrips<E extends EdgeInput>(
  source: Source,
  options?: OperatorOptions<E>,
): OperatorFunction<E | Watermark, RoundTrip>;
export function roundTrips<E extends EdgeInput>(
  source: Source,
  options?: OperatorOptions<E> | KeepingEdges<E>,
): OperatorFunction<E | Watermark, RoundTrip<EdgeInput>> {
  refuseLimits(options, { query: "roundTrips", limits: ["maxHops"] });
  const rules = resolveLiveRules(source, options);
  return follow(rules, () => new RoundTripFollower(rules));
}
