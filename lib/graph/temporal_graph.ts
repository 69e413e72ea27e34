import { NONE } from "../collections/arrays.ts";
import { type EdgeInput, type NamedEdge, show, type Vertex } from "../edge.ts";
import { refuseMisspelt } from "../option_names.ts";
import { GraphBuilder } from "./graph_builder.ts";
import { IndexedGraph } from "./indexed_graph.ts";

const contents = new WeakMap<TemporalGraph, IndexedGraph>();

/** An unchanging log of edges in chronological order, for batch queries. */
export class TemporalGraph implements Iterable<NamedEdge> {
  /** @internal Use {@link TemporalGraph.from} or `readGraph`. */
  constructor(indexed: IndexedGraph) {
    if (!(indexed instanceof IndexedGraph)) {
      throw new TypeError("Cannot build a graph with new: use TemporalGraph.from(edges)");
    }
    contents.set(this, indexed);
  }

  /** Builds a graph from edges in any order, in O(E). Equal arrivals keep their input order. */
  static from(edges: Iterable<EdgeInput>): TemporalGraph {
    if (typeof edges?.[Symbol.iterator] !== "function") {
      throw new TypeError(
        `Cannot build a graph: it needs an iterable of edges, got ${show(edges)}`,
      );
    }
    const builder = new GraphBuilder();
    if (Array.isArray(edges)) builder.reserve(edges.length);
    for (const edge of edges) builder.add(edge);
    return new TemporalGraph(builder.finish());
  }

  /** How many edges it has. */
  get edgeCount(): number {
    return indexed(this).edges.length;
  }

  /** How many vertices it has. */
  get vertexCount(): number {
    return indexed(this).vertices.size;
  }

  /** Whether any edge leaves or enters a vertex. */
  has(vertex: Vertex): boolean {
    return indexed(this).vertices.indexOf(vertex) !== NONE;
  }

  /** The vertices' names, in the order the input first had them. */
  *vertices(): IterableIterator<string> {
    const { vertices } = indexed(this);
    for (let v = 0; v < vertices.size; v++) yield vertices.nameOf(v);
  }

  /** The edges in chronological order. */
  *[Symbol.iterator](): IterableIterator<NamedEdge> {
    const graph = indexed(this);
    for (let e = 0; e < graph.edges.length; e++) yield graph.describe(2 * e);
  }

  /**
   * Builds the per-vertex adjacency now; traversals do so when they first need it. Once it exists,
   * a path query from a source that reaches little no longer scans the log.
   */
  buildAdjacency(options: { undirected?: boolean } = {}): this {
    refuseMisspelt(options, ["undirected"], "Cannot build the adjacency");
    indexed(this).adjacency(options.undirected ?? false);
    return this;
  }
}

/** The inside of a graph, for the algorithms. */
export function indexed(graph: TemporalGraph): IndexedGraph {
  const inside = contents.get(graph);
  if (inside !== undefined) return inside;
  const remedy = "make a graph with TemporalGraph.from(edges) or await readGraph(input)";
  throw new TypeError(`Cannot query ${show(graph)}: ${remedy}`);
}
