import { bisect, type IntList, NONE } from "../collections/arrays.ts";
import { IntMap } from "../collections/int_map.ts";
import { type Adjacency, edgeOf } from "../graph/adjacency.ts";
import type { Query } from "./query.ts";

/**
 * Hands each arc out at most once. A vertex's arcs are sorted by departure and a visit can use all
 * from some time on, so the untraversed ones are always a prefix: one cursor a vertex is enough.
 */
export class Untraversed {
  readonly #adjacency: Adjacency;
  readonly #cursors = new IntMap();

  /** Starts with every arc of the query's graph, but those of blocked vertices. */
  constructor(private readonly query: Query) {
    this.#adjacency = query.graph.adjacency(query.undirected);
    for (const vertex of query.blocked) this.#cursors.set(vertex, this.#adjacency.offsets[vertex]);
  }

  /** An upper bound on how many arcs `take` would give. O(log degree). */
  count(vertex: number, reached: number): number {
    const { offsets, arcs } = this.#adjacency;
    const high = this.#cursorOf(vertex);
    return high - bisect(offsets[vertex], high, (i) => this.#canLeave(arcs[i], reached));
  }

  /** Appends the arcs that a vertex reached at this time can use, by ascending departure. */
  take(vertex: number, reached: number, into: IntList): void {
    const { offsets, arcs } = this.#adjacency;
    const { arrival } = this.query.graph.edges;
    const high = this.#cursorOf(vertex);
    let low = high;
    while (low > offsets[vertex] && this.#canLeave(arcs[low - 1], reached)) low--;
    if (low === high) return;
    this.#cursors.set(vertex, low);
    for (let i = low; i < high; i++) {
      if (arrival[edgeOf(arcs[i])] <= this.query.until) into.push(arcs[i]);
    }
  }

  /** `take` for all sources at once, as if they were one vertex. */
  takeFromSources(into: IntList): void {
    const { sources, graph: { edges: { time } } } = this.query;
    const first = into.length;
    for (const source of sources) this.take(source, -Infinity, into);
    if (sources.length === 1) return;
    into.view().subarray(first).sort((a, b) => time[edgeOf(a)] - time[edgeOf(b)] || a - b);
  }

  #cursorOf(vertex: number): number {
    const cursor = this.#cursors.get(vertex);
    return cursor === NONE ? this.#adjacency.offsets[vertex + 1] : cursor;
  }

  #canLeave(arc: number, reached: number): boolean {
    const { since, strict, graph } = this.query;
    const time = graph.edges.time[edgeOf(arc)];
    return time >= since && (strict ? time > reached : time >= reached);
  }
}
