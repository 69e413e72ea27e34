import { type PathOptions, rulesInForce } from "../../../lib/rule_table.ts";
import { resolveOptions, resolveRules, type Rules } from "../../../lib/rules.ts";
import { digest, topicOf } from "../alert_rules/ids.ts";
import { outbreakRulesOf } from "../alert_rules/outbreak_rules.ts";
import { withoutName } from "../alert_rules/rules.ts";
import type { WatchInfo } from "../contract/answers.ts";
import type { StoredWatch } from "../contract/store.ts";

/** The time that a watch does not look behind. */
export function startOf({ since = -Infinity, horizon = -Infinity }: StoredWatch): number {
  return Math.max(since, horizon);
}

/** A watch's rules, with the start that retention has left it. Throws if they are unsound. */
export function rulesOf(watch: StoredWatch): Rules<string> {
  const rules = watch.sources.length === 0 && needsTags(watch)
    ? { sources: [], ...resolveOptions(watch) }
    : resolveRules(watch.sources, watch);
  return { ...rules, since: startOf(watch) };
}

export function needsTags(watch: StoredWatch): boolean {
  return watch.about !== undefined || outbreakRulesOf(watch).length > 0;
}

/** Whether a watch has a topic and no source. */
export function followsCascade({ sources, about }: StoredWatch): boolean {
  return sources.length === 0 && about !== undefined;
}

/** Whether a watch has neither a source nor a topic, and so reaches nobody. */
export function seeksOnlyOutbreaks({ sources, about }: StoredWatch): boolean {
  return sources.length === 0 && about === undefined;
}

/** The watch, starting no earlier than a horizon. */
export function cutAt(watch: StoredWatch, horizon: number): StoredWatch {
  if (startOf(watch) >= horizon) return watch;
  const { heldOnlyBefore: _, ...rest } = watch;
  return { ...rest, horizon };
}

/** Whether two watches ask the same question, whatever alerts they carry. */
export function haveSameRules(a: StoredWatch, b: StoredWatch): boolean {
  return fingerprint(a) === fingerprint(b);
}

/** Stands for all of a watch that a user can edit. Retention does not change it. */
export function versionOf(watch: StoredWatch): string {
  return digest([fingerprint(watch), watch.alerts, watch.title]);
}

/** Whether the trees of one watch can serve the other. */
export function haveSameTrees(a: StoredWatch, b: StoredWatch): boolean {
  return haveSameRules(a, b) && a.horizon === b.horizon && a.heldOnlyBefore === b.heldOnlyBefore;
}

/** The watch with other alerts and another title, which its trees do not depend on. */
export function withAlertsAndTitle(
  watch: StoredWatch,
  { alerts, title }: Pick<StoredWatch, "alerts" | "title">,
): StoredWatch {
  const changed = { ...watch, alerts, title };
  if (alerts === undefined) delete changed.alerts;
  if (title === undefined) delete changed.title;
  return changed;
}

/** The watch without some names in its sources, blocked list, alerts and title, if a source is left. */
export function withoutNames(
  watch: StoredWatch,
  { id, isGone }: { id: string; isGone(name: string): boolean },
): StoredWatch | undefined {
  const [sources, blocked] = [watch.sources, watch.blocked]
    .map((names) => names.filter((name) => !isGone(name)));
  if (sources.length === 0 && watch.sources.length > 0) return undefined;
  const named = (watch.alerts ?? [])
    .flatMap((rule) => "reaches" in rule ? rule.reaches : "outside" in rule ? rule.outside : []);
  const alerts = named.filter(isGone).reduce(withoutName, watch.alerts);
  const losesSource = sources.length < watch.sources.length;
  const topic = losesSource && alerts !== undefined ? { topic: topicOf(id, watch) } : {};
  const words = watch.title?.split(/[\s,;:!?()<>"]+|\.(?!\S)/).filter(Boolean) ?? [];
  const namesGone = words.some((word) => isGone(word) || isGone(word.toLowerCase()));
  const title = namesGone ? undefined : watch.title;
  return withAlertsAndTitle({ ...watch, sources, blocked, ...topic }, { alerts, title });
}

/** A watch that replaces another keeps the topic that an erasure left, if its news is the same. */
export function withTopicOf(old: StoredWatch | undefined, watch: StoredWatch): StoredWatch {
  if (old?.topic === undefined) return watch;
  const newsOf = ({ sources, since, about }: StoredWatch) =>
    JSON.stringify([sources.toSorted(), since, about?.toSorted()]);
  return newsOf(old) === newsOf(watch) ? { ...watch, topic: old.topic } : watch;
}

/** A copy of a watch, as users see it. */
export function infoOf(id: string, { topic: _, ...watch }: StoredWatch): WatchInfo {
  return { id, ...structuredClone(watch), version: versionOf(watch) };
}

function fingerprint(watch: StoredWatch): string {
  const options: PathOptions = watch;
  const rules = rulesInForce(watch).map(({ name }) => [name, [options[name]].flat().toSorted()]);
  return JSON.stringify([watch.sources.toSorted(), rules]);
}
