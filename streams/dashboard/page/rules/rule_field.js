// @ts-check

import { remark } from "../elements.js";
import { durationField, readDuration } from "../fields/duration_field.js";
import { NameList, readNames, TOPICS } from "../fields/name_list.js";
import { textField } from "../fields/plain.js";
import { readTime, timeField } from "../fields/time_field.js";
import { h } from "../preact.js";
import { exactDuration } from "../wording.js";

/** @import { Rule } from "../../../../lib/rule_table.ts" */

/**
 * What the user did to one field. A field without an edit shows what the watch has now.
 * @typedef {object} Edit
 * @property {import("../fields/name_list.js").NamesDraft & { held: readonly string[] }} [list]
 * @property {import("../fields/time_field.js").TimeDraft} [time]
 * @property {boolean} [isOn]
 * @property {string} [text]
 */

/**
 * The field for a row of the table of rules, and how to read its value as a watch takes it.
 * @param {{ name: string, kind: Rule["kind"], page: { label: string, hint?: string } }} rule
 * @param {{ held: unknown, edit?: Edit, set: (edit: Edit) => void, clock: import("../clock.js").Clock }} state
 * @returns {{ field: import("../preact.js").Children, read: () => unknown }}
 */
export function ruleField(
  { name, kind, page: { label, hint = "" } },
  { held, edit = {}, set, clock },
) {
  if (kind === "names" || kind === "texts") {
    const names = Array.isArray(held) ? held : [];
    const value = followed(edit.list, names);
    const props = { id: name, label, meaning: hint, value, ...kind === "texts" && TOPICS };
    const field = h(NameList, { ...props, set: (list) => set({ list: { ...list, held: names } }) });
    const entered = readNames(value);
    return { field, read: () => entered.length === 0 ? undefined : entered };
  }
  if (kind === "switch") {
    const checked = edit.isOn ?? held === true;
    const box = h("input", { type: "checkbox", checked, onChange: () => set({ isOn: !checked }) });
    const field = h("label", { class: "check" }, box, ` ${label} `, remark(hint));
    return { field, read: () => checked };
  }
  const number = typeof held === "number" ? held : undefined;
  if (kind === "time") {
    const value = edit.time ?? number;
    const isEnd = name === "until";
    const field = timeField(label, { value, set: (time) => set({ time }), clock, isEnd });
    return { field, read: () => readTime(value, clock, isEnd) };
  }
  const isCount = kind === "count";
  const value = edit.text ??
    (number === undefined ? "" : (isCount ? String : exactDuration)(number));
  const props = { value, set: (/** @type {string} */ text) => set({ text }), placeholder: hint };
  return isCount
    ? { field: textField(label, { ...props, isCount }), read: () => Number(value) || undefined }
    : { field: durationField(label, props), read: () => readDuration(value) };
}

/**
 * Takes in the names that changed since the edit, which Apply would otherwise put back.
 * @param {Edit["list"]} list
 * @param {readonly string[]} held
 */
function followed(list, held) {
  if (list === undefined) return { names: held, typed: "" };
  const [had, has] = [new Set(list.held), new Set(held)];
  const kept = list.names.filter((name) => has.has(name) || !had.has(name));
  const added = held.filter((name) => !had.has(name));
  return { names: [...new Set([...kept, ...added])], typed: list.typed };
}
