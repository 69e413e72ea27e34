// @ts-check

import { arrivalOf, timesOf } from "../scene.js";
import { counted, durationText } from "../wording.js";
import { nameAxis } from "./axes.js";
import { textWidth } from "./pen.js";

/** @import { Chain } from "../../../monitor/questions/outline.ts" */
/** @import { Scene } from "../scene.js" */
/** @import { Dot, Figure } from "./chart.js" */
/** @import { Pen } from "./pen.js" */

const NAME_HEIGHT = 18;
const FEWEST_ROWS = 5;

/**
 * One chain alone. Each of its vertices gets a row, so hops that are close in time stay apart.
 * @param {Scene} scene
 * @param {{ kind: string, chain: Chain }} shown
 * @param {HTMLElement} element
 * @returns {Figure}
 */
export function chainFigure(scene, { kind, chain }, element) {
  const names = [...new Set(chain.flatMap(({ from, to }) => [from, to]))];
  const every = Math.ceil(names.length * NAME_HEIGHT / (element.clientHeight - 48));
  const rows = names.map((name, level) => ({ name, level })).filter((_, i) => i % every === 0);
  const dots = chain.map((edge) => ({
    vertex: edge.to,
    via: edge.from,
    departure: edge.time,
    arrival: arrivalOf(edge),
    level: names.indexOf(edge.to),
    viaLevel: names.indexOf(edge.from),
  }));
  const { hop: hops } = chain[chain.length - 1];
  return {
    label: `The ${kind} chain, of ${counted(hops, "hop")}`,
    times: timesOf(scene),
    levels: [Math.max(names.length, FEWEST_ROWS) - 0.5, -0.5],
    axis: nameAxis(rows, element),
    dots,
    draw(pen) {
      for (const { level } of rows) {
        const [, y] = pen.at(0, level);
        pen.line([[0, y], [pen.width, y]], { color: "border" });
      }
      const stops = dots.flatMap((dot) => [
        pen.at(dot.departure, dot.viaLevel),
        pen.at(dot.arrival, dot.level),
      ]);
      pen.line(stops, { color: kind, width: 2.5 });
      if (every > 1) return;
      for (const at of stops.filter((_, i) => i === 0 || i % 2 === 1)) {
        pen.dot(at, { color: kind, width: 10 });
        pen.dot(at, { color: "card", width: 5 });
      }
      if (hops === chain.length) writeWaits(pen, dots);
    },
  };
}

/**
 * Says on each row how long its vertex kept the news before passing it on.
 * @param {Pen} pen
 * @param {Dot[]} dots
 */
function writeWaits(pen, dots) {
  for (const [i, next] of dots.slice(1).entries()) {
    const wait = next.departure - dots[i].arrival;
    const text = `passed on ${wait === 0 ? "at once" : `after ${durationText(wait)}`}`;
    const [[begin], [end, y]] = [pen.at(dots[i].arrival, 0), pen.at(next.departure, next.viaLevel)];
    const width = textWidth(text);
    if (end < 0 || begin > pen.width) continue;
    const right = Math.min(end, pen.width);
    if (end + 10 + width <= pen.width) pen.write(text, [end + 10, y], "muted");
    else if (right - begin > width + 16) pen.write(text, [right - width - 4, y - 10], "muted");
    else pen.write(text, [begin - width - 10, y], "muted");
  }
}
