import { setTimeout as sleep } from "node:timers/promises";
import { MonitorError } from "../contract/monitor_error.ts";

const RETRY_MS = 1000;

/** Repeats a write for as long as the store is unavailable. On `stop` it gives the last refusal. */
export async function onceStorable<T>(write: () => Promise<T>, stop: AbortSignal): Promise<T> {
  while (true) {
    try {
      return await write();
    } catch (error) {
      if (!(error instanceof MonitorError && error.code === "unavailable")) throw error;
      await sleep(RETRY_MS, undefined, { signal: stop }).catch(() => Promise.reject(error));
    }
  }
}
