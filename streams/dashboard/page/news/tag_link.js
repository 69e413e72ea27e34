// @ts-check

import { named, remark } from "../elements.js";
import { h } from "../preact.js";
import { cascadeView, linkTo } from "../view.js";
import { KINDS, partsOf } from "./tags.js";

/**
 * A tag's kind, and a link to its cascade.
 * @param {string} tag
 * @param {number} [since]
 */
export function tagLink(tag, since) {
  const { kind, text } = partsOf(tag);
  const link = h("a", { href: linkTo({ ...cascadeView(tag), since }) }, named(text));
  return h("div", { class: "tag" }, remark(kind ? KINDS[kind] : "Tag"), link);
}
