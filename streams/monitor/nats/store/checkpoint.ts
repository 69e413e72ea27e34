import { bisect } from "../../../../lib/collections/arrays.ts";
import { FORMAT, fromBytes } from "./format.ts";

/** An event's place: the last message of its request, and how many events follow it there. */
export type EventPlace = readonly [seq: number, fromEnd: number];

/** Messages that follow each other, by the sequence numbers of the first and the last. */
export type Run = readonly [first: number, last: number];

/**
 * What a node needs in place of the messages that were pruned before it read them. Such a node
 * starts with the horizon already there, so whatever is left of the older events misleads it about
 * nothing. The one thing that it cannot tell is which events repeat an older one.
 */
export interface Checkpoint {
  /** The sequence number of the last message that it covers. */
  readonly seq: number;
  readonly horizon: number;
  /** The events from the horizon on that were taken for repeats of events before it. */
  readonly repeats: readonly EventPlace[];
  /** The messages with events from the horizon on, in order. No prune explains a gap in them. */
  readonly kept: readonly Run[];
}

const IN_DESCRIPTION = / ?lightcone-purge:(\{.*\})$/;
// A description may have 4,096 characters.
const MOST_DESCRIBED_REPEATS = 120;
const MOST_DESCRIBED_RUNS = 30;

/** The checkpoint that some fields make up, if they do. Older nodes write no `kept`. */
export function checkpointIn(fields: unknown): Checkpoint | undefined {
  const { seq, horizon, repeats, kept = [] } = Object(fields);
  const isSound = Number.isInteger(seq) && Number.isFinite(horizon) &&
    [repeats, kept].every((pairs): boolean => Array.isArray(pairs) && pairs.every(Array.isArray));
  return isSound ? { seq, horizon, repeats, kept } : undefined;
}

/** The first message from `from` on that a checkpoint does not allow to be missing. */
export function firstNeeded({ seq, kept }: Checkpoint, from: number): number {
  const run = kept[bisect(0, kept.length, (i) => kept[i][1] >= from)];
  return Math.max(from, run?.[0] ?? seq + 1);
}

/** No more runs than there is room for, in their order. The shortest are left out. */
export function longestOf(runs: readonly Run[], most: number): Run[] {
  const longest = runs.toSorted((a, b) => (b[1] - b[0]) - (a[1] - a[0])).slice(0, most);
  return longest.sort((a, b) => a[0] - b[0]);
}

/** A stream's description with a checkpoint at its end. That can be written when storage is full. */
export function describing(checkpoint: Checkpoint, description = ""): string {
  const repeats = checkpoint.repeats.slice(0, MOST_DESCRIBED_REPEATS);
  const kept = longestOf(checkpoint.kept, MOST_DESCRIBED_RUNS);
  const note = JSON.stringify({ format: FORMAT, ...checkpoint, repeats, kept });
  return `${description.replace(IN_DESCRIPTION, "")} lightcone-purge:${note}`.trimStart();
}

/** The checkpoint in a stream's description, if there is one. */
export function describedIn(description = ""): Checkpoint | undefined {
  return checkpointIn(fromBytes(new TextEncoder().encode(IN_DESCRIPTION.exec(description)?.[1])));
}
