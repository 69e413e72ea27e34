import type { Edge } from "../../lib/edge.ts";
import { type Traceable, TracedArrival } from "../../lib/live/traced_rows.ts";
import { hopTrackerFor } from "../../lib/trackers/for_rules.ts";
import { OccurrenceFollower } from "../../lib/live/occurrence_follower.ts";
import { type PathOptions, resolveRules, type Source } from "../../lib/rules.ts";
import type { Arrival } from "../../lib/tree/rows.ts";
import type { OperatorFunction } from "../deps/rxjs.ts";
import { follow } from "./follow.ts";
import type { Watermark } from "./watermark.ts";

/**
 * Emits every occurrence of the BFS tree: a vertex's first arrival, then each later one in fewer
 * hops. They come when their instant closes: on a later edge, a watermark or completion. An error
 * drops the open instant.
 *
 * Edges must come in order of arrival. O(1) an edge, O(log k) among k ties.
 */
export function hopDistances(
  source: Source,
  options?: PathOptions,
): OperatorFunction<Edge | Watermark, Arrival & Traceable> {
  const rules = resolveRules(source, options);
  return follow(
    rules,
    () =>
      new OccurrenceFollower(rules, hopTrackerFor(rules), {
        Row: TracedArrival,
        onlyRecords: true,
      }),
  );
}
