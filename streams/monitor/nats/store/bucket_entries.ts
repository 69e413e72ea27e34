import { Buffer } from "node:buffer";
import type { JsMsg } from "../../../deps/nats_jetstream.ts";
import type { StoredRecord, StoredWatch } from "../../contract/store.ts";
import { needsTags, rulesOf } from "../../watches/definitions.ts";
import { type Checkpoint, checkpointIn, type Run } from "./checkpoint.ts";
import { fieldsOf, FIRST_FORMAT, FORMAT, hasOnly, NEWEST_FORMAT, toBytes } from "./format.ts";

// A node of format 1 takes a key without a dot for a watch's, and ignores all others.

/** A key, its value unless it is to be deleted, and perhaps the revision that it must still have. */
export type BucketEntry = readonly [key: string, value: Uint8Array | undefined, revision?: number];

/** Stops the nodes that read only format 1. It looks like a watch, but no watch can have its id. */
export const FENCE: BucketEntry = [encoded("\0format"), toBytes({ format: FORMAT })];

/** Stops the nodes that read up to format 2, which refuse a newer one under any key. */
export const NEWEST_FENCE: BucketEntry = ["_.format", toBytes({ format: NEWEST_FORMAT })];

/** The key of the latest `Checkpoint`. */
export const CHECKPOINT_KEY = "_.checkpoint";

/** What nodes write to learn whether JetStream has room. */
export const PROBE: BucketEntry = ["_.probe", toBytes({ format: FORMAT })];

const FIELDS_OF_FORMAT_1 = [
  ...["sources", "blocked", "since", "until", "strict", "undirected", "horizon"],
];

const FIELDS_OF_FORMAT_2 = [...FIELDS_OF_FORMAT_1, "maxWait", "alerts", "heldOnlyBefore", "topic"];

/** What a message of the bucket says. */
export type BucketContent =
  | { readonly id: string; readonly watch: StoredWatch | undefined }
  | { readonly record: StoredRecord }
  | { readonly checkpoint: Checkpoint | undefined }
  | { readonly gap: Run; readonly isAccepted: boolean }
  | { readonly isFenced: boolean };

/** A watch has the oldest format that can express it, so nodes can be upgraded one by one. */
export function watchEntry(id: string, watch: StoredWatch | undefined): BucketEntry {
  if (watch === undefined) return [encoded(id), undefined];
  return [encoded(id), toBytes({ format: formatOf(watch), watch })];
}

export function formatOf(watch: StoredWatch): number {
  if (needsTags(watch)) return NEWEST_FORMAT;
  if (hasOnly(FIELDS_OF_FORMAT_1, watch)) return FIRST_FORMAT;
  return hasOnly(FIELDS_OF_FORMAT_2, watch) ? FORMAT : NEWEST_FORMAT;
}

export function recordEntry({ kind, key, value, revision }: StoredRecord): BucketEntry {
  const body = value === undefined ? undefined : toBytes({ format: FORMAT, value });
  return [`${kind}.${encoded(key)}`, body, revision];
}

/** Lets all nodes read on past missing messages. An operator may write it, with any value. */
export function gapEntry([first, last]: Run): BucketEntry {
  return [`_.gap.${first}-${last}`, toBytes("accepted")];
}

/** The key that a message of the bucket is stored under. */
export function keyOf({ subject }: { subject: string }): string {
  return subject.split(".").slice(2).join(".");
}

/** What a key and its fields say, if anything. A malformed value counts as a deleted one. */
export function contentOf(key: string, message?: JsMsg): BucketContent | undefined {
  const fields = message && fieldsOf(message);
  if (key === FENCE[0]) return { isFenced: fields !== undefined };
  if (key === CHECKPOINT_KEY) return { checkpoint: savedCheckpointIn(fields) };
  const [, first, last] = /^_\.gap\.(\d+)-(\d+)$/.exec(key) ?? [];
  if (first) return { gap: [Number(first), Number(last)], isAccepted: !!message?.data.length };
  const [, kind, rest] = /^(?:([a-z-]+)\.)?(.*)$/.exec(key)!;
  const name = Buffer.from(rest, "base64url").toString();
  if (encoded(name) !== rest) return undefined;
  if (kind !== undefined) return { record: { kind, key: name, value: fields?.value } };
  const watch = fields?.watch as StoredWatch;
  return { id: name, watch: isSound(watch) ? watch : undefined };
}

// An older node lists no kept messages. But its prune never takes the last one that it had read,
// and a purge that is replayed wrongly does.
function savedCheckpointIn(fields: Record<string, unknown> | undefined): Checkpoint | undefined {
  return checkpointIn({ kept: [[fields?.seq, fields?.seq]], ...fields });
}

// The bucket's keys allow fewer characters than ours do.
function encoded(text: string): string {
  return Buffer.from(text).toString("base64url");
}

function isSound(watch: StoredWatch): boolean {
  try {
    rulesOf(watch);
  } catch {
    return false;
  }
  return Array.isArray(watch.sources) && Array.isArray(watch.blocked) &&
    Array.isArray(watch.alerts ?? []) && Number.isFinite(watch.horizon ?? 0);
}
