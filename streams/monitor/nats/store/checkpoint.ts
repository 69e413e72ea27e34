import { FORMAT, fromBytes } from "./format.ts";

/** An event's place: the last message of its request, and how many events follow it there. */
export type EventPlace = readonly [seq: number, fromEnd: number];

/**
 * What a node needs in place of the messages that were purged before it read them. Such a node
 * starts with the horizon already there, so whatever is left of the older events misleads it about
 * nothing. The one thing that it cannot tell is which events repeat an older one.
 */
export interface Checkpoint {
  /** The sequence number of the last message that it covers. */
  readonly seq: number;
  readonly horizon: number;
  /** The events from the horizon on that were taken for repeats of events before it. */
  readonly repeats: readonly EventPlace[];
}

const IN_DESCRIPTION = / ?lightcone-purge:(\{.*\})$/;
// A description may have 4,096 characters.
const MOST_DESCRIBED_REPEATS = 120;

/** The checkpoint that some fields make up, if they do. */
export function checkpointIn(fields: unknown): Checkpoint | undefined {
  const { seq, horizon, repeats } = Object(fields);
  const isSound = Number.isInteger(seq) && Number.isFinite(horizon) && Array.isArray(repeats) &&
    repeats.every((place): boolean => Array.isArray(place));
  return isSound ? { seq, horizon, repeats } : undefined;
}

/** A stream's description with a checkpoint at its end. That can be written when storage is full. */
export function describing(checkpoint: Checkpoint, description = ""): string {
  const repeats = checkpoint.repeats.slice(0, MOST_DESCRIBED_REPEATS);
  const note = JSON.stringify({ format: FORMAT, ...checkpoint, repeats });
  return `${description.replace(IN_DESCRIPTION, "")} lightcone-purge:${note}`.trimStart();
}

/** The checkpoint in a stream's description, if there is one. */
export function describedIn(description = ""): Checkpoint | undefined {
  return checkpointIn(fromBytes(new TextEncoder().encode(IN_DESCRIPTION.exec(description)?.[1])));
}
