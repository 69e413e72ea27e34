import type { ReadProgress } from "../readers/options.ts";
import { showStatus } from "./output/terminal.ts";

// A short load is over before a progress line would be of use.
const FIRST_MS = 500;
const EVERY_MS = 100;

/** Runs a load, and shows how far it has come if it lasts and standard error is a terminal. */
export async function withProgress<Result>(
  load: (onProgress: (progress: ReadProgress) => void) => Promise<Result>,
): Promise<Result> {
  let due = Date.now() + FIRST_MS;
  try {
    return await load(({ bytes, totalBytes, edges }) => {
      if (Date.now() < due) return;
      due = Date.now() + EVERY_MS;
      const share = totalBytes
        ? `${Math.floor(100 * bytes / totalBytes)}%`
        : `${(bytes / 1e6).toFixed(1)} MB`;
      showStatus(`Reading: ${share}, ${edges.toLocaleString("en-US")} edges`);
    });
  } finally {
    showStatus("");
  }
}
