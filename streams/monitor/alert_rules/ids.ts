import { createHash } from "node:crypto";
import type { Alert } from "../contract/alert.ts";
import type { StoredWatch } from "../contract/store.ts";
import type { Reason } from "./rule_matcher.ts";

// Stored alerts and their receivers know these hashes, so what goes into them cannot change.

/**
 * Stands for the news that a watch follows: who had it, from when, and what about. A watch that is replaced
 * keeps its alerts as long as this stays the same, so blocking a vertex raises nothing again.
 */
export function topicOf(id: string, { sources, since, about, topic }: StoredWatch): string {
  return topic ?? digest([id, sources.toSorted(), since, ...about ? [about.toSorted()] : []]);
}

/**
 * The ids of the alerts that one vertex raises at once. Rules of one kind are told apart by their
 * place among those that the vertex meets, so that editing, moving or removing one renames nothing.
 */
export function idsOf(topic: string, vertex: string, reasons: readonly Reason[]): string[] {
  const keys = reasons.map(({ rule, maxHops, count }) =>
    JSON.stringify([rule, maxHops, count ?? vertex])
  );
  return keys.map((key, i) =>
    digest([topic, key, keys.slice(0, i).filter((k) => k === key).length])
  );
}

/**
 * The id of a tag's outbreak, or without a tag that of the rule's limit. A rule is known by its
 * `place` among the outbreak rules, so that tuning its numbers renames nothing.
 */
export function outbreakId(topic: string, place: number, tag?: string): string {
  return digest([topic, "forwarders", place, tag]);
}

/** Stands for the message that set an alert off. It is not stored, since it hashes a name. */
export function groupOf({ path }: Alert): string {
  const { from, time, id } = path[path.length - 1];
  return digest([from, id ?? time]);
}

export function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 32);
}
