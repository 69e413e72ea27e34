import { atLeast } from "../../../../lib/collections/arrays.ts";
import type { Run } from "./checkpoint.ts";

const FIRST_CAPACITY = 1024;

/** The messages that nobody needs any more. */
export interface Spent {
  /** All messages before this one. */
  readonly before: number;
  /** These later ones too. One event dated far ahead must not keep all that follow it. */
  readonly later: readonly number[];
}

/** Knows the latest arrival in each of the stream's messages, and so which a horizon leaves behind. */
export class PurgeIndex {
  // A message's sequence number, then its latest arrival, and so on. It stays off the heap.
  #pairs = new Float64Array(FIRST_CAPACITY);
  #length = 0;

  /** The first message that it has not forgotten, or 0. */
  get first(): number {
    return this.#length === 0 ? 0 : this.#pairs[0];
  }

  add(seq: number, newest: number): void {
    this.#pairs = atLeast(this.#pairs, this.#length + 2);
    this.#pairs[this.#length++] = seq;
    this.#pairs[this.#length++] = newest;
  }

  /** The messages, up to the last that was added, with no event from the horizon on. */
  spentAt(horizon: number): Spent {
    const pairs = this.#pairs;
    let [before, isBeginning] = [0, true];
    const later: number[] = [];
    for (let i = 0; i < this.#length; i += 2) {
      const isSpent = pairs[i + 1] < horizon;
      if (isBeginning) before = isSpent ? pairs[i] + 1 : pairs[i];
      else if (isSpent) later.push(pairs[i]);
      isBeginning &&= isSpent;
    }
    return { before, later };
  }

  /** The messages that have an event from the horizon on. */
  keptAt(horizon: number): Run[] {
    const pairs = this.#pairs;
    const runs: [number, number][] = [];
    for (let i = 0; i < this.#length; i += 2) {
      if (pairs[i + 1] < horizon) continue;
      const run = runs.at(-1);
      if (run?.[1] === pairs[i] - 1) run[1]++;
      else runs.push([pairs[i], pairs[i]]);
    }
    return runs;
  }

  /** Forgets the messages up to `through` that are spent at a horizon. Its writer removes them. */
  forget({ horizon, through }: { horizon: number; through: number }): void {
    const pairs = this.#pairs;
    let kept = 0;
    for (let i = 0; i < this.#length; i += 2) {
      if (pairs[i] <= through && pairs[i + 1] < horizon) continue;
      pairs[kept++] = pairs[i];
      pairs[kept++] = pairs[i + 1];
    }
    this.#length = kept;
  }
}
