// @ts-check

import { h } from "../preact.js";

/** @typedef {{ value: string, set: (text: string) => void, placeholder?: string, title?: string }} Props */
/** @typedef {{ currentTarget: { value: string } }} Typing */

/**
 * @param {string} label
 * @param {Props & { isCount?: boolean }} props A count is a whole number from 1.
 */
export function textField(label, { set, isCount, ...props }) {
  const onInput = (/** @type {Typing} */ event) => set(event.currentTarget.value);
  const count = isCount ? { type: /** @type {const} */ ("number"), min: 1 } : {};
  return h("label", {}, label, h("input", { ...props, ...count, onInput }));
}

/**
 * @param {string} label
 * @param {Props & { choices: Record<string, string> }} props
 */
export function choiceField(label, { value, set, choices }) {
  const onChange = (/** @type {Typing} */ event) => set(event.currentTarget.value);
  const options = Object.entries(choices).map(([value, text]) => h("option", { value }, text));
  return h("label", {}, label, h("select", { value, onChange }, options));
}
