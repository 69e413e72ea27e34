// @ts-check

/** @import { Hooks, Preact } from "../../deps/preact.ts" */
/** @typedef {Preact.ComponentChildren} Children Strings are text, and never parsed as markup. */

/** @type {[typeof Preact, typeof Hooks]} The server takes them from their package. */
const [preact, hooks] = await Promise.all([
  import(import.meta.resolve("./preact/core.js")),
  import(import.meta.resolve("./preact/hooks.js")),
]);

export const { render } = preact;
export const { useId, useLayoutEffect, useReducer, useRef, useState } = hooks;

/**
 * Preact's `h`. Its own types would let any attribute pass on any tag.
 * @type {{
 *   <Tag extends keyof HTMLElementTagNameMap & keyof Preact.JSX.IntrinsicElements>(
 *     tag: Tag, props: Preact.JSX.IntrinsicElements[Tag], ...children: Children[]): Children;
 *   <Props>(component: (props: Props) => Children,
 *     props: NoInfer<Props> & Preact.Attributes, ...children: Children[]): Children;
 * }}
 */
export const h = Reflect.get(preact, "h");
