// @ts-check

import { h, useLayoutEffect, useRef } from "./preact.js";

/** @import { Preact } from "../../deps/preact.ts" */
/** @import { Children } from "./preact.js" */

/** @type {(name: string) => Children} A user's name, kept from reordering the text around it. */
export const named = (name) => h("bdi", { title: name }, name);

/** @type {(time: number, clock: import("./clock.js").Clock) => Children} A time, with its zone. */
export const moment = (time, clock) => h("time", {}, clock.time(time) + clock.zone);

/** @type {(...children: Children[]) => Children} A quiet paragraph. */
export const hint = (...children) => h("p", { class: "hint" }, ...children);

/** @type {(...children: Children[]) => Children} Quiet words within a line. */
export const remark = (...children) => h("span", { class: "hint" }, ...children);

/** @type {(...children: Children[]) => Children} A row of buttons. */
export const actions = (...children) => h("div", { class: "actions" }, ...children);

/** @type {(id: string, text: string) => Children} Why something failed. It hides while empty. */
export const problem = (id, text) => h("p", { id, class: "error", role: "alert" }, text || null);

/** @type {(props: Preact.JSX.IntrinsicElements["button"], ...children: Children[]) => Children} */
export const button = (props, ...children) =>
  h("button", { type: "button", ...props }, ...children);

/** @type {(label: string, onClick: () => void) => Children} A small cross. */
export const removeButton = (label, onClick) =>
  button({ class: "remove", "aria-label": label, onClick }, "×");

/** @type {(id: string, ...children: Children[]) => Children} */
export const card = (id, ...children) => h("section", { id, class: "card" }, ...children);

/** @type {(id: string, title: Children, ...tools: Children[]) => Children} A card's first line. */
export const titleRow = (id, title, ...tools) =>
  h("div", { class: "tools" }, h("h2", { id }, title), ...tools);

/**
 * A form that the browser never sends itself.
 * @param {{ id: string, class?: string, submit: () => void }} props
 * @param {...Children} children
 */
export function form({ submit, ...props }, ...children) {
  /** @param {Event} event */
  const onSubmit = (event) => {
    event.preventDefault();
    submit();
  };
  return h("form", { ...props, onSubmit }, ...children);
}

/**
 * A modal dialog, open for as long as it is rendered. Its heading has the id `NAME-title`.
 * @param {{ name: string, title: Children, cancel: () => void, children?: Children }} props
 */
export function Dialog({ name, title, cancel, children }) {
  const ref = useRef(/** @type {HTMLDialogElement | null} */ (null));
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    // Closing gives the focus back to where it was.
    return () => dialog?.close();
  }, []);
  /** @param {Event} event */
  const onCancel = (event) => {
    event.preventDefault();
    cancel();
  };
  const id = `${name}-title`;
  const props = { id: `${name}-dialog`, class: "card", "aria-labelledby": id, ref, onCancel };
  return h("dialog", props, h("h2", { id }, title), children);
}
