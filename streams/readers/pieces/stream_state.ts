import { Buffer } from "node:buffer";
import type { SavedLog, SavedMail } from "../logs/saved_log.ts";

/** An edge that was given lately. Its key is its id, or else its number among equal edges. */
export type RecentEdge = readonly [
  from: string,
  to: string,
  time: number,
  arrival: number,
  key: string | number,
];

/** All that is kept of a log between its pieces. It is plain JSON, and monitors store it. */
export interface StreamState {
  /** What its sender calls it, unless that was erased. */
  readonly name?: string;
  /** The bytes of the unfinished last line, as Latin-1; `null` if that line is being left out. */
  readonly rest: string | null;
  /** Absent until a line with a date has come. */
  readonly log?: SavedLog;
  /** The line that names the columns of Exchange's log. */
  readonly fields?: string;
  readonly recent: readonly RecentEdge[];
  /** Digests of the latest pieces, oldest first. */
  readonly digests: readonly string[];
  /** When the last piece came, by the machine's clock. */
  readonly heardAt: number;
}

export const NEW_STREAM: StreamState = { rest: "", recent: [], digests: [], heardAt: 0 };

/** The bytes that each part may take. Together they fit a NATS message of the usual 1 MiB. */
export const ROOM = {
  mails: 512 << 10,
  waiting: 192 << 10,
  recent: 64 << 10,
  rest: 64 << 10,
  splits: 32 << 10,
  cutThrough: 32 << 10,
  digests: 16 << 10,
  fields: 8 << 10,
  firstHost: 1 << 10,
  localDomain: 1 << 10,
} as const;

/** Sendmail and OpenSMTPD never log that a mail has left the queue. */
const SETTLED_SECONDS = 24 * 3600;

export function bytesOf(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value ?? null));
}

/** The last items of a list, as many as fit. */
export function lastWithin<Item>(items: readonly Item[], room: number): Item[] {
  return items.slice(items.findLastIndex((item) => (room -= bytesOf(item) + 1) < 0) + 1);
}

/** When the log last told of a mail. */
export function lastHeardOf({ accepted, triedAt = accepted }: SavedMail): number {
  return Math.max(accepted, triedAt);
}

/** Cuts a log down to its room. `forgotten` counts the mails lost that may yet be delivered. */
export function bounded(log: SavedLog): { log: SavedLog; forgotten: number } {
  const { time = 0, splits, cutThrough = [], firstHost, localDomain } = log;
  const byAge = log.mails.toSorted((a, b) => lastHeardOf(a) - lastHeardOf(b));
  const open = byAge.filter((mail) => !isSettled(mail));
  const settled = byAge.filter((mail) =>
    isSettled(mail) && lastHeardOf(mail) > time - SETTLED_SECONDS
  );
  const mails = lastWithin([...settled, ...open], ROOM.mails);
  const kept = {
    ...{ ...log, mails, splits: lastWithin(splits, ROOM.splits) },
    cutThrough: lastWithin(cutThrough.toSorted((a, b) => a.time - b.time), ROOM.cutThrough),
    firstHost: bytesOf(firstHost) > ROOM.firstHost ? undefined : firstHost,
    localDomain: bytesOf(localDomain) > ROOM.localDomain ? null : localDomain,
  };
  return { log: kept, forgotten: Math.max(0, open.length - mails.length) };
}

/** Whether it was tried and never put off, so that more deliveries are unlikely. */
function isSettled({ triedAt, wasDeferred }: SavedMail): boolean {
  return triedAt !== undefined && !wasDeferred;
}
