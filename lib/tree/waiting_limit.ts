import { atLeast, NONE } from "../collections/arrays.ts";
import { Forest } from "../collections/forest.ts";

/** How long a vertex may wait before it passes on. */
export interface Waiting {
  readonly maxWait: number;
}

/** The columns of a tree that a waiting limit reads. */
interface TreeColumns {
  readonly previous: Int32Array;
  readonly end: Float64Array;
}

/**
 * Finds a vertex's cheapest occurrence among those that may still pass on.
 *
 * Each row links to its vertex's newest earlier row that is strictly cheaper. If b is reached in 1,
 * 3, 4 and then 2 hops, the last row links to the first: the two between are older and worse, so
 * they can never be the best again. Following links gives ever cheaper and ever older rows, and the
 * answer is the last that has not expired. Links never change, so a rewind only drops some.
 */
export class WaitingLimit {
  readonly #cheaper = new Forest();
  #isRecord: Uint8Array = new Uint8Array(0);
  readonly #maxWait: number;

  constructor(
    private readonly rows: TreeColumns,
    private readonly costOf: (row: number) => number,
    { maxWait }: Waiting,
  ) {
    this.#maxWait = maxWait;
  }

  /** Whether an edge may still leave at `time` after an arrival at `end`. */
  allows(end: number, time: number): boolean {
    return time <= end + this.#maxWait;
  }

  /** The cheapest row, from `newest` back, that an edge at `time` may leave from; or `NONE`. */
  cheapest(newest: number, time: number): number {
    const { end } = this.rows;
    if (!this.allows(end[newest], time)) return NONE;
    this.#linkThrough(newest);
    return this.#cheaper.climb(newest, (row) => this.allows(end[row], time));
  }

  /** Whether a row is cheaper than all earlier ones of its vertex. */
  isRecord(row: number): boolean {
    this.#linkThrough(row);
    return this.#isRecord[row] === 1;
  }

  /** Forgets the rows from `first` on, which the tree has lost or moved. */
  forgetFrom(first: number): void {
    this.#cheaper.size = Math.min(this.#cheaper.size, first);
  }

  #linkThrough(last: number): void {
    const { costOf, rows: { previous } } = this;
    const cheaper = this.#cheaper;
    const isRecord = this.#isRecord = atLeast(this.#isRecord, last + 1);
    for (let row = cheaper.size; row <= last; row++) {
      const cost = costOf(row);
      let link = previous[row];
      let lowestBefore = link === NONE ? Infinity : costOf(link);
      if (link !== NONE && lowestBefore >= cost) {
        const passed = cheaper.climb(link, (other) => costOf(other) >= cost);
        link = cheaper.parent[passed];
        lowestBefore = costOf(link === NONE ? passed : link);
      }
      cheaper.add(link);
      isRecord[row] = Number(cost < lowestBefore);
    }
  }
}
