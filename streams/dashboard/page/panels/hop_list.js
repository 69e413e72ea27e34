// @ts-check

import { make, named } from "../dom.js";
import { arrivalOf } from "../scene.js";

/** @import { NamedEdge } from "../../../../lib/edge.ts" */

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
