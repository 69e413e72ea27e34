// @ts-check

import { RULES } from "../api.js";
import { tagsText } from "../news/tags.js";
import { counted, exactDuration, listed } from "../wording.js";

/** @import { WatchInfo } from "../../../monitor/contract/answers.ts" */
/** @import { AlertRule } from "../../../monitor/contract/store.ts" */
/** @import { Clock } from "../clock.js" */

const NO_TAGS = "This monitor keeps no subjects, attachments or links, so it knows no topics. " +
  "Choose to keep them when you load a file.";

/** @type {(watch: Pick<WatchInfo, "id" | "title">) => string} */
export const titleOf = ({ id, title = id }) => title;

/** @type {(watch: WatchInfo) => boolean} With neither a source nor a topic, it reaches nobody. */
export const seeksOnlyOutbreaks = ({ sources, about }) => sources.length === 0 && !about;

/**
 * A phrase for each rule that is in force.
 * @param {WatchInfo & { maxHops?: number }} watch
 * @param {Clock} clock
 */
export function rulePhrases(watch, clock) {
  return RULES.flatMap(({ name, kind, page: { says, otherwise } }) => {
    const value = watch[name] ?? false;
    if (value === false || (Array.isArray(value) && value.length === 0)) return otherwise ?? [];
    const words = {
      time: () => clock.time(Number(value)) + clock.zone,
      duration: () => exactDuration(Number(value)),
      count: () => counted(Number(value), "hop"),
      switch: () => "",
      names: () => listed([value].flat().map(String), "and"),
      texts: () => tagsText([value].flat().map(String)),
    };
    return says.replace("{}", words[kind]);
  });
}

/**
 * When an alert rule is met: "the news reaches ann within 2 hops".
 * @param {AlertRule} rule
 */
export function alertPhrase(rule) {
  if ("forwarders" in rule) {
    const but = rule.ignore ? ` (not ${listed(rule.ignore, "or")})` : "";
    const span = exactDuration(Number(rule.within));
    return `${counted(rule.forwarders)} pass on the same thing within ${span}${but}`;
  }
  const whom = "count" in rule
    ? `${counted(rule.count)} in all`
    : "reaches" in rule
    ? listed(rule.reaches, "or")
    : `anyone outside ${listed(rule.outside, "and")}`;
  const limit = rule.maxHops === undefined ? "" : ` within ${counted(rule.maxHops, "hop")}`;
  return `the news reaches ${whom}${limit}`;
}

/**
 * What an edit added to a watch, and what it removed.
 * @param {[before: WatchInfo, after: WatchInfo]} versions
 * @param {Clock} clock
 */
export function differences(versions, clock) {
  const [before, after] = versions.map((watch) =>
    new Set([
      ...watch.title === undefined ? [] : [`the title “${watch.title}”`],
      ...watch.sources.map((source) => `the source ${source}`),
      ...watch.blocked.map((name) => `${name} blocked`),
      ...rulePhrases({ ...watch, blocked: [] }, clock),
      ...watch.alerts?.map((rule) => `an alert when ${alertPhrase(rule)}`) ?? [],
    ])
  );
  return [
    ...[...after.difference(before)].map((phrase) => `Added: ${phrase}`),
    ...[...before.difference(after)].map((phrase) => `Removed: ${phrase}`),
  ];
}

/**
 * A message of the monitor, with the form's labels for its fields. What it quotes of the user's own
 * text stays.
 * @param {string} message
 */
export function plainly(message) {
  const labels = new Map([
    ...RULES.map(({ name, page }) => /** @type {[string, string]} */ ([name, page.label])),
    ...Object.entries({ sources: "Sources", title: "Title", alerts: "Alerts", ignore: "Ignore" }),
    ...Object.entries({ reaches: "Names", outside: "Names", within: "Within", asOf: "Rewind" }),
  ]);
  if (message.startsWith("This monitor keeps no tags")) return NO_TAGS;
  return message.replace(
    /"((?:[^"\\]|\\.)*)"|“[^”]*”|\bedges\b|\bvertices\b/g,
    (found, /** @type {string | undefined} */ quoted) => {
      if (quoted !== undefined) return labels.has(quoted) ? `“${labels.get(quoted)}”` : found;
      return found === "edges" ? "messages" : found === "vertices" ? "names" : found;
    },
  );
}
