import { IntList, NONE } from "../collections/arrays.ts";
import { IntMap } from "../collections/int_map.ts";
import type { Vertex } from "../edge.ts";
import { edgeOf, recipientOf } from "../graph/adjacency.ts";
import type { TemporalGraph } from "../graph/temporal_graph.ts";
import type { PathOptions, Source } from "../rules.ts";
import { type Query, queryOf } from "./query.ts";
import { Untraversed } from "./untraversed.ts";

/** A set of vertices. Sources are left out. */
export interface Reach extends Iterable<string> {
  /** How many there are. */
  readonly size: number;
  /** Whether this is one of them. */
  has(vertex: Vertex): boolean;
}

/** The vertices that some chain from the source reaches. Costs in step with the edges it can use. */
export function temporalReach(graph: TemporalGraph, source: Source, options?: PathOptions): Reach {
  const query = queryOf(graph, source, options);
  return search(query, (e) => query.graph.edges.arrival[e]);
}

/** The vertices that would be reached if the window's edges could be used in any order. */
export function staticReach(graph: TemporalGraph, source: Source, options?: PathOptions): Reach {
  return search(queryOf(graph, source, options), () => -Infinity);
}

function search(query: Query, reachedAt: (e: number) => number): Reach {
  const { edges, vertices } = query.graph;
  const untraversed = new Untraversed(query);
  const seen = new IntMap();
  const reached = new IntList();
  const pending = new IntList();
  const [SOURCE, REACHED] = [0, 1];

  for (const source of query.sources) seen.set(source, SOURCE);
  untraversed.takeFromSources(pending);
  while (pending.length > 0) {
    const arc = pending.pop();
    const vertex = recipientOf(edges, arc);
    if (seen.get(vertex) === NONE) {
      seen.set(vertex, REACHED);
      reached.push(vertex);
    }
    untraversed.take(vertex, reachedAt(edgeOf(arc)), pending);
  }
  return {
    size: reached.length,
    has: (vertex) => seen.get(vertices.indexOf(vertex)) === REACHED,
    *[Symbol.iterator]() {
      for (const vertex of reached.view()) yield vertices.nameOf(vertex);
    },
  };
}
