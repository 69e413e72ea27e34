// @ts-check

import { focusOn } from "../dom.js";
import { button, removeButton } from "../elements.js";
import { durationField, readDuration } from "../fields/duration_field.js";
import { NameList, readNames, TOPICS } from "../fields/name_list.js";
import { choiceField, textField } from "../fields/plain.js";
import { h } from "../preact.js";
import { exactDuration } from "../wording.js";

/** @import { AlertRule } from "../../../monitor/contract/store.ts" */
/** @typedef {ReturnType<typeof alertDraft>} AlertDraft */
/** @typedef {{ drafts: AlertDraft[], held: readonly AlertRule[] }} AlertEdit */
/** @template Value @typedef {{ value: Value, set: (value: Value) => void }} Bound */

const KINDS = {
  reaches: "reaching any of these",
  outside: "reaching anyone but these",
  count: "reaching this many",
  forwarders: "an outbreak",
};
const MEANING = "or patterns, such as *@press.example";

/**
 * A rule as its row holds it. Until the row is edited, `untouched` is the rule's JSON.
 * @param {AlertRule} rule
 */
export function alertDraft(rule = { reaches: [] }) {
  const names = "reaches" in rule ? rule.reaches : "outside" in rule ? rule.outside : [];
  const outbreak = "forwarders" in rule ? rule : { forwarders: 4, within: 3600, ignore: [] };
  return {
    kind: Object.keys(KINDS).find((kind) => kind in rule) ?? "",
    patterns: { names, typed: "" },
    count: "count" in rule ? String(rule.count) : "",
    maxHops: String(rule.maxHops ?? ""),
    forwarders: String(outbreak.forwarders),
    within: exactDuration(Number(outbreak.within)),
    ignore: { names: outbreak.ignore ?? [], typed: "" },
    untouched: JSON.stringify(rule),
  };
}

/**
 * The rows, with the rules that others added or removed since the edit.
 * @param {AlertEdit | undefined} edit
 * @param {readonly AlertRule[]} held
 */
export function followedAlerts(edit, held) {
  const [had, has] = [edit?.held ?? [], held]
    .map((rules) => new Set(rules.map((rule) => JSON.stringify(rule))));
  const kept = edit?.drafts.filter(({ untouched }) => has.has(untouched) || !had.has(untouched));
  const added = held.map(alertDraft).filter(({ untouched }) => !had.has(untouched));
  return [...kept ?? [], ...added];
}

/**
 * @param {AlertDraft} draft
 * @returns {AlertRule[]} None for a row that was left as it was added.
 */
export function readAlert(draft) {
  const [names, maxHops] = [readNames(draft.patterns), Number(draft.maxHops) || undefined];
  if (draft.kind === "reaches") return names.length === 0 ? [] : [{ reaches: names, maxHops }];
  if (draft.kind === "outside") {
    if (names.length > 0) return [{ outside: names, maxHops }];
    throw new Error("Say who may hear it without an alert, such as *@example.com.");
  }
  const count = Number(draft.kind === "count" ? draft.count : draft.forwarders);
  if (count === 0) throw new Error("Say how many it takes to raise the alert.");
  if (draft.kind === "count") return [{ count, maxHops }];
  const ignore = readNames(draft.ignore);
  const within = readDuration(draft.within);
  return [{ forwarders: count, within, ignore: ignore.length === 0 ? undefined : ignore }];
}

/**
 * The fields for a watch's alert rules, a row for each.
 * @param {Bound<AlertDraft[]>} props
 */
export function AlertRules({ value: drafts, set }) {
  const rows = drafts.map((draft, i) => {
    /** @type {<Key extends keyof AlertDraft>(key: Key) => Bound<AlertDraft[Key]>} */
    const bound = (key) => ({
      value: draft[key],
      set: (value) => set(drafts.with(i, { ...draft, [key]: value, untouched: "" })),
    });
    const fields = draft.kind === "forwarders"
      ? [
        textField("Passed on by", { ...bound("forwarders"), isCount: true }),
        durationField("Within", { ...bound("within"), placeholder: "1h" }),
        h(NameList, { ...bound("ignore"), ...TOPICS, label: "Ignore", meaning: "optional" }),
      ]
      : [
        draft.kind === "count"
          ? textField("How many", { ...bound("count"), isCount: true })
          : h(NameList, { ...bound("patterns"), label: "Names", meaning: MEANING }),
        textField("Within hops", { ...bound("maxHops"), isCount: true, placeholder: "any" }),
      ];
    return h(
      "div",
      { class: "alert-rule" },
      h("div", {}, choiceField("Alert on", { ...bound("kind"), choices: KINDS }), fields),
      removeButton("Remove this alert", () => {
        set(drafts.toSpliced(i, 1));
        focusOn("#add-alert");
      }),
    );
  });
  const add = () => {
    set([...drafts, alertDraft()]);
    focusOn("#alert-rules > :last-child input");
  };
  return [
    h("div", { id: "alert-rules" }, rows),
    button({ id: "add-alert", class: "link", onClick: add }, "Add an alert"),
  ];
}
