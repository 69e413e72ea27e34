// @ts-check

import { counted } from "../wording.js";
import { FONT, textWidth, themeColor } from "./pen.js";

/** @import { uPlot } from "../../../../deps/uplot.ts" */

/** The steps between the ticks of a count: 1, 2, 5, 10 and so on. */
export const WHOLE_STEPS = Array.from({ length: 12 }, (_, power) => 10 ** power)
  .flatMap((size) => [size, 2 * size, 5 * size]);
const DAY = 86_400;
// From which step on, a tick's text, and what it adds in a new year, month, day, hour and so on.
const DATE_TICKS = [
  [365 * DAY, "{YYYY}", null, null, null, null, null, null, 1],
  [28 * DAY, "{MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [DAY, "{D} {MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [60, "{HH}:{mm}", "\n{D} {MMM}", null, "\n{D} {MMM}", null, null, null, 1],
  [1, "{HH}:{mm}:{ss}", "\n{D} {MMM}", null, "\n{D} {MMM}", null, null, null, 1],
  [0.001, "{ss}.{fff}", "\n{HH}:{mm}", null, null, null, "\n{HH}:{mm}", null, 1],
];

/**
 * The horizontal axis of every chart.
 * @param {import("../scene.js").Scene} scene
 * @returns {uPlot.Axis}
 */
export function timeAxis({ clock: { hasDates }, outline: { rows } }) {
  return {
    ...quietAxis(),
    show: rows.length > 0,
    size: hasDates ? 40 : 24,
    space: (_plot, _axis, _min, _max, width) => Math.max(56, width / 12),
    ...hasDates && { values: DATE_TICKS },
    ...!hasDates && rows.every(({ arrival }) => Number.isInteger(arrival)) &&
      { incrs: WHOLE_STEPS },
  };
}

/**
 * A vertical axis of whole numbers up to `most`.
 * @param {number} most
 * @returns {uPlot.Axis}
 */
export function countAxis(most) {
  return {
    ...quietAxis(),
    size: 12 + textWidth(counted(most)),
    space: 20,
    incrs: WHOLE_STEPS,
    values: (_, ticks) => ticks.map((tick) => tick === null ? null : counted(tick)),
  };
}

/** @returns {uPlot.Axis} An axis with nothing but faint lines and text. */
export function quietAxis() {
  return {
    font: FONT,
    stroke: themeColor("muted"),
    gap: 6,
    grid: { stroke: themeColor("grid"), width: 1 },
    ticks: { show: false },
  };
}
