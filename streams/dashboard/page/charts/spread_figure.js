// @ts-check

import { chainKindsOf, firstOrigins, timesOf } from "../scene.js";
import { counted } from "../wording.js";
import { drawChains } from "./chain_drawing.js";
import { stairs } from "./curve_chart.js";
import { shortened, textWidth } from "./pen.js";
import { SpreadLayout } from "./spread_layout.js";

/** @import { Scene } from "../scene.js" */
/** @import { Dot, Figure } from "./chart.js" */
/** @import { Pen } from "./pen.js" */

/** With more rows than this, a line to each would hide the picture. */
export const MOST_LINES = 300;

/**
 * The time-space diagram: a row for each vertex, and a bow for the message that first reached it.
 * @param {Scene} scene
 * @param {HTMLElement} element
 * @returns {Figure}
 */
export function spreadFigure(scene, element) {
  const { reached, chosen, every } = scene.outline;
  const layout = new SpreadLayout(scene, element);
  const origins = scene.origins?.holders ?? [];
  const first = firstOrigins(origins);
  /** @param {string} [origin] */
  const colorOf = (origin = "") => first.size === 0 || first.has(origin) ? "accent" : "bad";
  const rings = origins.map(({ vertex, arrival }) => {
    const level = layout.levelOf(vertex);
    return { vertex, via: vertex, departure: arrival, arrival, level, viaLevel: level };
  });
  const ringWidth = layout.isRoomy ? 13 : 9;
  const dots = layout.rows.map((row) => ({
    ...row,
    color: colorOf(row.source),
    level: row.rank,
    viaLevel: layout.levelOf(row.via),
  }));
  return {
    label: `A time-space diagram of ${counted(reached)} reached. The table of arrivals lists them.`,
    times: timesOf(scene),
    levels: layout.range,
    axis: layout.axis(),
    dots: [...rings, ...dots],
    draw(pen) {
      drawRows(pen, layout, rings);
      drawDots(pen, dots, layout, chosen === null ? 1 : 0.5);
      for (const { vertex, arrival, level } of rings) {
        pen.dot(pen.at(arrival, level), { color: colorOf(vertex), width: ringWidth });
        pen.dot(pen.at(arrival, level), { color: "card", width: ringWidth / 2 });
      }
      if (dots.length === 0) {
        const text = reached === 0 ? "Nobody is reached yet." : "Nobody first heard in this time.";
        pen.write(text, [0, pen.height / 2]);
      }
      if (chosen !== null) drawChains(pen, chosen, layout, chainKindsOf(scene));
      if (!layout.isRoomy) nameTellers(pen, layout, every === 1);
    },
  };
}

/**
 * @param {Pen} pen
 * @param {SpreadLayout} layout
 * @param {Dot[]} rings The origins, whose rows begin when they first sent it.
 */
function drawRows(pen, { rows, heads, tellers, isCrowded, isRoomy }, rings) {
  if (isCrowded && rows.length > 0) {
    const edge = stairs(pen, rows, heads[0].level);
    pen.area([...edge, [pen.width, edge[0][1]]], { color: "accent", alpha: 0.07 });
  }
  for (const { arrival, rank } of isCrowded ? [] : rows) {
    const [x, y] = pen.at(arrival, rank);
    pen.line([[x, y], [pen.width, y]], { color: "accent", alpha: isRoomy ? 0.2 : 0.1 });
  }
  for (const { level } of isRoomy ? [] : tellers) {
    const [x, y] = pen.at((rows.findLast(({ rank }) => rank <= level) ?? rows[0]).arrival, level);
    pen.line([[x, y], [pen.width, y]], { color: "text", alpha: 0.35 });
  }
  for (const { level } of heads) {
    const ring = rings.find((ring) => ring.level === level);
    const [x, y] = pen.at(ring?.arrival ?? 0, level);
    pen.line([[ring ? x : 0, y], [pen.width, y]], { color: "text", width: 1.25, alpha: 0.6 });
  }
}

/**
 * @param {Pen} pen
 * @param {(Dot & { color: string })[]} dots
 * @param {SpreadLayout} layout
 * @param {number} strength Less than 1 where they are only the background of a chain.
 */
function drawDots(pen, dots, { heads, tellers, isRoomy, isCrowded }, strength) {
  const hasLines = dots.length <= MOST_LINES;
  const named = new Set([...heads, ...tellers].map(({ level }) => level));
  const width = isRoomy ? 8 : !isCrowded ? 6 : hasLines ? 4.5 : 3.5;
  for (const { departure, arrival, level, viaLevel, color } of dots) {
    const ink = { color, alpha: strength * (isCrowded ? 0.4 : 0.75) };
    const [from, to] = [pen.at(departure, viaLevel), pen.at(arrival, level)];
    if (hasLines) {
      pen.bow([from, to], { ...ink, width: isRoomy ? 1.5 : 1 });
      pen.dot(from, { ...ink, width: isRoomy ? 4 : 2.5 });
    } else if (named.has(viaLevel)) pen.line([from, [from[0], from[1] + 5]], ink);
    pen.dot(to, { color, width, alpha: strength });
  }
}

/**
 * Names the heads and the tellers at the right end of their rows, where little else happens.
 * @param {Pen} pen
 * @param {SpreadLayout} layout
 * @param {boolean} isCounted Whether all rows are drawn, so that the counts are true.
 */
function nameTellers(pen, { heads, tellers }, isCounted) {
  for (const { name, level, told } of [...heads, ...tellers]) {
    const count = isCounted && told > 0 ? ` told ${counted(told)}` : "";
    const text = shortened(name, pen.width / 2.2);
    const [left, y] = [pen.width - textWidth(text + count), pen.at(0, level)[1] - 8];
    pen.write(count, [left + textWidth(text), y], "muted");
    pen.write(text, [left, y]);
  }
}
