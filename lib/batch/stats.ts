import { recipientOf } from "../graph/adjacency.ts";
import { indexed, type TemporalGraph } from "../graph/temporal_graph.ts";

/** The paper's description of a dataset. Degrees count outgoing edges. */
export interface GraphStats {
  /** Distinct senders and recipients. */
  readonly vertices: number;
  /** Distinct ordered pairs with an edge. */
  readonly staticEdges: number;
  /** Edges. */
  readonly temporalEdges: number;
  /** Distinct recipients of a vertex, on average. */
  readonly averageStaticDegree: number;
  /** The most distinct recipients of one vertex. */
  readonly maxStaticDegree: number;
  /** Edges that leave a vertex, on average. */
  readonly averageTemporalDegree: number;
  /** The most edges that leave one vertex. */
  readonly maxTemporalDegree: number;
  /** Edges of a pair that has any, on average. */
  readonly averageEdgesPerPair: number;
  /** The most edges of one pair. */
  readonly maxEdgesPerPair: number;
  /** Distinct arrival times. */
  readonly snapshots: number;
}

/** Measures a whole graph in O(V + E). */
export function graphStats(graph: TemporalGraph): GraphStats {
  const inside = indexed(graph);
  const { edges, vertices: { size: vertices } } = inside;
  const { offsets, arcs } = inside.adjacency(false);
  const edgesTo = new Int32Array(vertices);
  let [staticEdges, maxStaticDegree, maxTemporalDegree, maxEdgesPerPair] = [0, 0, 0, 0];
  for (let v = 0; v < vertices; v++) {
    let recipients = 0;
    for (let i = offsets[v]; i < offsets[v + 1]; i++) {
      const count = ++edgesTo[recipientOf(edges, arcs[i])];
      if (count === 1) recipients++;
      maxEdgesPerPair = Math.max(maxEdgesPerPair, count);
    }
    for (let i = offsets[v]; i < offsets[v + 1]; i++) edgesTo[recipientOf(edges, arcs[i])] = 0;
    staticEdges += recipients;
    maxStaticDegree = Math.max(maxStaticDegree, recipients);
    maxTemporalDegree = Math.max(maxTemporalDegree, offsets[v + 1] - offsets[v]);
  }
  let snapshots = 0;
  for (let e = 0; e < edges.length; e++) {
    if (e === 0 || edges.arrival[e] !== edges.arrival[e - 1]) snapshots++;
  }
  return {
    vertices,
    staticEdges,
    temporalEdges: edges.length,
    averageStaticDegree: staticEdges / (vertices || 1),
    maxStaticDegree,
    averageTemporalDegree: edges.length / (vertices || 1),
    maxTemporalDegree,
    averageEdgesPerPair: edges.length / (staticEdges || 1),
    maxEdgesPerPair,
    snapshots,
  };
}
