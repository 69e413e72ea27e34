import { ArcFilter } from "../trackers/arc_filter.ts";
import { Cone } from "../trackers/cone.ts";
import type { Preparation, Sweeper } from "../trackers/sweeper.ts";
import type { Tracker } from "../trackers/tracker.ts";
import { NamedTree } from "../tree/named_tree.ts";
import type { OccurrenceTree } from "../tree/occurrence_tree.ts";
import type { Query } from "./query.ts";

/** Takes a sweeper over all the arcs that a query allows. */
export function sweepGraph<Kind extends Sweeper>(
  query: Query,
  sweeper: Kind,
  obstacles: Preparation = query.graph.obstacles(query.undirected),
): Kind {
  const { graph } = query;
  const filter = new ArcFilter(query, graph.vertices.size);
  sweeper.advance(graph.edges, ...graph.span(query), {
    ...obstacles,
    filter: filter.affects(graph.edges) ? filter : undefined,
  });
  return sweeper;
}

/** Runs a fresh tracker over a graph, or over a few of its edges. */
export function replay<Tree extends OccurrenceTree>(
  query: Query,
  tracker: Tracker<Tree>,
  few: Int32Array | undefined,
): NamedTree<Tree> {
  const { edges, vertices, ids, tags } = query.graph;
  const { tree } = tracker;
  const idOf = (row: number) => ids.at(tree.edge[row]);
  const tagsOf = (row: number) => tags.at(tree.edge[row]);
  if (few === undefined) {
    const [begin, end] = query.graph.span(query);
    tracker.reserveVertices(vertices.size);
    // An edge seldom makes more than one occurrence, so with this room the tree need not move.
    tree.reserveIfFree(query.sources.length + end - begin);
    for (const source of query.sources) tracker.addSource(source);
    // A tracker's own sweep cannot write durations into its tree.
    sweepGraph(
      query,
      tracker,
      edges.hasDurations ? { tangles: Int32Array.of(begin, end) } : undefined,
    );
    return new NamedTree(tree, vertices, idOf, tagsOf);
  }

  // A cone numbers only the vertices that it meets, so nothing here costs in step with the graph.
  const cone = new Cone(query, [tracker]);
  const { from, to, time, arrival } = edges;
  let now = NaN;
  for (const e of few) {
    if (arrival[e] !== now) cone.close();
    now = arrival[e];
    cone.push(from[e], to[e], time[e], now, e);
  }
  cone.close();
  return new NamedTree(tree, cone.vertices.namedBy(vertices), idOf, tagsOf);
}
