/**
 * The batch queries and the operators alone. They use no `node:` module, so they also run in a
 * browser.
 *
 * @module
 */

// Edges, and the rules of a path.
export type { Edge, EdgeInput, NamedEdge, Vertex } from "../lib/edge.ts";
export type { PathOptions, Source, TimeWindow } from "../lib/rules.ts";
export type { About } from "../lib/tags/about.ts";

// Batch: a whole log at once.
export { TemporalGraph } from "../lib/graph/temporal_graph.ts";
export { fastestPaths, foremostPaths, shortestPaths } from "../lib/batch/optimal_paths.ts";
export { latestDepartures } from "../lib/batch/origins/latest_departures.ts";
export { type Reach, staticReach, temporalReach } from "../lib/batch/reach.ts";
export { type CommonOrigins, commonOrigins } from "../lib/batch/origins/common_origins.ts";
export type { CommonOrigin } from "../lib/batch/origins/origin_tally.ts";
export type { Target } from "../lib/batch/origins/targets.ts";
export {
  type Gatekeeper,
  type Gatekeepers,
  gatekeepers,
} from "../lib/batch/gatekeepers/gatekeepers.ts";
export { dfsV1, dfsV2 } from "../lib/batch/traversals/dfs.ts";
export { bfs } from "../lib/batch/traversals/bfs.ts";
export type { Paths } from "../lib/tree/paths.ts";
export type { Arrival, Fastest, Interval, Shortest } from "../lib/tree/rows.ts";
export type { Departure } from "../lib/batch/origins/origins.ts";
export type {
  ClassifiedEdge,
  Occurrence,
  Traversal,
  TraversalCounts,
} from "../lib/batch/traversals/traversal.ts";
export type {
  Cycle,
  DfsClass,
  DfsTraversal,
  DfsV2Traversal,
} from "../lib/batch/traversals/dfs_traversal.ts";
export type { BfsClass, BfsTraversal } from "../lib/batch/traversals/bfs_traversal.ts";

// Cascades: who had the news, with no source given.
export { cascade, topics, type TopicsOptions } from "../lib/batch/cascades.ts";
export type { Holder } from "../lib/cascades/named_cascade.ts";
export type { CascadeOptions } from "../lib/cascades/options.ts";
export type { Topic } from "../lib/cascades/topic.ts";
export { outbreaks, type OutbreaksOptions } from "./operators/outbreaks.ts";
export type { Outbreak } from "../lib/cascades/outbreak_follower.ts";

// Ranks: a figure for every vertex.
export { betweenness, closeness, reachSizes } from "../lib/ranks/measures.ts";
export type { Betweenness, Closeness, ReachSize } from "../lib/ranks/measures.ts";
export type { ClosenessOptions, SampleOptions } from "../lib/ranks/options.ts";
export type { Ranking } from "../lib/ranks/ranking.ts";

// Live: RxJS operators over edges in order of arrival.
export { foremostArrivals } from "./operators/foremost_arrivals.ts";
export { occurrenceIntervals } from "./operators/occurrence_intervals.ts";
export { hopDistances } from "./operators/hop_distances.ts";
export { roundTrips } from "./operators/round_trips.ts";
export { inTimeOrder, type InTimeOrderOptions } from "./operators/in_time_order.ts";
export type { KeepingEdges, OperatorOptions } from "./operators/options.ts";
export type { Watermark } from "./operators/watermark.ts";
export type { Traceable } from "../lib/live/traced_rows.ts";
export type { RoundTrip } from "../lib/live/round_trip_follower.ts";
