// @ts-check

import { arrivalOf } from "../scene.js";
import { shortened, textWidth } from "./pen.js";

/** @import { Chosen } from "../../../monitor/questions/outline.ts" */
/** @import { Pen, Point } from "./pen.js" */
/** @import { SpreadLayout } from "./spread_layout.js" */

// Chains run side by side, as lines on a metro map do, so that all show where they share a hop.
const CHAIN_WIDTH = 2.25;
const LABEL_HEIGHT = 13;
const LABEL_WIDTH = 170;
const MOST_LABELS = 12;

/**
 * Draws the picked vertex's chains over the spread.
 * @param {Pen} pen
 * @param {Chosen} chosen
 * @param {SpreadLayout} layout
 * @param {readonly (keyof Chosen["chains"])[]} kinds
 */
export function drawChains(pen, { chains }, layout, kinds) {
  /** @type {(time: number, vertex: string, shift?: number) => Point} */
  const place = (time, vertex, shift = 0) => {
    const [x, y] = pen.at(time, layout.levelOf(vertex));
    return [x + shift, y - shift];
  };
  for (const [lane, kind] of kinds.entries()) {
    const ink = { color: kind, width: CHAIN_WIDTH };
    const shift = (lane - (kinds.length - 1) / 2) * CHAIN_WIDTH;
    /** @type {Point | undefined} */
    let last;
    for (const edge of chains[kind]) {
      const start = place(edge.time, edge.from, shift);
      if (last !== undefined) pen.line([last, start], ink);
      last = place(arrivalOf(edge), edge.to, shift);
      pen.bow([start, last], ink);
    }
  }

  const stops = kinds.flatMap((kind) =>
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
  nameStops(pen, stops.filter(({ at: [x] }) => x >= 0 && x <= pen.width));
}

/**
 * Writes each name below and left of its stop, where the picture is emptiest. The first always
 * shows; another is left out where it has no room, or would cover a stop or a name.
 * @param {Pen} pen
 * @param {{ name: string, at: Point }[]} stops
 */
function nameStops(pen, stops) {
  const taken = stops.map(({ at: [x, y] }) => ({ left: x - 5, right: x + 5, y }));
  const written = new Set();
  for (const { name, at } of stops) {
    if (written.has(name) || written.size === MOST_LABELS) continue;
    const text = shortened(name, LABEL_WIDTH);
    const left = Math.max(0, at[0] - 8 - textWidth(text));
    const [right, y] = [left + textWidth(text), Math.min(at[1] + LABEL_HEIGHT, pen.height - 5)];
    const covers = taken.some((other) =>
      other.left < right && left < other.right && Math.abs(other.y - y) < LABEL_HEIGHT - 1
    );
    if (written.size > 0 && (covers || right > at[0] + LABEL_HEIGHT)) continue;
    taken.push({ left, right, y });
    written.add(name);
    pen.write(text, [left, y]);
  }
}
