// @ts-check

import { focusOn } from "../dom.js";
import { button, removeButton } from "../elements.js";
import { NameList, readNames } from "../fields/name_list.js";
import { choiceField, textField } from "../fields/plain.js";
import { h } from "../preact.js";

/** @import { AlertRule } from "../../../monitor/contract/store.ts" */
/** @typedef {ReturnType<typeof alertDraft>} AlertDraft */
/** @template Value @typedef {{ value: Value, set: (value: Value) => void }} Bound */

const KINDS = { reaches: "any of these", outside: "anyone but these", count: "this many" };
const MEANING = "or patterns, such as *@press.example";

/**
 * A rule as its row holds it.
 * @param {AlertRule} rule
 */
export function alertDraft(rule = { reaches: [] }) {
  const names = "reaches" in rule ? rule.reaches : "outside" in rule ? rule.outside : [];
  return {
    kind: Object.keys(KINDS).find((kind) => kind in rule) ?? "",
    patterns: { names, typed: "" },
    count: "count" in rule ? String(rule.count) : "",
    maxHops: String(rule.maxHops ?? ""),
  };
}

/**
 * @param {AlertDraft} draft
 * @returns {AlertRule[]} None for a row that was left as it was added.
 */
export function readAlert({ kind, patterns, count, maxHops: hops }) {
  const [names, maxHops] = [readNames(patterns), Number(hops) || undefined];
  if (kind === "count") return [{ count: Number(count), maxHops }];
  if (kind === "outside") return [{ outside: names, maxHops }];
  return names.length === 0 ? [] : [{ reaches: names, maxHops }];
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
      set: (value) => set(drafts.with(i, { ...draft, [key]: value })),
    });
    return h(
      "div",
      { class: "removable alert-rule" },
      choiceField("Alert on reaching", { ...bound("kind"), choices: KINDS }),
      draft.kind === "count"
        ? textField("How many", { ...bound("count"), isCount: true })
        : h(NameList, { ...bound("patterns"), label: "Names", meaning: MEANING }),
      textField("Within hops", { ...bound("maxHops"), isCount: true, placeholder: "any" }),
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
