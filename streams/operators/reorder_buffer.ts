import type { EdgeInput } from "../../lib/edge.ts";
import { TinyQueue } from "../deps/tinyqueue.ts";
import type { Watermark } from "./watermark.ts";

interface Held<E> {
  readonly edge: E;
  readonly arrival: number;
  readonly ordinal: number;
}

/** Holds edges and lets them out in order of arrival. Only what has left makes an edge late. */
export class ReorderBuffer<E extends EdgeInput> {
  readonly #held = new TinyQueue<Held<E>>(
    [],
    (a, b) => a.arrival - b.arrival || a.ordinal - b.ordinal,
  );
  #ordinal = 0;
  #released = -Infinity;
  #watermark = -Infinity;

  constructor(private readonly emit: (item: E | Watermark) => void) {}

  get size(): number {
    return this.#held.length;
  }

  /** The time that the output has got to. */
  get frontier(): number {
    return Math.max(this.#released, this.#watermark);
  }

  /** Holds an edge, unless the output has passed its arrival. */
  hold(edge: E, arrival: number): boolean {
    if (arrival < this.#released || arrival <= this.#watermark) return false;
    this.#held.push({ edge, arrival, ordinal: this.#ordinal++ });
    return true;
  }

  /** Lets the earliest edge out. */
  releaseOne(): void {
    const { edge, arrival } = this.#held.pop()!;
    this.#released = arrival;
    this.emit(edge);
  }

  /** Lets out every edge that arrives by a time. */
  releaseThrough(time: number): void {
    while (this.size > 0 && this.#held.peek()!.arrival <= time) this.releaseOne();
  }

  /** Promises that nothing more comes at or before a time, if that is news. */
  mark(watermark: number): void {
    if (watermark <= this.#watermark) return;
    this.#watermark = watermark;
    this.emit({ watermark });
  }
}
