import type { EdgeInput } from "../edge.ts";

/** Holds a caller to the promise of `forgetAfter`, by the stream's own time. */
export class Horizon {
  /** The newest arrival. What is found now can be traced until this time is past. */
  now = -Infinity;
  // It lags behind `now` until the results that an edge set free have been handed out.
  #passed = -Infinity;

  constructor(private readonly forgetAfter: number) {}

  /** Throws for an edge that left too long ago. It rounds as `isPast` does. */
  check({ time, arrival = time }: EdgeInput, ordinal: number): void {
    if (time + this.forgetAfter >= arrival) return;
    throw new RangeError(
      `Cannot accept edge ${ordinal}: it leaves at ${time} and arrives at ${arrival}, which takes ` +
        `longer than "forgetAfter" (${this.forgetAfter}). Raise that, or leave such edges out with "where"`,
    );
  }

  see({ time, arrival = time }: EdgeInput): void {
    this.now = arrival;
  }

  /** Lets the newest arrival count. */
  advance(): void {
    this.#passed = this.now;
  }

  /** Whether every edge still to come leaves after a time. */
  isPast(time: number): boolean {
    return time + this.forgetAfter < this.#passed;
  }

  /** Throws if it is too late to trace a result. */
  checkTraceable(foundAt: number): void {
    if (!this.isPast(foundAt)) return;
    throw new RangeError(
      `Cannot build the path: it was found at ${foundAt}, and the stream has moved on to ` +
        `${this.#passed}, by more than "forgetAfter" (${this.forgetAfter}). Call path() sooner, or raise that`,
    );
  }
}
