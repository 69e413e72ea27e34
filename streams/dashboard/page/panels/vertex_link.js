// @ts-check

import { make, named } from "../dom.js";
import { linkTo } from "../view.js";

/**
 * A name that chooses its vertex. A source has no chain to choose, and is plain text.
 * @param {string} vertex
 * @param {import("../scene.js").Scene} scene
 */
export function vertexLink(vertex, { view, watch }) {
  if (watch.sources.includes(vertex)) return named(vertex);
  return make("a", { href: linkTo({ ...view, vertex, alert: undefined }) }, named(vertex));
}
