import type { TemporalGraph } from "../graph/temporal_graph.ts";
import { type PathOptions, refuseLimits, resolveWindow, type Source } from "../rules.ts";
import { hopTrackerFor, startTrackerFor } from "../trackers/for_rules.ts";
import type { StartRanks } from "../trackers/start_ranks.ts";
import { fastestWithin, firstOfEach, shortestBy } from "../tree/choices.ts";
import { cheapestPaths, choiceOf, ChosenPaths, type Paths } from "../tree/paths.ts";
import {
  type Arrival,
  arrivalAt,
  type Fastest,
  fastestAt,
  type Shortest,
  shortestAt,
} from "../tree/rows.ts";
import { fewUsableEdges } from "./arcs/usable_arcs.ts";
import { type Query, queryOf } from "./query.ts";
import { replay, sweepGraph } from "./replay.ts";
import { AdmittedArcs } from "./scans/admitted_arcs.ts";
import { HopScan } from "./scans/hop_scan.ts";
import { startRanksOf, StartScan } from "./scans/start_scan.ts";
import { WaitScan } from "./scans/wait_scan.ts";

// Each is one pass over the log, and lists its rows by arrival. A scan makes that pass where it
// can; a few edges picked by the adjacency go to a live tracker instead.

/**
 * The earliest arrival at every reachable vertex; among such paths, one with the fewest hops.
 *
 * @example
 * ```ts
 * import { foremostPaths, TemporalGraph } from "./streams/core.ts";
 *
 * const graph = TemporalGraph.from([
 *   { from: "ann", to: "bob", time: 1 },
 *   { from: "bob", to: "cat", time: 2 },
 *   { from: "ann", to: "cat", time: 5 },
 * ]);
 * const paths = foremostPaths(graph, "ann");
 * console.log(paths.get("cat")); // { vertex: "cat", arrival: 2, hops: 2, via: "bob" }
 * ```
 */
export function foremostPaths(
  graph: TemporalGraph,
  source: Source,
  options?: PathOptions,
): Paths<Arrival> {
  const query = queryOf(graph, source, options);
  const few = fewUsableEdges(query);
  if (few !== undefined) {
    const named = replay(query, hopTrackerFor(query), few);
    return new ChosenPaths(named, choiceOf(firstOfEach(named.tree), named), arrivalAt);
  }
  const rows = scanHops(query);
  return new ChosenPaths(rows, choiceOf(rows.firstOfEach(), rows), arrivalAt);
}

/**
 * The least time from leaving to arriving, for every reachable vertex; among equals, the first.
 *
 * @example
 * ```ts
 * import { fastestPaths, TemporalGraph } from "./streams/core.ts";
 *
 * const graph = TemporalGraph.from([
 *   { from: "ann", to: "bob", time: 1 },
 *   { from: "bob", to: "cat", time: 2 },
 *   { from: "ann", to: "cat", time: 5 },
 * ]);
 * const paths = fastestPaths(graph, "ann");
 * console.log(paths.get("cat")); // { vertex: "cat", start: 5, end: 5, duration: 0 }
 * ```
 */
export function fastestPaths(
  graph: TemporalGraph,
  source: Source,
  options?: PathOptions,
): Paths<Fastest> {
  refuseLimits(options, { query: "fastestPaths", limits: ["maxHops"] });
  const query = queryOf(graph, source, options);
  const few = fewUsableEdges(query);
  if (few !== undefined) {
    const named = replay(query, startTrackerFor(query), few);
    return cheapestPaths(named, fastestWithin(named.tree, resolveWindow()), fastestAt);
  }
  const rows = query.maxWait === Infinity
    ? sweepGraph(query, new StartScan(query)).rows
    : scanWaiting(query, startRanksOf(query));
  return new ChosenPaths(rows, choiceOf(rows.cheapestOfEach(), rows), fastestAt);
}

/**
 * The fewest hops to every reachable vertex; among such paths, one that arrives earliest.
 *
 * @example
 * ```ts
 * import { shortestPaths, TemporalGraph } from "./streams/core.ts";
 *
 * const graph = TemporalGraph.from([
 *   { from: "ann", to: "bob", time: 1 },
 *   { from: "bob", to: "cat", time: 2 },
 *   { from: "ann", to: "cat", time: 5 },
 * ]);
 * const paths = shortestPaths(graph, "ann");
 * console.log(paths.path("cat")); // [ { from: "ann", to: "cat", time: 5 } ]
 * ```
 */
export function shortestPaths(
  graph: TemporalGraph,
  source: Source,
  options?: PathOptions,
): Paths<Shortest> {
  const query = queryOf(graph, source, options);
  const few = fewUsableEdges(query);
  if (few !== undefined) {
    const named = replay(query, hopTrackerFor(query), few);
    return cheapestPaths(named, shortestBy(named.tree, Infinity), shortestAt);
  }
  const rows = scanHops(query);
  // Without a waiting limit, each row of a vertex has fewer hops than the one before.
  const chosen = query.maxWait === Infinity ? rows.lastOfEach() : rows.cheapestOfEach();
  return new ChosenPaths(rows, choiceOf(chosen, rows), shortestAt);
}

function scanHops(query: Query): AdmittedArcs {
  return query.maxWait === Infinity
    ? sweepGraph(query, new HopScan(query)).rows
    : scanWaiting(query);
}

function scanWaiting(query: Query, ranks?: StartRanks): AdmittedArcs {
  const { graph, undirected } = query;
  const [begin, end] = graph.span(query);
  const rows = new AdmittedArcs(query, ranks?.starts);
  const scan = new WaitScan(query, rows, {
    vertexCount: graph.vertices.size,
    room: end - begin,
    ranks,
    depthFirst: ranks !== undefined && graph.edges.hasDurations,
  });
  // It finds an overtaken edge's carrier by itself.
  rows.parents = sweepGraph(query, scan, { tangles: graph.obstacles(undirected).tangles }).parents;
  return rows;
}
