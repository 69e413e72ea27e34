import type { NamedEdge, Vertex } from "../../edge.ts";
import type { TemporalGraph } from "../../graph/temporal_graph.ts";
import { type PathOptions, resolveOptions } from "../../rules.ts";
import { queryOf } from "../query.ts";
import { originsIn } from "./latest_departures.ts";
import { type CommonOrigin, OriginTally, rulesTowards } from "./origin_tally.ts";
import type { Origins } from "./origins.ts";
import { resolveTargets, type Target } from "./targets.ts";

/** Who could have told some people. It lists the most `reaches` first, then the latest departure. */
export interface CommonOrigins extends Iterable<CommonOrigin> {
  /** How many vertices are a target or could have reached one. */
  readonly size: number;
  /** Whether this vertex is one of them. */
  has(vertex: Vertex): boolean;
  /** A vertex's row. */
  get(vertex: Vertex): CommonOrigin | undefined;
  /** A chain to each other target that the vertex reaches, leaving as late as it can. */
  paths(vertex: Vertex): NamedEdge[][] | undefined;
}

/**
 * Where could it have begun? Finds who could have told all of these people, or most of them, each
 * by the time at which they knew. It makes one backward pass for each target. The first call of
 * `paths` makes them again, and then keeps them.
 *
 * @example
 * ```ts
 * import { commonOrigins, TemporalGraph } from "./streams/core.ts";
 *
 * const graph = TemporalGraph.from([
 *   { from: "ann", to: "bob", time: 1 },
 *   { from: "bob", to: ["cat", "dan"], time: 2 },
 * ]);
 * const [likeliest] = commonOrigins(graph, ["cat", { vertex: "dan", by: 3 }]);
 * console.log(likeliest.vertex, likeliest.reaches, likeliest.departure); // bob 2 2
 * ```
 */
export function commonOrigins(
  graph: TemporalGraph,
  targets: Target | readonly Target[],
  options?: PathOptions,
): CommonOrigins {
  const rules = resolveOptions(options);
  const sightings = resolveTargets(targets);
  const names = sightings.map(({ vertex }) => vertex);
  const searches = sightings.map((target) => {
    const towards = rulesTowards(target, rules);
    const query = queryOf(graph, target.vertex, { ...rules, blocked: towards.blocked }, names);
    return { target, query: { ...query, until: towards.until } };
  });
  const { vertices } = searches[0].query.graph;
  const tally = new OriginTally(vertices, vertices.size);
  for (const { target, query } of searches) {
    tally.add(originsIn(query).departures, target.by ?? rules.until);
  }
  let kept: Origins[] | undefined;
  return {
    size: tally.size,
    has: (vertex) => tally.get(vertex) !== undefined,
    get: (vertex) => tally.get(vertex),
    paths(vertex) {
      if (tally.get(vertex) === undefined) return undefined;
      kept ??= searches.map(({ query }) => originsIn(query));
      return kept.filter((origins) => origins.has(vertex)).map((origins) => origins.path(vertex)!);
    },
    [Symbol.iterator]: () => tally.from(0),
  };
}
