// @ts-check

import { make, named } from "../dom.js";
import { arrivalOf } from "../scene.js";
import { linkTo } from "../view.js";

/** @import { NamedEdge } from "../../../../lib/edge.ts" */

/**
 * A name that chooses its vertex. A source has no chain to choose, and is plain text.
 * @param {string} vertex
 * @param {import("../scene.js").Scene} scene
 */
export function vertexLink(vertex, { view, watch }) {
  if (watch.sources.includes(vertex)) return named(vertex);
  return make("a", { href: linkTo({ ...view, vertex, alert: undefined }) }, named(vertex));
}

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

/**
 * A chain as a line of stops, from where it begins.
 * @param {readonly NamedEdge[]} chain At least one edge. It may have gaps.
 * @param {import("../clock.js").Clock} clock
 * @param {(vertex: string) => Node} [nameOf]
 */
export function hopList(chain, { time }, nameOf = named) {
  const hops = chain.map((edge, i) => {
    const left = edge.arrival === undefined ? "" : `${time(edge.time)} to `;
    // After a gap, the sender is not the line above.
    const sender = i === 0 || edge.from === chain[i - 1].to ? [] : [named(edge.from), " → "];
    return make(
      "li",
      { title: edge.id === undefined ? "" : `Message ${edge.id}` },
      make("span", { className: "who" }, ...sender, nameOf(edge.to)),
      make("span", { className: "time" }, left + time(arrivalOf(edge))),
    );
  });
  const first = make("li", {}, make("span", { className: "who" }, named(chain[0].from)));
  return make("ol", { className: "hops" }, first, ...hops);
}
