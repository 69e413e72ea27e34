// @ts-check

import { drawnRows, timesOf } from "../scene.js";
import { counted } from "../wording.js";
import { countAxis } from "./axes.js";
import { Chart } from "./chart.js";

/** @import { OutlineRow } from "../../../monitor/questions/outline.ts" */
/** @import { Pen, Point } from "./pen.js" */

/** How many were reached over time. */
export class CurveChart extends Chart {
  /** @param {HTMLElement} element */
  constructor(element) {
    super(element, (scene) => {
      const { after, count } = scene.outline.drawn;
      const [rows, reached] = [drawnRows(scene.outline), after + count];
      return {
        label: `A curve that rises to ${counted(reached)} reached`,
        times: timesOf(scene),
        levels: [0, Math.max(1, reached * 1.05)],
        axis: countAxis(reached),
        draw(pen) {
          if (rows.length === 0) return;
          const steps = stairs(pen, rows, after);
          steps.unshift([steps[0][0], pen.height]);
          pen.area([...steps, [steps[steps.length - 1][0], pen.height]], {
            color: "accent",
            alpha: 0.12,
          });
          pen.line(steps, { color: "accent", width: 1.75 });
        },
      };
    });
  }
}

/**
 * The outline of all that is reached: a step at each row's arrival, and on to the right edge.
 * @param {Pen} pen
 * @param {readonly OutlineRow[]} rows At least one.
 * @param {number} level Where it starts.
 * @returns {Point[]}
 */
export function stairs(pen, rows, level) {
  const points = rows.flatMap(({ arrival, rank }, i) => [
    pen.at(arrival, rows[i - 1]?.rank ?? level),
    pen.at(arrival, rank),
  ]);
  // Fitted to a chain, the rows go on beyond the edge.
  const [x, y] = points[points.length - 1];
  return [...points, [Math.max(x, pen.width), y]];
}
