import { tagsOf } from "../../../lib/tags/tag.ts";
import { type Alert, ERASED } from "../contract/alert.ts";
import { type Erased, redacted } from "./evidence.ts";

/** An alert as it is stored, under its id. */
export interface AlertRecord {
  readonly watch: string;
  readonly topic: string;
  /** Unix microseconds, made to rise with each alert that a node raises. */
  readonly order: number;
  /** The destinations that have taken it. It waits for every other. */
  readonly sent: readonly string[];
  /** Unix milliseconds: when a destination that needs repeats first took it. */
  readonly firedAt?: number;
  /** The loads that it may rest on. Taking one back withdraws it, until it is raised again. */
  readonly loads?: readonly string[];
  /** Left out once strict retention has taken it. The record then only keeps it from recurring. */
  readonly alert?: Alert;
}

/** The record without what has been erased, or the very same one if it has none. */
export function redactedRecord(record: AlertRecord, erased: Erased): AlertRecord | undefined {
  if (record.alert === undefined) return record;
  const alert = redacted(record.alert, erased);
  return alert === record.alert ? record : alert && { ...record, alert };
}

/** The record without its outbreak's tag if that `isGone`, and else the very same one. */
export function withoutTag(record: AlertRecord, isGone: (tag: string) => boolean): AlertRecord {
  const { alert } = record;
  if (alert?.tag === undefined || alert.tag === ERASED || !isGone(alert.tag)) return record;
  return { ...record, alert: { ...alert, tag: ERASED } };
}

/** An estimate, fitted to the heap's growth over 55,000 alerts. */
export function heapBytesOf(record: AlertRecord | undefined): number {
  if (record === undefined) return 0;
  const { tag = "", origins = [], forwarders = [] } = record.alert ?? {};
  let bytes = [...origins, ...forwarders].reduce((sum, name) => sum + 30 + name.length, 500);
  bytes += tag.length + 40 * (record.loads?.length ?? 0);
  for (const { from, to, id = "", tags } of record.alert?.path ?? []) {
    bytes += 120 + from.length + to.length + id.length + (tags ? 60 + tags[0].length : 0);
  }
  return bytes;
}

/** Records are checked, because anyone who may write to a NATS bucket can put anything there. */
export function isSound(value: unknown): value is AlertRecord {
  const { watch, order, sent, alert, loads = [] } = Object(value);
  return typeof watch === "string" && Number.isFinite(order) && Array.isArray(sent) &&
    Array.isArray(loads) &&
    (alert === undefined || (isChain(alert?.path) && hasSoundTexts(alert)));
}

function hasSoundTexts({ tag = "", origins = [], forwarders = [] }: Alert): boolean {
  return [[tag], origins, forwarders]
    .every((texts) => Array.isArray(texts) && texts.every((text) => typeof text === "string"));
}

function isChain(path: unknown): boolean {
  return Array.isArray(path) && path.length > 0 &&
    path.every((edge) =>
      edge?.from && edge.to && edge.id !== null &&
      (edge.tags === undefined || tagsOf(edge).length > 0)
    );
}
