import { setImmediate } from "node:timers";

/** How many events or rows long work handles between looks at the clock. */
export const CHUNK = 4096;

/** How long such work may keep other requests waiting, in milliseconds. */
export const SLICE_MS = 8;

/** Resolves after the requests that are ready now have had their turn. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Runs long work that yields between chunks, a slice at a time. */
export async function inSlices<T>(work: Generator<void, T>): Promise<T> {
  for (let deadline = performance.now() + SLICE_MS;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() < deadline) continue;
    await nextTurn();
    deadline = performance.now() + SLICE_MS;
  }
}
