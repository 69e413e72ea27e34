// @ts-check

import { arrivalOf, CHAIN_KINDS } from "../scene.js";
import { stairs } from "./curve_chart.js";
import { shortened } from "./pen.js";

/** @import { Chosen, Outline } from "../../../../monitor/readings/outline.ts" */
/** @import { Pen, Point } from "./pen.js" */
/** @import { SpreadLayout } from "./spread_layout.js" */

// Chains run side by side, as lines on a metro map do, so that all show where they share a hop.
const CHAIN_WIDTH = 2.25;
const LABEL_HEIGHT = 13;
const LABEL_WIDTH = 170;

/**
 * Draws the time-space diagram: a line along each row from its arrival on, and a bow for each hop.
 * @param {Pen} pen
 * @param {Outline} outline
 * @param {SpreadLayout} layout
 */
export function drawSpread(pen, { rows, chosen }, layout) {
  const { isRoomy, isCrowded } = layout;
  if (isCrowded) {
    const edge = stairs(pen, rows, layout.sources[0].level);
    pen.area([...edge, [pen.width, edge[0][1]]], { color: "accent", alpha: 0.07 });
  }
  const strength = chosen === null ? 1 : 0.55;
  const ink = { color: "accent", alpha: strength * (isCrowded ? 0.45 : 0.75) };
  for (const { rank, departure, arrival, via } of rows) {
    const [from, to] = [pen.at(departure, layout.levelOf(via)), pen.at(arrival, rank)];
    if (!isCrowded) pen.line([to, [pen.width, to[1]]], { color: "accent", alpha: 0.2 });
    pen.bow([from, to], { ...ink, width: isRoomy ? 1.5 : 1 });
    pen.dot(from, { ...ink, width: isRoomy ? 4 : 2.5 });
    pen.dot(to, { color: "accent", width: isRoomy ? 8 : isCrowded ? 4.5 : 6, alpha: strength });
  }
  for (const { name, level } of layout.sources) {
    const [, y] = pen.at(0, level);
    pen.line([[0, y], [pen.width, y]], { color: "text", width: 1.25, alpha: 0.75 });
    if (!isRoomy) pen.write(`From ${shortened(name, pen.width - 50)}`, [0, y - 10]);
  }
  if (rows.length === 0) pen.write("Nobody is reached yet.", [0, pen.height / 2]);
  if (chosen !== null) drawChains(pen, chosen, layout);
}

/**
 * @param {Pen} pen
 * @param {Chosen} chosen
 * @param {SpreadLayout} layout
 */
function drawChains(pen, { chains }, layout) {
  /** @type {(time: number, vertex: string, shift?: number) => Point} */
  const place = (time, vertex, shift = 0) => {
    const [x, y] = pen.at(time, layout.levelOf(vertex));
    return [x + shift, y - shift];
  };
  for (const [lane, kind] of CHAIN_KINDS.entries()) {
    const ink = { color: kind, width: CHAIN_WIDTH };
    const shift = (lane - 1) * CHAIN_WIDTH;
    /** @type {Point | undefined} */
    let last;
    for (const edge of chains[kind]) {
      const start = place(edge.time, edge.from, shift);
      if (last !== undefined) pen.line([last, start], ink);
      last = place(arrivalOf(edge), edge.to, shift);
      pen.bow([start, last], ink);
    }
  }

  const stops = CHAIN_KINDS.flatMap((kind) =>
    chains[kind].toReversed().map((edge) => ({
      kind,
      name: edge.to,
      at: place(arrivalOf(edge), edge.to),
    }))
  );
  for (const { kind, at } of stops.toReversed()) {
    pen.dot(at, { color: kind, width: 9 });
    pen.dot(at, { color: "card", width: 4.5 });
  }
  if (layout.isRoomy) return;
  // A name is left out where it would cover another. The chosen vertex's comes first.
  /** @type {number[]} */
  const taken = [];
  for (const { name, at } of stops) {
    if (taken.some((y) => Math.abs(y - at[1]) < LABEL_HEIGHT)) continue;
    taken.push(at[1]);
    pen.label(shortened(name, LABEL_WIDTH), at);
  }
}
