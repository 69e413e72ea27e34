import { NONE } from "../collections/arrays.ts";
import type { EdgeColumns } from "../graph/edge_columns.ts";
import { type CircuitBuilder, EMPTY } from "./circuit.ts";

/** What each vertex holds while a circuit is wired, in the order of time. */
export interface VertexHoldings {
  /** For each vertex, the value with all chains to it so far. */
  readonly heard: Int32Array;
  /** For each vertex that has sent, the value that gains the chain which begins there. */
  readonly entries: Int32Array;
  /** The value that a vertex can pass on at this time. */
  passable(vertex: number, time: number): number;
  /** Lets an edge arrive with the value that it carries. */
  receive(edge: number, sent: number): void;
  /** Lets tied edges arrive. `settled` has what each of their ends can pass on afterwards. */
  receiveSettled(edges: Int32Array, settled: Int32Array): void;
}

/** Without a waiting limit, a vertex passes on all that it has heard. */
export class LastingHoldings implements VertexHoldings {
  readonly heard: Int32Array;
  readonly entries: Int32Array;

  constructor(
    private readonly builder: CircuitBuilder,
    private readonly edges: EdgeColumns,
    vertexCount: number,
  ) {
    this.heard = new Int32Array(vertexCount);
    this.entries = new Int32Array(vertexCount);
  }

  passable(vertex: number): number {
    const { heard, entries } = this;
    if (entries[vertex] !== EMPTY) return heard[vertex];
    return heard[vertex] = entries[vertex] = this.builder.copy(heard[vertex]);
  }

  receive(edge: number, sent: number): void {
    const recipient = this.edges.to[edge];
    this.heard[recipient] = this.builder.step(this.heard[recipient], sent, edge);
  }

  receiveSettled(edges: Int32Array, settled: Int32Array): void {
    const { to } = this.edges;
    for (let i = 0; i < edges.length; i++) this.heard[to[edges[i]]] = settled[to[edges[i]]];
  }
}

/**
 * Under a waiting limit, a vertex passes on a sliding window of its arrivals. Values cannot be
 * subtracted, so the window is two stacks. New arrivals go on the newer one, which has one running
 * merge. When the oldest of them expires, the rest move to the older stack, where each is merged
 * with those after it. An arrival thus takes a few steps, however full the window is.
 */
export class ExpiringHoldings implements VertexHoldings {
  readonly heard: Int32Array;
  readonly entries: Int32Array;
  // For each vertex: the edges on top of its stacks, and the bottom and merge of the newer one.
  readonly #older: Int32Array;
  readonly #newer: Int32Array;
  readonly #newerBottom: Int32Array;
  readonly #newerMerged: Int32Array;
  // For each edge on a stack: the edge below it, and its value.
  readonly #below: Int32Array;
  readonly #values: Int32Array;

  constructor(
    private readonly builder: CircuitBuilder,
    private readonly edges: EdgeColumns,
    vertexCount: number,
    private readonly isTooLate: (arrival: number, time: number) => boolean,
  ) {
    this.heard = new Int32Array(vertexCount);
    this.entries = new Int32Array(vertexCount);
    this.#older = new Int32Array(vertexCount).fill(NONE);
    this.#newer = new Int32Array(vertexCount).fill(NONE);
    this.#newerBottom = new Int32Array(vertexCount).fill(NONE);
    this.#newerMerged = new Int32Array(vertexCount);
    this.#below = new Int32Array(edges.length);
    this.#values = new Int32Array(edges.length);
  }

  passable(vertex: number, time: number): number {
    const [older, merged] = [this.#older, this.#newerMerged];
    while (this.#hasExpired(older[vertex], time)) older[vertex] = this.#below[older[vertex]];
    if (this.#hasExpired(this.#newerBottom[vertex], time)) this.#turnOver(vertex, time);
    if (this.entries[vertex] === EMPTY) {
      this.entries[vertex] = this.builder.copy(EMPTY);
      merged[vertex] = this.builder.merge(merged[vertex], this.entries[vertex]);
    }
    return this.builder.merge(merged[vertex], this.#valueOf(older[vertex]));
  }

  receive(edge: number, sent: number): void {
    const { builder, heard } = this;
    const vertex = this.edges.to[edge];
    const value = this.#values[edge] = builder.step(EMPTY, sent, edge);
    heard[vertex] = builder.merge(heard[vertex], value);
    this.#newerMerged[vertex] = builder.merge(this.#newerMerged[vertex], value);
    if (this.#newer[vertex] === NONE) this.#newerBottom[vertex] = edge;
    this.#below[edge] = this.#newer[vertex];
    this.#newer[vertex] = edge;
  }

  receiveSettled(edges: Int32Array, settled: Int32Array): void {
    const { from } = this.edges;
    for (let i = 0; i < edges.length; i++) this.receive(edges[i], settled[from[edges[i]]]);
  }

  // The older stack is empty here, since all of it came before the edge that has just expired.
  #turnOver(vertex: number, time: number): void {
    const [below, values, older] = [this.#below, this.#values, this.#older];
    for (let edge = this.#newer[vertex]; !this.#hasExpired(edge, time);) {
      const next = below[edge];
      values[edge] = this.builder.merge(values[edge], this.#valueOf(older[vertex]));
      below[edge] = older[vertex];
      older[vertex] = edge;
      edge = next;
    }
    this.#newer[vertex] = this.#newerBottom[vertex] = NONE;
    // A source may send at any time, so its own chain never expires.
    this.#newerMerged[vertex] = this.entries[vertex];
  }

  #hasExpired(edge: number, time: number): boolean {
    return edge !== NONE && this.isTooLate(this.edges.arrival[edge], time);
  }

  #valueOf(edge: number): number {
    return edge === NONE ? EMPTY : this.#values[edge];
  }
}
