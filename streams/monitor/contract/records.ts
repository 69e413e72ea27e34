import type { StoredRecord } from "./store.ts";

// The kinds of record that a monitor keeps in its store. They are part of the stored format.

/** A raised alert and how far its delivery has got, by its id. */
export const ALERT = "alert";
/** A connector's checkpoint, such as how far a followed file has been read. */
export const FOLLOW = "follow";
/** That an alert has been dealt with, by the alert's id. */
export const HANDLED = "handled";
/** A file that was loaded, by the id that its events carry. */
export const LOAD = "load";
/** The ids of loads that were taken back together, under a random key. Ids say nothing of a file. */
export const TAKEN_BACK = "taken-back";
/** What is kept of a log between its pieces. It holds names, so erasure and retention rewrite it. */
export const STREAM = "stream";
/** The key is the tombstone of an erased name or a deleted id. */
export const TOMBSTONE = "tombstone";

export function recordsOf(
  kind: string,
  entries: readonly (readonly [key: string, value: unknown])[],
): StoredRecord[] {
  return entries.map(([key, value]) => ({ kind, key, value }));
}
