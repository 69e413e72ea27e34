import { bisect, IntList, keepLoaded } from "../collections/arrays.ts";
import { stableOrder } from "../collections/stable_order.ts";
import type { EdgeColumns } from "./edge_columns.ts";

const LOOK_AHEAD = 1024;

/**
 * The slow edges whose sender may have heard something while they were under way. In
 * `b>c@1..5 a>b@3` the first is overtaken: when it arrives, b knows more than when it left. Any other
 * slow edge can be taken as if it had no duration. An edge's slot is its place among the overtaken.
 */
export class Overtaken {
  /** The slots, earliest departure first. */
  readonly byDeparture: Int32Array;
  /** For each of `byDeparture`, how many edges arrive before it leaves. */
  readonly arrivedBefore: Int32Array;
  #lastSlot = 0;

  /** `positions` ascend. */
  constructor({ time, arrival }: EdgeColumns, readonly positions: Int32Array) {
    const departures = new Float64Array(positions.length).map((_, slot) => time[positions[slot]]);
    const order = this.byDeparture = stableOrder(departures);
    const arrivedBefore = this.arrivedBefore = new Int32Array(order.length);
    for (let i = 0, e = 0; i < order.length; i++) {
      while (arrival[e] < departures[order[i]]) e++;
      arrivedBefore[i] = e;
    }
  }

  /** The first slot whose edge is not before a position. It is quick near the last that was asked. */
  slotFrom(position: number): number {
    const { positions } = this;
    const near = Math.min(this.#lastSlot, positions.length - 1);
    const gap = Math.abs(position - positions[near]);
    const [low, high] = [Math.max(0, near - gap), Math.min(positions.length, near + gap)];
    return this.#lastSlot = bisect(low, high, (slot) => positions[slot] >= position);
  }
}

/** Collects the overtaken edges of a log, an instant at a time. */
export class OvertakenSearch {
  readonly #found = new IntList();
  // Per vertex, the latest arrival so far.
  readonly #heard: Float64Array;
  #loadedUntil = 0;

  constructor(
    private readonly edges: EdgeColumns,
    vertexCount: number,
    private readonly undirected: boolean,
  ) {
    this.#heard = new Float64Array(vertexCount).fill(-Infinity);
  }

  /** Takes in the instant at positions [first, last), and says whether it has an overtaken edge. */
  addInstant(first: number, last: number, sharesVertices: boolean): boolean {
    const { from, to, time, arrival } = this.edges;
    const heard = this.#heard;
    const known = this.#found.length;
    if (first >= this.#loadedUntil) this.#preload(first);
    if (sharesVertices) this.#noteArrivals(first, last);
    for (let e = first; e < last; e++) {
      const latest = this.undirected ? Math.max(heard[from[e]], heard[to[e]]) : heard[from[e]];
      if (latest >= time[e] && time[e] !== arrival[e]) this.#found.push(e);
    }
    this.#noteArrivals(first, last);
    return this.#found.length > known;
  }

  /** What was found, if anything. */
  finish(): Overtaken | undefined {
    return this.#found.length > 0 ? new Overtaken(this.edges, this.#found.view()) : undefined;
  }

  // With no branch to wait for, the cache misses overlap.
  #preload(begin: number): void {
    const { from, to, length } = this.edges;
    const words = new Int32Array(this.#heard.buffer);
    const end = this.#loadedUntil = Math.min(begin + LOOK_AHEAD, length);
    let loaded = 0;
    for (let e = begin; e < end; e++) loaded ^= words[2 * from[e]] ^ words[2 * to[e]];
    keepLoaded(loaded);
  }

  #noteArrivals(first: number, last: number): void {
    const { from, to, arrival } = this.edges;
    for (let e = first; e < last; e++) {
      this.#heard[to[e]] = arrival[e];
      if (this.undirected) this.#heard[from[e]] = arrival[e];
    }
  }
}
