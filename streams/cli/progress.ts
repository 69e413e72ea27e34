import type { ReadProgress } from "../readers/options.ts";
import { showStatus } from "./output/terminal.ts";

// Short work is over before a progress line would be of use.
const FIRST_MS = 500;
const EVERY_MS = 100;

/** Offers a progress line. `line` is called only when one is due, with the seconds so far. */
type Show = (line: (seconds: number) => string) => void;

/** Runs work, and shows the lines that it offers if it lasts and standard error is a terminal. */
export async function withStatus<Result>(work: (show: Show) => Promise<Result>): Promise<Result> {
  const began = Date.now();
  let due = began + FIRST_MS;
  try {
    return await work((line) => {
      if (Date.now() < due) return;
      due = Date.now() + EVERY_MS;
      showStatus(line((Date.now() - began) / 1000));
    });
  } finally {
    showStatus("");
  }
}

/** Runs a load, and shows how far it has come. */
export function withProgress<Result>(
  load: (onProgress: (progress: ReadProgress) => void) => Promise<Result>,
): Promise<Result> {
  return withStatus((show) => load((progress) => show(() => readingLine(progress))));
}

function readingLine({ bytes, totalBytes, edges }: ReadProgress): string {
  const share = totalBytes
    ? `${Math.floor(100 * bytes / totalBytes)}%`
    : `${(bytes / 1e6).toFixed(1)} MB`;
  return `Reading: ${share}, ${edges.toLocaleString("en-US")} edges`;
}
