// @ts-check

import { DAY } from "../clock.js";
import { counted, exactDuration } from "../wording.js";
import { FONT, shortened, textWidth, themeColor } from "./pen.js";

/** @import { uPlot } from "../../../deps/uplot.ts" */

/** The steps between the ticks of a count: 1, 2, 5, 10 and so on. */
export const WHOLE_STEPS = Array.from({ length: 12 }, (_, power) => 10 ** power)
  .flatMap((size) => [size, 2 * size, 5 * size]);
const CLOCK_STEPS = [1, 5, 15, 60, 300, 900, 3600, 3 * 3600, 6 * 3600, 12 * 3600];
const DAY_STEPS = [...CLOCK_STEPS, ...WHOLE_STEPS.map((days) => days * DAY)];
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
export function timeAxis({ clock: { kind }, outline: { rows, reached } }) {
  /** @type {uPlot.Axis} */
  const axis = {
    ...quietAxis(),
    show: reached > 0,
    size: kind === "numbers" ? 24 : 40,
    space: (_plot, _axis, _min, _max, width) => Math.max(56, width / 12),
  };
  if (kind === "dates") return { ...axis, values: DATE_TICKS };
  if (kind === "days") {
    return {
      ...axis,
      incrs: DAY_STEPS,
      values: (_, ticks) => ticks.map(dayTick),
    };
  }
  const isWhole = rows.every(({ arrival }) => Number.isInteger(arrival));
  return isWhole ? { ...axis, incrs: WHOLE_STEPS } : axis;
}

/** @param {number} time */
function dayTick(time) {
  const rest = time % DAY;
  if (time < 0) return "";
  return `${Math.floor(time / DAY)}d${rest === 0 ? "" : `\n${exactDuration(rest)}`}`;
}

/**
 * A vertical axis of names.
 * @param {{ name: string, level: number }[]} rows
 * @param {HTMLElement} element
 * @returns {uPlot.Axis}
 */
export function nameAxis(rows, element) {
  const values = rows.map(({ name }) => shortened(name, element.clientWidth / 3.2));
  return {
    ...quietAxis(),
    stroke: themeColor("text"),
    grid: { show: false },
    size: 10 + Math.max(...values.map(textWidth)),
    splits: rows.map(({ level }) => level),
    values,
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
function quietAxis() {
  return {
    font: FONT,
    stroke: themeColor("muted"),
    gap: 6,
    grid: { stroke: themeColor("grid"), width: 1 },
    ticks: { show: false },
  };
}
