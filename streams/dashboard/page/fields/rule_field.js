// @ts-check

import { make } from "../dom.js";
import { exactDuration } from "../wording.js";
import { NameList } from "./name_list.js";
import { TimeField } from "./time_field.js";

/** @import { Clock } from "../clock.js" */

/**
 * @typedef {object} RuleField
 * @property {HTMLElement} element
 * @property {() => unknown} read Its value, as a watch takes it.
 * @property {(value: unknown, clock: Clock) => void} show
 * @property {TimeField} [time]
 * @property {NameList} [list]
 */

/**
 * The field for a row of the table of rules.
 * @param {import("../../../../lib/rule_table.ts").Rule} rule
 * @returns {RuleField}
 */
export function fieldFor({ kind, page: { label, hint = "" } }) {
  if (kind === "names" || kind === "texts") {
    const list = new NameList(label, hint);
    const show = (/** @type {unknown} */ names) => list.names = Array.isArray(names) ? names : [];
    return { element: list.element, list, read: () => list.names, show };
  }
  if (kind === "switch") {
    const box = make("input", { type: "checkbox" });
    const meaning = make("span", { className: "hint" }, hint);
    const element = make("label", { className: "check" }, box, ` ${label} `, meaning);
    return { element, read: () => box.checked, show: (isOn) => box.checked = isOn === true };
  }
  const input = make("input", { placeholder: hint });
  const element = make("label", {}, `${label} `, input);
  if (kind === "time") {
    const time = new TimeField(input);
    return {
      element,
      time,
      read: () => time.time,
      show: (at, clock) => time.show(typeof at === "number" ? at : undefined, clock),
    };
  }
  if (kind === "count") Object.assign(input, { type: "number", min: "1" });
  const write = kind === "count" ? String : exactDuration;
  return {
    element,
    read: () => (kind === "count" ? input.valueAsNumber : input.value.trim()) || undefined,
    show: (value) => input.value = typeof value === "number" ? write(value) : "",
  };
}
