// @ts-check

import { make } from "../dom.js";

/**
 * A row of a ranking: a name over a bar, and then what the bar measures.
 * @param {Node} name
 * @param {number} share The bar's length, from 0 to 1.
 * @param {...(Node | string)} remarks
 */
export function barRow(name, share, ...remarks) {
  const row = make(
    "li",
    {},
    make("span", { className: "who" }, name),
    ...remarks.map((remark) => make("span", { className: "hint" }, remark)),
  );
  row.style.setProperty("--share", `${(100 * share).toFixed(1)}%`);
  return row;
}
