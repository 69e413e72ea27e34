import type { IntList } from "../../collections/arrays.ts";
import { stableOrder } from "../../collections/stable_order.ts";
import type { Query } from "../query.ts";
import { Untraversed } from "./untraversed.ts";

const STRETCH = 1024;

/**
 * Copies the window's arcs, grouped by sender, for a search that will use many. In the graph's
 * columns an arc's fields lie far apart, and the search would wait for each in turn.
 */
export class CopiedArcs extends Untraversed {
  // Two views of 16 bytes a slot: the departure, and then the arc and its recipient.
  readonly #times: Float64Array;
  readonly #arcs: Int32Array;
  // Two views of 16 bytes a vertex: its last untaken arc's departure, then those arcs' bounds.
  readonly #latest: Float64Array;
  readonly #bounds: Int32Array;

  constructor(query: Query) {
    super(query);
    const { offsets, arcs } = query.graph.adjacency(query.undirected);
    const vertexCount = query.graph.vertices.size;
    this.#times = new Float64Array(2 * arcs.length);
    this.#arcs = new Int32Array(this.#times.buffer);
    this.#latest = new Float64Array(2 * vertexCount);
    const bounds = this.#bounds = new Int32Array(this.#latest.buffer);
    const ends = offsets.slice();
    this.#copy(ends);
    for (const vertex of query.blocked) ends[vertex] = offsets[vertex];
    for (let v = 0; v < vertexCount; v++) {
      bounds[4 * v + 2] = offsets[v];
      this.#endAt(v, ends[v]);
    }
  }

  take(vertex: number, reached: number, into: IntList): void {
    if (!this.canLeave(this.#latest[2 * vertex], reached)) return;
    const first = this.#bounds[4 * vertex + 2];
    const high = this.#bounds[4 * vertex + 3];
    let low = high - 1;
    while (low > first && this.canLeave(this.#times[2 * (low - 1)], reached)) low--;
    this.#endAt(vertex, low);
    for (let slot = low; slot < high; slot++) into.push(slot);
  }

  override preload(vertex: number): number {
    return this.#bounds[4 * vertex];
  }

  arcAt(slot: number): number {
    return this.#arcs[4 * slot + 2];
  }

  recipientAt(slot: number): number {
    return this.#arcs[4 * slot + 3];
  }

  timeAt(slot: number): number {
    return this.#times[2 * slot];
  }

  #endAt(vertex: number, end: number): void {
    const isEmpty = end === this.#bounds[4 * vertex + 2];
    this.#bounds[4 * vertex + 3] = end;
    this.#latest[2 * vertex] = isEmpty ? NaN : this.#times[2 * (end - 1)];
  }

  // `ends` holds each vertex's next free slot. The slots are picked a stretch ahead of the copying,
  // so that no write has to wait for the read that says where it goes.
  #copy(ends: Int32Array): void {
    const { graph, undirected } = this.query;
    const { from, to, time, hasDurations } = graph.edges;
    const [begin, end] = graph.span(this.query);
    const order = hasDurations ? stableOrder(time.subarray(begin, end)) : undefined;
    const times = this.#times;
    const arcs = this.#arcs;
    const pickedArcs = new Int32Array(2 * STRETCH);
    const pickedSlots = new Int32Array(2 * STRETCH);
    for (let first = 0; first < end - begin; first += STRETCH) {
      let count = 0;
      for (let i = first; i < Math.min(first + STRETCH, end - begin); i++) {
        const e = begin + (order === undefined ? i : order[i]);
        pickedArcs[count] = 2 * e;
        pickedSlots[count++] = ends[from[e]]++;
        if (!undirected || to[e] === from[e]) continue;
        pickedArcs[count] = 2 * e + 1;
        pickedSlots[count++] = ends[to[e]]++;
      }
      for (let i = 0; i < count; i++) {
        const arc = pickedArcs[i];
        const slot = pickedSlots[i];
        times[2 * slot] = time[arc >> 1];
        arcs[4 * slot + 2] = arc;
        arcs[4 * slot + 3] = arc & 1 ? from[arc >> 1] : to[arc >> 1];
      }
    }
  }
}
