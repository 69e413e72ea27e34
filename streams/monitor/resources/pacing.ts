import { clearInterval, setInterval } from "node:timers";
import { setImmediate as immediate, setTimeout as delay } from "node:timers/promises";

/** How many events or rows long work handles between looks at the clock. */
export const CHUNK = 4096;

/** How long such work may keep other requests waiting, in milliseconds. */
export const SLICE_MS = 8;

/** Resolves in the event loop's next turn. That is soon, but may be before new requests are read. */
export function nextTurn(): Promise<void> {
  return immediate();
}

/**
 * Resolves after the requests that are waiting have been read. This takes a timer: Deno runs up to
 * 61 turns of `setImmediate` before it looks at its sockets. A signal cuts it short.
 */
export function pause(milliseconds = 1, signal?: AbortSignal): Promise<void> {
  return delay(Math.max(1, milliseconds), undefined, { signal }).catch(() => {});
}

/** Calls `tick` at intervals, without keeping the process alive, and gives the way to stop. */
export function every(milliseconds: number, tick: () => unknown): () => void {
  const timer = setInterval(tick, milliseconds).unref();
  return () => clearInterval(timer);
}

/** Cuts long work into slices, with a pause after each. */
export class Pacer {
  #deadline = performance.now() + SLICE_MS;

  get isDue(): boolean {
    return performance.now() >= this.#deadline;
  }

  async pauseIfDue(): Promise<void> {
    if (!this.isDue) return;
    await pause();
    this.#deadline = performance.now() + SLICE_MS;
  }
}

/** Runs long work that yields between chunks, a slice at a time. */
export async function inSlices<T>(work: Generator<void, T>): Promise<T> {
  for (const pacer = new Pacer();;) {
    const step = work.next();
    if (step.done) return step.value;
    if (pacer.isDue) await pacer.pauseIfDue();
  }
}
