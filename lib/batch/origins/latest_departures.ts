import type { TemporalGraph } from "../../graph/temporal_graph.ts";
import type { PathOptions, Rules, Source } from "../../rules.ts";
import { SWEEP } from "../../tree/admitted_edges.ts";
import type { Paths } from "../../tree/paths.ts";
import { type Query, queryOf } from "../query.ts";
import { HopOriginScan, WaitOriginScan } from "./limited_origin_scan.ts";
import { OriginScan } from "./origin_scan.ts";
import type { OriginSearch } from "./origin_search.ts";
import { type Departure, Origins } from "./origins.ts";

/**
 * Who could have reached `target`, and how late could they have left? The latest come first, and
 * a path runs from its vertex to the target. Blocked vertices never pass on, so are no origins.
 *
 * @example
 * ```ts
 * import { latestDepartures, TemporalGraph } from "./streams/core.ts";
 *
 * const graph = TemporalGraph.from([
 *   { from: "ann", to: "bob", time: 1 },
 *   { from: "bob", to: "cat", time: 2 },
 *   { from: "ann", to: "cat", time: 5 },
 * ]);
 * const origins = latestDepartures(graph, "cat", { until: 4 });
 * console.log(origins.get("ann")); // { vertex: "ann", departure: 1 }
 * ```
 */
export function latestDepartures(
  graph: TemporalGraph,
  target: Source,
  options?: PathOptions,
): Paths<Departure> {
  return originsIn(queryOf(graph, target, options));
}

/** The origins of a query's sources, which here are its targets. */
export function originsIn(query: Query): Origins {
  const { edges, vertices } = query.graph;
  const search = originSearchFor(query, vertices.size);
  const [begin, end] = query.graph.span(query);
  for (let last = end, first; last > begin; last = first) {
    first = Math.max(begin, last - SWEEP);
    while (first > begin && edges.arrival[first - 1] === edges.arrival[first]) first--;
    search.retreat(edges, first, last);
  }
  return new Origins(search, vertices, (e) => query.graph.describe(2 * e));
}

/** The search that obeys these rules, whose `sources` are the targets. */
export function originSearchFor(rules: Rules<number>, vertexCount: number): OriginSearch {
  if (rules.maxWait < Infinity) return new WaitOriginScan(rules, vertexCount);
  if (rules.maxHops < Infinity) return new HopOriginScan(rules, vertexCount);
  return new OriginScan(rules, vertexCount);
}
