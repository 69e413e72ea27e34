import { atLeast, keepLoaded } from "../../collections/arrays.ts";
import type { NamedEdge, Vertex } from "../../edge.ts";
import { edgeOf, recipientOf, senderOf } from "../../graph/adjacency.ts";
import type { EdgeColumns } from "../../graph/edge_columns.ts";
import { arcAt } from "../../trackers/arc_filter.ts";
import type { AdmittedEdges } from "../../tree/admitted_edges.ts";
import type { Occurrences } from "../../tree/occurrences.ts";
import type { Query } from "../query.ts";
import { Lineage, parentsOf, searchChain } from "./lineage.ts";

const STRETCH = 1024;

/**
 * What a scan leaves behind: the arcs that a tracker would have made rows of, each with its hops or
 * its start. That answers for every vertex. Only chains need the parents, so they are found when
 * those are asked for.
 */
export class AdmittedArcs implements Occurrences {
  readonly roots: number;
  /** Per row, the row that passed it on, if the scan knows. */
  parents: Int32Array | undefined;
  #size: number;
  #arcs: Int32Array;
  // Fresh memory is slow to come by, so values are bytes for as long as they fit.
  #values: Uint8Array | Int32Array;
  #linked: Lineage | undefined;
  #chains = 0;

  /** With `starts`, a value is the place of a start in it. Without, it is a number of hops. */
  constructor(private readonly query: Query, private readonly starts?: readonly number[]) {
    this.roots = this.#size = query.sources.length;
    // Room that is never filled costs no real memory, while growing would copy.
    const [begin, end] = query.graph.span(query);
    this.#arcs = new Int32Array(this.roots + ((end - begin) >> 1));
    this.#values = new Uint8Array(this.#arcs.length);
  }

  /** Adds position `e` of the graph's edges, or of both arcs of some. */
  add(edges: EdgeColumns, e: number, value: number): void {
    this.#reserve(1);
    this.#allow(value);
    this.#arcs[this.#size] = arcAt(edges, e);
    this.#values[this.#size++] = value;
  }

  /** Adds what a sweep admitted, and empties that list. */
  addAll(edges: EdgeColumns, admitted: AdmittedEdges): void {
    const { count, positions, values } = admitted;
    this.#reserve(count);
    const arcs = this.#arcs;
    const first = this.#size;
    let bits = 0;
    for (let i = 0; i < count; i++) {
      arcs[first + i] = arcAt(edges, positions[i]);
      bits |= values[i];
    }
    this.#allow(bits);
    this.#values.set(values.subarray(0, count), first);
    this.#size += count;
    admitted.count = 0;
  }

  // In these three, a vertex that is not reached has row 0, which is a source's.

  /** Per vertex, its first row. */
  firstOfEach(): Int32Array {
    const { edges: { from, to }, vertices } = this.query.graph;
    const { roots } = this;
    const arcs = this.#arcs;
    const first = new Int32Array(vertices.size);
    for (let row = this.#size - 1; row >= roots; row--) {
      const arc = arcs[row];
      first[arc & 1 ? from[arc >> 1] : to[arc >> 1]] = row;
    }
    return first;
  }

  /** Per vertex, its last row. */
  lastOfEach(): Int32Array {
    const { edges, vertices } = this.query.graph;
    const arcs = this.#arcs;
    const last = new Int32Array(vertices.size);
    for (let row = this.roots; row < this.#size; row++) last[recipientOf(edges, arcs[row])] = row;
    return last;
  }

  /** Per vertex, its first row with the fewest hops or the shortest duration. */
  cheapestOfEach(): Int32Array {
    const { size } = this.query.graph.vertices;
    const best = new Int32Array(size);
    const lowest = new Float64Array(size).fill(Infinity);
    const [vertices, costs] = [new Int32Array(STRETCH), new Float64Array(STRETCH)];
    for (let first = this.roots; first < this.#size; first += STRETCH) {
      const count = Math.min(STRETCH, this.#size - first);
      this.#read(first, count, vertices, costs);
      keepCheapest({ first, count, vertices, costs }, lowest, best);
    }
    return best;
  }

  indexOf(vertex: Vertex): number {
    return this.query.graph.vertices.indexOf(vertex);
  }

  name(row: number): string {
    const { edges, vertices } = this.query.graph;
    return vertices.nameOf(recipientOf(edges, this.#arcs[row]));
  }

  via(row: number): string {
    const { edges, vertices } = this.query.graph;
    return vertices.nameOf(senderOf(edges, this.#arcs[row]));
  }

  source(row: number): string {
    const { graph, sources } = this.query;
    return graph.vertices.nameOf(sources[this.#lineage.root(row)]);
  }

  start(row: number): number {
    return this.starts?.[this.#values[row]] ?? this.path(row)[0].time;
  }

  end(row: number): number {
    return this.query.graph.edges.arrival[this.edge(row)];
  }

  hops(row: number): number {
    return this.starts === undefined ? this.#values[row] : this.#lineage.hops(row);
  }

  edge(row: number): number {
    return edgeOf(this.#arcs[row]);
  }

  path(row: number): NamedEdge[] {
    return this.#arcsUpFrom(row).reverse().map((arc) => this.query.graph.describe(arc));
  }

  // One chain costs less to search for than all parents do to link.
  #arcsUpFrom(row: number): number[] {
    const isFirst = this.#chains++ === 0 && !this.parents && !this.#linked;
    if (isFirst) return searchChain(this.query, this.#arcs, row);
    const { parent } = this.#lineage;
    const arcs = [];
    for (; row >= this.roots; row = parent[row]) arcs.push(this.#arcs[row]);
    return arcs;
  }

  get #lineage(): Lineage {
    const parent = () => this.parents ?? parentsOf(this.query, this.#arcs.subarray(0, this.#size));
    return this.#linked ??= new Lineage(parent(), this.roots);
  }

  #read(first: number, count: number, vertices: Int32Array, costs: Float64Array): void {
    const { from, to, arrival } = this.query.graph.edges;
    const { starts } = this;
    const arcs = this.#arcs;
    const values = this.#values;
    for (let i = 0; i < count; i++) {
      const arc = arcs[first + i];
      const value = values[first + i];
      vertices[i] = arc & 1 ? from[arc >> 1] : to[arc >> 1];
      costs[i] = starts === undefined ? value : arrival[arc >> 1] - starts[value];
    }
  }

  #allow(value: number): void {
    if (value <= 0xff || this.#values instanceof Int32Array) return;
    const bytes = this.#values.subarray(0, this.#size);
    this.#values = new Int32Array(this.#values.length);
    this.#values.set(bytes);
  }

  #reserve(more: number): void {
    if (this.#size + more <= this.#arcs.length) return;
    this.#arcs = atLeast(this.#arcs, this.#size + more);
    this.#values = atLeast(this.#values, this.#size + more);
  }
}

/** The vertices and costs of `count` rows, from `first` on. */
interface Stretch {
  readonly first: number;
  readonly count: number;
  readonly vertices: Int32Array;
  readonly costs: Float64Array;
}

function keepCheapest(stretch: Stretch, lowest: Float64Array, best: Int32Array): void {
  const { first, count, vertices, costs } = stretch;
  // With no branch to wait for, the cache misses overlap.
  const words = new Int32Array(lowest.buffer);
  let loaded = 0;
  for (let i = 0; i < count; i++) loaded ^= words[2 * vertices[i]];
  keepLoaded(loaded);
  for (let i = 0; i < count; i++) {
    if (costs[i] >= lowest[vertices[i]]) continue;
    lowest[vertices[i]] = costs[i];
    best[vertices[i]] = first + i;
  }
}
