import { bisect } from "../collections/arrays.ts";
import { type NamedEdge, namedEdge } from "../edge.ts";
import { type Adjacency, buildAdjacency, edgeOf, recipientOf, senderOf } from "./adjacency.ts";
import type { EdgeColumns } from "./edge_columns.ts";
import type { EdgeIds } from "./edge_ids.ts";
import type { EdgeTags } from "./edge_tags.ts";
import { findObstacles, type Obstacles } from "./tangles.ts";
import type { VertexIds } from "./vertex_ids.ts";

/** What a `TemporalGraph` holds, as the algorithms see it: integers and columns. */
export class IndexedGraph {
  /** The graph of the topic that was last asked about, since one answer may take several queries. */
  lastTopic: { readonly key: string; readonly graph: IndexedGraph } | undefined;
  readonly #adjacencies = new Map<boolean, Adjacency>();
  readonly #obstacles = new Map<boolean, Obstacles>();

  /** `edges` are in chronological order. */
  constructor(
    readonly edges: EdgeColumns,
    readonly vertices: VertexIds,
    readonly ids: EdgeIds,
    readonly tags: EdgeTags,
  ) {
    this.obstacles(false);
  }

  /** What a sweep must look out for. Where edges work both ways there is more, found on first use. */
  obstacles(undirected: boolean): Obstacles {
    const obstacles = this.#obstacles.get(undirected) ??
      findObstacles(this.edges, { vertexCount: this.vertices.size, undirected });
    this.#obstacles.set(undirected, obstacles);
    return obstacles;
  }

  /** The adjacency, built on first use. */
  adjacency(undirected: boolean): Adjacency {
    const adjacency = this.#adjacencies.get(undirected) ??
      buildAdjacency(this.edges, { vertexCount: this.vertices.size, undirected });
    this.#adjacencies.set(undirected, adjacency);
    return adjacency;
  }

  /** Whether `adjacency` would answer at once. */
  hasAdjacency(undirected: boolean): boolean {
    return this.#adjacencies.has(undirected);
  }

  /** The positions [begin, end) of the edges that arrive within a window. */
  span({ since, until }: { since: number; until: number }): [begin: number, end: number] {
    const { arrival, length } = this.edges;
    return [
      bisect(0, length, (e) => arrival[e] >= since),
      bisect(0, length, (e) => arrival[e] > until),
    ];
  }

  /** An arc as a user sees it. */
  describe(arc: number): NamedEdge {
    const { edges, vertices } = this;
    const e = edgeOf(arc);
    const from = vertices.nameOf(senderOf(edges, arc));
    const to = vertices.nameOf(recipientOf(edges, arc));
    return namedEdge(from, to, edges.time[e], edges.arrival[e], this.ids.at(e), this.tags.at(e));
  }
}
