import { NONE } from "../collections/arrays.ts";
import { TagMatcher } from "../tags/about.ts";
import { GraphBuilder } from "./graph_builder.ts";
import type { IndexedGraph } from "./indexed_graph.ts";

/**
 * The graph of just the edges that are about a topic, or with no topic the graph itself. It has the
 * `named` vertices too, even those that none of its edges touch.
 */
export function graphAbout(
  whole: IndexedGraph,
  about: readonly string[],
  named: readonly string[] = [],
): IndexedGraph {
  if (about.length === 0) return whole;
  const key = JSON.stringify(about);
  if (whole.lastTopic?.key !== key) {
    const positions = whole.tags.index.edgesAbout(new TagMatcher(about));
    whole.lastTopic = { key, graph: excerpt(whole, positions, []) };
  }
  const { graph } = whole.lastTopic;
  if (named.every((name) => graph.vertices.indexOf(name) !== NONE)) return graph;
  return excerpt(graph, new Int32Array(graph.edges.length).map((_, e) => e), named);
}

function excerpt(
  { edges: { from, to, time, arrival }, vertices, ids, tags }: IndexedGraph,
  positions: Int32Array,
  named: readonly string[],
): IndexedGraph {
  const builder = new GraphBuilder();
  const add = (vertex: number) => builder.vertices.add(vertices.keyOf(vertex));
  builder.reserve(positions.length);
  for (const e of positions) {
    builder.addIndexed(add(from[e]), add(to[e]), time[e], arrival[e], ids.at(e), tags.at(e));
  }
  for (const name of named) builder.vertices.add(name);
  return builder.finish();
}
