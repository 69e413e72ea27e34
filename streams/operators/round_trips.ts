import type { Edge } from "../../lib/edge.ts";
import { type RoundTrip, RoundTripFollower } from "../../lib/live/round_trip_follower.ts";
import { type PathOptions, refuseLimits, resolveRules, type Source } from "../../lib/rules.ts";
import type { OperatorFunction } from "../deps/rxjs.ts";
import { follow } from "./follow.ts";
import type { Watermark } from "./watermark.ts";

/**
 * Emits for each edge that brings a chain back to the source, with the latest start of any such
 * chain, when its instant closes. An error drops the open instant. A self-loop, an edge between
 * two sources and going straight back over an undirected edge are no round trips.
 *
 * Edges must come in order of arrival. Costs as `occurrenceIntervals` does.
 */
export function roundTrips(
  source: Source,
  options?: PathOptions,
): OperatorFunction<Edge | Watermark, RoundTrip> {
  refuseLimits(options, { query: "roundTrips", limits: ["maxHops"] });
  const rules = resolveRules(source, options);
  return follow(rules, () => new RoundTripFollower(rules));
}
