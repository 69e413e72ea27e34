// @ts-check

import { named, remark } from "../elements.js";
import { textsOf } from "../news/tags.js";
import { h } from "../preact.js";
import { arrivalOf, rootsOf } from "../scene.js";
import { linkTo } from "../view.js";
import { listed } from "../wording.js";

/** @import { NamedEdge } from "../../../../lib/edge.ts" */
/** @import { Children } from "../preact.js" */

/**
 * A name that chooses its vertex. A source has no chain to choose, and is plain text.
 * @param {string} vertex
 * @param {import("../scene.js").Scene} scene
 */
export function vertexLink(vertex, scene) {
  if (rootsOf(scene).includes(vertex)) return named(vertex);
  return h("a", { href: linkTo({ ...scene.view, vertex, alert: undefined }) }, named(vertex));
}

/**
 * A row of a ranking: a name over a bar, and then what the bar measures.
 * @param {{ key: string, name: Children, share: number, isCurrent?: boolean }} row The share is the
 * bar's length, from 0 to 1.
 * @param {...Children} remarks
 */
export function barRow({ key, name, share, isCurrent }, ...remarks) {
  const style = { "--share": `${(100 * share).toFixed(1)}%` };
  const props = { key, style, "aria-current": isCurrent || undefined };
  return h("li", props, h("span", { class: "who" }, name), remarks.map((text) => remark(text)));
}

/**
 * A chain as a line of stops, from where it begins.
 * @param {readonly NamedEdge[]} chain At least one edge. It may have gaps.
 * @param {import("../clock.js").Clock} clock
 * @param {(vertex: string) => Children} [nameOf]
 */
export function hopList(chain, { time, zone }, nameOf = named) {
  const hops = chain.map((edge, i) => {
    const left = edge.arrival === undefined ? "" : `${time(edge.time)} to `;
    // After a gap, the sender is not the line above.
    const sender = i === 0 || edge.from === chain[i - 1].to ? [] : [named(edge.from), " → "];
    return h(
      "li",
      {},
      h("span", { class: "who" }, ...sender, nameOf(edge.to)),
      h("span", { class: "time" }, left + time(arrivalOf(edge))),
      messageLine(edge),
    );
  });
  const heading = zone && h("span", { class: "time zone" }, zone);
  const first = h("li", {}, h("span", { class: "who" }, named(chain[0].from)), heading);
  return h("ol", { class: "hops" }, first, ...hops);
}

/**
 * What tells an edge's message from others, as text to copy into a search of the mailbox.
 * @param {NamedEdge} edge
 */
export function messageLine({ id, tags }) {
  const [[subject], files] = [textsOf(tags, "subject"), textsOf(tags, "file")];
  const parts = [
    subject !== undefined && h("bdi", { class: "subject" }, subject),
    files.length > 0 && h("bdi", { class: "files" }, `with ${listed(files, "and")}`),
    id !== undefined && h("code", { title: "The message's id" }, id),
  ];
  return parts.some(Boolean) && h("div", { class: "message" }, parts);
}
