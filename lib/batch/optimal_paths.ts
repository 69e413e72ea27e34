import type { TemporalGraph } from "../graph/temporal_graph.ts";
import { type PathOptions, refuseLimits, resolveWindow, type Source } from "../rules.ts";
import { hopTrackerFor, startTrackerFor } from "../trackers/for_rules.ts";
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
import { HopScan } from "./scans/hop_scan.ts";
import type { Scan } from "./scans/scan.ts";
import { StartScan } from "./scans/start_scan.ts";
import { WaitScan } from "./scans/wait_scan.ts";

// Each is one pass over the log, and lists its rows by arrival. A scan makes that pass where it
// can; durations, and a few edges picked by the adjacency, need a live tracker.

/** The earliest arrival at every reachable vertex; among such paths, one with the fewest hops. */
export function foremostPaths(
  graph: TemporalGraph,
  source: Source,
  options?: PathOptions,
): Paths<Arrival> {
  const query = queryOf(graph, source, options);
  const few = fewUsableEdges(query);
  if (few !== undefined || query.graph.edges.hasDurations) {
    const named = replay(query, hopTrackerFor(query), few);
    return new ChosenPaths(named, choiceOf(firstOfEach(named.tree), named), arrivalAt);
  }
  const scan = scanHops(query);
  const { rows } = scan;
  const size = scan.countReached() - rows.roots;
  return new ChosenPaths(rows, { size, rows: () => rows.firstOfEach() }, arrivalAt);
}

/** The least time from leaving to arriving, for every reachable vertex; among equals, the first. */
export function fastestPaths(
  graph: TemporalGraph,
  source: Source,
  options?: PathOptions,
): Paths<Fastest> {
  refuseLimits(options, { query: "fastestPaths", limits: ["maxHops"] });
  const query = queryOf(graph, source, options);
  const few = fewUsableEdges(query);
  if (few !== undefined || query.graph.edges.hasDurations) {
    const named = replay(query, startTrackerFor(query), few);
    return cheapestPaths(named, fastestWithin(named.tree, resolveWindow()), fastestAt);
  }
  const scan = query.maxWait === Infinity ? new StartScan(query) : new WaitScan(query, "starts");
  const { rows } = sweepGraph(query, scan);
  return new ChosenPaths(rows, choiceOf(rows.cheapestOfEach(), rows), fastestAt);
}

/** The fewest hops to every reachable vertex; among such paths, one that arrives earliest. */
export function shortestPaths(
  graph: TemporalGraph,
  source: Source,
  options?: PathOptions,
): Paths<Shortest> {
  const query = queryOf(graph, source, options);
  const few = fewUsableEdges(query);
  if (few !== undefined || query.graph.edges.hasDurations) {
    const named = replay(query, hopTrackerFor(query), few);
    return cheapestPaths(named, shortestBy(named.tree, Infinity), shortestAt);
  }
  const { rows } = scanHops(query);
  // Without a waiting limit, each row of a vertex has fewer hops than the one before.
  const chosen = query.maxWait === Infinity ? rows.lastOfEach() : rows.cheapestOfEach();
  return new ChosenPaths(rows, choiceOf(chosen, rows), shortestAt);
}

function scanHops(query: Query): Scan {
  const scan = query.maxWait === Infinity ? new HopScan(query) : new WaitScan(query, "hops");
  return sweepGraph(query, scan);
}
