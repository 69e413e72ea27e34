import { forClient } from "../monitor/resources/reading.ts";

// Deno does extra work for a request whose signal is looked at, so quick reads never look.
const QUICK_MS = 100;

/** Answers a request, and stops its long reads if the client leaves first. */
export async function whileClientWaits<T>(request: Request, answer: () => Promise<T>): Promise<T> {
  let looksFrom = performance.now() + QUICK_MS;
  try {
    return await forClient(() => performance.now() > looksFrom && request.signal.aborted, answer);
  } finally {
    // Deno also aborts the signal of a request that was answered.
    looksFrom = Infinity;
  }
}
