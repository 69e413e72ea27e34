import type { EdgeColumns } from "../graph/edge_columns.ts";
import type { Overtaken } from "../graph/overtaken.ts";

/** One pass's overtaken edges: where each leaves, and what its sender handed to it there. */
export class HandOvers {
  /** The position of the edge that leaves next. */
  edge = 0;
  /** It leaves just before this position is taken in. After the last, this is the end of the pass. */
  leavesAt: number;
  // Per slot, the carrier forwards and then backwards.
  readonly #carriers: Int32Array;
  #turn = -1;

  constructor(
    private readonly edges: EdgeColumns,
    private readonly overtaken: Overtaken,
    private readonly pass: { begin: number; end: number; strict: boolean },
  ) {
    this.#carriers = new Int32Array(2 * overtaken.positions.length);
    this.leavesAt = pass.begin;
    this.#moveOn();
  }

  /** Keeps the carriers of the edge that leaves, and turns to the next. */
  keep(forwards: number, backwards: number): void {
    const slot = this.overtaken.byDeparture[this.#turn];
    this.#carriers[2 * slot] = forwards;
    this.#carriers[2 * slot + 1] = backwards;
    this.#moveOn();
  }

  /** What an arc was handed, or nothing if its edge is not overtaken. */
  carrierOf(arc: number): number | undefined {
    const { positions } = this.overtaken;
    const slot = this.overtaken.slotFrom(arc >> 1);
    if (slot === positions.length || positions[slot] !== arc >> 1) return undefined;
    return this.#carriers[2 * slot + (arc & 1)];
  }

  #moveOn(): void {
    const { time, arrival } = this.edges;
    const { positions, byDeparture, arrivedBefore } = this.overtaken;
    const { begin, end, strict } = this.pass;
    while (++this.#turn < positions.length) {
      const edge = this.edge = positions[byDeparture[this.#turn]];
      if (edge < begin || edge >= end) continue;
      this.leavesAt = Math.max(this.leavesAt, arrivedBefore[this.#turn]);
      while (!strict && arrival[this.leavesAt] === time[edge]) this.leavesAt++;
      return;
    }
    this.leavesAt = end;
  }
}
