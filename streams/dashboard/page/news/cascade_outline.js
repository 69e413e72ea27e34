// @ts-check

import { PICTURE_ROWS } from "../scene.js";

/** @import { Holder } from "../../../../lib/cascades/named_cascade.ts" */
/** @import { NamedEdge } from "../../../../lib/edge.ts" */
/** @import { Outline, OutlineRow } from "../../../monitor/questions/outline.ts" */

/**
 * A row for each holder who is no origin, with their origin as its source.
 * @param {readonly Holder[]} holders In order of arrival.
 * @returns {OutlineRow[]}
 */
export function rowsOf(holders) {
  const told = holders.filter(({ via }) => via !== null);
  const ranks = new Map(told.map(({ vertex }, i) => [vertex, i + 1]));
  /** @type {Map<string, string>} */
  const origins = new Map();
  for (const { vertex, via } of holders.toSorted((a, b) => a.generation - b.generation)) {
    origins.set(vertex, via === null ? vertex : origins.get(via) ?? via);
  }
  return told.map(({ vertex, arrival, generation: hops, via }, i) => ({
    ...{ vertex, arrival, departure: arrival, hops, rank: i + 1, source: origins.get(vertex) },
    ...{ via: String(via), viaRank: ranks.get(String(via)) ?? 0 },
  }));
}

/**
 * What the picture needs of a cascade, zoomed and thinned as the monitor does it for a watch.
 * @param {readonly OutlineRow[]} all
 * @param {import("../view.js").View} view
 * @param {readonly NamedEdge[]} [path] The chain to the vertex that is picked.
 * @returns {Pick<Outline, "reached" | "drawn" | "every" | "rows" | "chosen">}
 */
export function outlineOf(all, { from = -Infinity, to = Infinity, vertex }, path = []) {
  const after = all.filter(({ arrival }) => arrival < from).length;
  const count = Math.max(0, all.filter(({ arrival }) => arrival <= to).length - after);
  const every = Math.max(1, Math.ceil(count / PICTURE_ROWS));
  const isReached = path.length > 0 && all.some((row) => row.vertex === vertex);
  const onChain = new Set(isReached ? path.map((edge) => edge.to) : []);
  /** @param {number} nth */
  const isDrawn = (nth) => nth === count || (nth > 0 && nth < count && (nth - 1) % every === 0);
  const foremost = path.map((edge, i) => ({ ...edge, hop: i + 1 }));
  const chains = { foremost, fastest: [], shortest: [] };
  return {
    reached: all.length,
    drawn: { after, count },
    every,
    rows: all.filter((row) => onChain.has(row.vertex) || (count > 0 && isDrawn(row.rank - after))),
    chosen: isReached ? { vertex: String(vertex), chains, intervals: [], next: null } : null,
  };
}
