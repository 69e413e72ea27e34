// @ts-check

import { arrivalOf, CHAIN_KINDS } from "../scene.js";
import { stairs } from "./curve_chart.js";
import { shortened } from "./pen.js";

/** @import { Chain, Chosen, Outline } from "../../../../monitor/readings/outline.ts" */
/** @import { Pen, Point } from "./pen.js" */
/** @import { SpreadLayout } from "./spread_layout.js" */

// Each lies on the wider one before it, so that all show where they share a hop.
const CHAIN_WIDTHS = { foremost: 6.5, fastest: 4, shortest: 1.75 };
const LABEL_HEIGHT = 13;

/**
 * Draws the time-space diagram: a line along each row from its arrival on, and a bow for each hop.
 * @param {Pen} pen
 * @param {Outline} outline
 * @param {SpreadLayout} layout
 */
export function drawSpread(pen, { rows, chosen }, layout) {
  for (const level of layout.sourceLevels) {
    const [, y] = pen.at(0, level);
    pen.line([[0, y], [pen.width, y]], { color: "text", width: 1.5, alpha: 0.8 });
  }
  if (rows.length === 0) return pen.label("Nobody is reached yet.", [0, pen.height / 2]);

  const strength = chosen === null ? 1 : 0.45;
  const isCrowded = rows.length > pen.height / 3;
  if (isCrowded) {
    const edge = stairs(pen, rows, 1);
    pen.area([...edge, [pen.width, edge[0][1]]], { color: "accent", alpha: 0.07 });
  }
  for (const { rank, departure, arrival, via } of rows) {
    const [from, to] = [pen.at(departure, layout.levelOf(via)), pen.at(arrival, rank)];
    const alpha = strength * (isCrowded ? 0.4 : 0.7);
    if (!isCrowded) pen.line([to, [pen.width, to[1]]], { color: "accent", alpha: 0.16 });
    pen.bow([from, to], { color: "accent", width: layout.isRoomy ? 1.5 : 1, alpha });
    pen.dot(from, { color: "accent", width: layout.isRoomy ? 4 : 2.5, alpha });
    pen.dot(to, {
      color: "accent",
      width: layout.isRoomy ? 8 : isCrowded ? 3.5 : 5,
      alpha: strength,
    });
  }
  if (chosen !== null) drawChains(pen, chosen, layout);
}

/**
 * @param {Pen} pen
 * @param {Chosen} chosen
 * @param {SpreadLayout} layout
 */
function drawChains(pen, { chains }, layout) {
  /** @type {(edge: Chain[number]) => [Point, Point]} */
  const endsOf = (edge) => [
    pen.at(edge.time, layout.levelOf(edge.from)),
    pen.at(arrivalOf(edge), layout.levelOf(edge.to)),
  ];
  for (const kind of CHAIN_KINDS) {
    const ink = { color: kind, width: CHAIN_WIDTHS[kind] };
    const hops = chains[kind].map(endsOf);
    for (const [i, hop] of hops.entries()) {
      if (i > 0) pen.line([hops[i - 1][1], hop[0]], ink);
      pen.bow(hop, ink);
    }
  }

  // Each chain's last stop first, since a name is left out where it would cover another.
  const edges = CHAIN_KINDS.flatMap((kind) => chains[kind].toReversed());
  /** @type {Map<string, Point>} */
  const labels = new Map();
  for (const edge of edges) {
    const [, stop] = endsOf(edge);
    pen.dot(stop, { color: "text", width: 8 });
    pen.dot(stop, { color: "card", width: 5 });
    const isClear = [...labels.values()].every(([, y]) => Math.abs(y - stop[1]) >= LABEL_HEIGHT);
    if (isClear && !layout.isRoomy) labels.set(edge.to, stop);
  }
  for (const [name, point] of labels) pen.label(shortened(name, 24), point);
}
