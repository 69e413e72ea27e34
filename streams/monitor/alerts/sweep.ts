import type { Edit } from "./alert_book.ts";
import { type AlertRecord, redactedRecord, withoutTag } from "./alert_record.ts";
import { type Erased, withoutSubjects } from "./evidence.ts";

/** What decides whether a stored alert is still wanted. */
export interface SweepRules {
  /** Under strict retention, the time before which nothing stays. */
  readonly horizon: number;
  /** Under any retention, the time before which no subject stays. */
  readonly subjectsFrom: number;
  /** Given if something may have been erased since the last sweep. */
  readonly erased?: Erased;
  /** Whether a held event that arrives from a time on has a tag. */
  holdsTag(tag: string, from: number): boolean;
  owns(record: AlertRecord): boolean;
  isDelivered(record: AlertRecord): boolean;
  /** Whether its watch is gone, or follows other news. */
  isOrphan(record: AlertRecord): boolean;
  /** Whether it rested on a load that was taken back. */
  isWithdrawn(record: AlertRecord): boolean;
  /** Whether its watch may still call for it, and so would raise it again. */
  mayRecur(id: string, record: AlertRecord): boolean;
}

const RECORDS_BETWEEN_LOOKS = 256;

/** Finds the records to drop, to strip of their evidence or to redact. It runs in slices. */
export function* sweep(
  records: ReadonlyMap<string, AlertRecord>,
  rules: SweepRules,
): Generator<void, Edit[]> {
  const edits: Edit[] = [];
  let seen = 0;
  for (const [id, record] of records) {
    if (++seen % RECORDS_BETWEEN_LOOKS === 0) yield;
    if (!rules.owns(record) || swept(id, record, rules) === record) continue;
    edits.push([id, (old) => old && swept(id, old, rules)]);
  }
  return edits;
}

function swept(id: string, record: AlertRecord, rules: SweepRules): AlertRecord | undefined {
  const { alert, ...bare } = record;
  if (alert === undefined || rules.isWithdrawn(record)) {
    if (rules.isOrphan(record) || !rules.mayRecur(id, record)) return undefined;
  }
  if (alert === undefined) return record;
  if (rules.isDelivered(record)) {
    if (rules.isOrphan(record)) return undefined;
    const [{ time, arrival = time }] = alert.path;
    if (arrival < rules.horizon) return bare;
  }
  const left = withoutSubjects(alert, rules.subjectsFrom);
  // An alert that has yet to be sent would say nothing without its tag, so only erasure takes that.
  const isGone = (tag: string) =>
    rules.isDelivered(record)
      ? !rules.holdsTag(tag, rules.subjectsFrom)
      : rules.erased !== undefined && !rules.holdsTag(tag, -Infinity);
  const kept = withoutTag(left === alert ? record : { ...record, alert: left }, isGone);
  return rules.erased === undefined ? kept : redactedRecord(kept, rules.erased);
}
