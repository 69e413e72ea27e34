// @ts-check

import { h, useId } from "../preact.js";

/** @typedef {{ value: string, set: (text: string) => void, placeholder?: string, title?: string }} Props */
/** @typedef {{ currentTarget: { value: string } }} Typing */

/**
 * @param {string} label
 * @param {Props & { isCount?: boolean, maxLength?: number, "aria-describedby"?: string }} props A count is a whole number from 1.
 */
export function textField(label, { set, isCount, ...props }) {
  const onInput = (/** @type {Typing} */ event) => set(event.currentTarget.value);
  const count = isCount ? { type: /** @type {const} */ ("number"), min: 1 } : {};
  return h("label", {}, label, h("input", { ...props, ...count, onInput }));
}

/**
 * A text field that says below it how its text is understood.
 * @param {string} label
 * @param {Props} props
 * @param {() => string} understand Throws if the text is not understood.
 */
export function echoingField(label, props, understand) {
  return h(Echoing, { label, props, understand });
}

/** @param {{ label: string, props: Props, understand: () => string }} props */
function Echoing({ label, props, understand }) {
  const id = useId();
  let echo = "Not understood yet";
  try {
    echo = understand();
  } catch {
    // It may be half typed. Sending the form says what is wrong.
  }
  const field = textField(label, { ...props, "aria-describedby": id });
  return h("div", {}, field, h("span", { id, class: "hint echo" }, echo));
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
