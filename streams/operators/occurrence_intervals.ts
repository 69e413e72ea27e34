import type { Edge } from "../../lib/edge.ts";
import { intervalTrackerFor } from "../../lib/trackers/for_rules.ts";
import { type Traceable, TracedInterval } from "../../lib/live/traced_rows.ts";
import { OccurrenceFollower } from "../../lib/live/occurrence_follower.ts";
import { type PathOptions, refuseLimits, resolveRules, type Source } from "../../lib/rules.ts";
import type { Interval } from "../../lib/tree/rows.ts";
import type { OperatorFunction } from "../deps/rxjs.ts";
import { follow } from "./follow.ts";
import type { Watermark } from "./watermark.ts";

/**
 * Emits every occurrence of the DFS-v2 tree when its instant closes: on a later edge, a watermark
 * or completion. An error drops the open instant. Under `maxWait`, a vertex occurs at every
 * instant at which a chain arrives, with the latest start of those chains.
 *
 * Edges must come in order of arrival. O(log depth) an edge; 40 bytes an occurrence.
 */
export function occurrenceIntervals(
  source: Source,
  options?: PathOptions,
): OperatorFunction<Edge | Watermark, Interval & Traceable> {
  refuseLimits(options, { query: "occurrenceIntervals", limits: ["maxHops"] });
  const rules = resolveRules(source, options);
  return follow(rules, () =>
    new OccurrenceFollower(rules, intervalTrackerFor(rules), {
      Row: TracedInterval,
      onlyRecords: false,
    }));
}
