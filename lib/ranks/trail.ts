import { IntList } from "../collections/arrays.ts";

/** How many sources one pass counts hops for. */
export const HOP_LANES = 16;
/** The hops of a vertex that no chain reaches. */
export const FAR = 2 ** 30 - 2;

/** Notes of the steps that changed or moved one source's shortest chains, in order. */
export class Trail extends IntList {
  /** Notes a step, and which of its inputs have the fewest hops. */
  note(step: number, keptHops: number, sentHops: number): void {
    this.push(step << 2 | Number(keptHops <= sentHops) << 1 | Number(sentHops <= keptHops));
  }

  stepAt(i: number): number {
    return this.items[i] >>> 2;
  }

  /** 1 if what the step kept has the fewest hops, else 0. */
  keepsAt(i: number): number {
    return this.items[i] >> 1 & 1;
  }

  /** 1 if what the step sent has the fewest hops, else 0. */
  sendsAt(i: number): number {
    return this.items[i] & 1;
  }
}
