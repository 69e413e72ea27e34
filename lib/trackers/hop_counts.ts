import { atLeast, NONE } from "../collections/arrays.ts";
import type { EdgeColumns } from "../graph/edge_columns.ts";
import type { AdmittedEdges } from "../tree/admitted_edges.ts";

const BYTE_LIMIT = 0xff;
const WORD_LIMIT = 2 ** 30 - 2;

/**
 * The fewest hops so far to each vertex. One more than `maxHops` stands for "not reached", so a
 * longer chain never looks better, and the limit needs no test of its own.
 */
export class HopCounts {
  // A byte a vertex stays in the cache, which makes a sweep twice as fast; long chains need more.
  #hops: Uint8Array | Int32Array = new Uint8Array(0);
  #unreached: number;
  #widenAt: number;

  constructor(private readonly maxHops: number) {
    this.#unreached = Math.min(maxHops + 1, BYTE_LIMIT) | 0;
    this.#widenAt = maxHops < BYTE_LIMIT ? NONE : BYTE_LIMIT - 1;
  }

  reserve(vertexCount: number): void {
    this.#hops = atLeast(this.#hops, vertexCount, this.#unreached);
  }

  /** A vertex's hops, or `NONE`. */
  get(vertex: number): number {
    const hops = this.#hops;
    return vertex < hops.length && hops[vertex] !== this.#unreached ? hops[vertex] : NONE;
  }

  /** Sets a vertex's hops, or `NONE`. */
  set(vertex: number, hops: number): void {
    if (hops !== NONE && hops === this.#widenAt) this.#widen();
    this.#hops[vertex] = hops === NONE ? this.#unreached : hops;
  }

  isImprovedBy(vertex: number, hops: number): boolean {
    return hops < this.#hops[vertex];
  }

  /** The first position from `e` on whose sender is nearer than its recipient, or `end`. */
  nextImproving({ from, to }: EdgeColumns, e: number, end: number): number {
    const hops = this.#hops;
    while (e < end && hops[from[e]] + 1 >= hops[to[e]]) e++;
    return e;
  }

  /** Takes untangled edges one by one, and lists those that bring fewer hops. */
  sweep(edges: EdgeColumns, begin: number, end: number, admitted: AdmittedEdges): void {
    const { from, to } = edges;
    const { positions, values } = admitted;
    const hops = this.#hops;
    const widenAt = this.#widenAt;
    // With `| 0` the compiler drops its checks for overflow, which is a tenth of this loop.
    let count = admitted.count | 0;
    let e = begin | 0;
    for (end |= 0; e < end; e = (e + 1) | 0) {
      const recipient = to[e];
      const offered = (hops[from[e]] + 1) | 0;
      if (offered >= hops[recipient]) continue;
      if (offered === widenAt) break;
      hops[recipient] = offered;
      positions[count] = e;
      values[count] = offered;
      count = (count + 1) | 0;
    }
    admitted.count = count;
    if (e === end) return;
    this.#widen();
    this.sweep(edges, e, end, admitted);
  }

  #widen(): void {
    const unreached = this.#unreached = Math.min(this.maxHops + 1, WORD_LIMIT) | 0;
    this.#widenAt = NONE;
    this.#hops = Int32Array.from(this.#hops).map((hops) => hops === BYTE_LIMIT ? unreached : hops);
  }
}
