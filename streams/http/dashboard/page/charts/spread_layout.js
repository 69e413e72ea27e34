// @ts-check

import { counted } from "../wording.js";
import { countAxis, quietAxis, WHOLE_STEPS } from "./axes.js";
import { FONT, shortened, textWidth } from "./pen.js";

/** @import { uPlot } from "../../../../deps/uplot.ts" */

const MOST_SOURCE_ROWS = 4;
const NAME_HEIGHT = 14;
const SOURCE_HEIGHT = 22;
const AXIS_HEIGHT = 48;
const FEWEST_ROWS = 5;

/** Gives each vertex its level in the picture: its rank, with the sources above the first. */
export class SpreadLayout {
  /** @type {Map<string, number>} */
  #levels = new Map();
  #outline;
  #width;

  /**
   * @param {import("../scene.js").Scene} scene
   * @param {HTMLElement} element
   */
  constructor({ watch: { sources }, outline }, element) {
    const shareRow = sources.length > MOST_SOURCE_ROWS;
    const names = shareRow ? [counted(sources.length, "source")] : sources;
    const rows = Math.max(outline.reached, FEWEST_ROWS);
    // However many rows there are, each source keeps the room for its name.
    const rowHeight = (element.clientHeight - AXIS_HEIGHT - SOURCE_HEIGHT * (names.length + 1)) /
      rows;
    const gap = SOURCE_HEIGHT / rowHeight;

    /** Whether there is room to name every row. */
    this.isRoomy = rowHeight >= NAME_HEIGHT;
    /** Whether rows are too close to tell apart. */
    this.isCrowded = rowHeight < 5;
    const step = Math.max(1, gap);
    const lowest = this.isRoomy ? 0 : 1 - Math.max(1, gap / 3);
    /** The sources' rows, from the top. */
    this.sources = names.map((name, i) => ({
      name,
      level: lowest - step * (names.length - 1 - i),
    }));
    /** @type {[number, number]} The levels at the bottom and at the top. */
    this.range = [rows + gap / 3, this.sources[0].level - gap * 2 / 3];

    sources.forEach((name, i) => this.#levels.set(name, this.sources[shareRow ? 0 : i].level));
    for (const { vertex, rank, via, viaRank } of outline.rows) {
      this.#levels.set(vertex, rank);
      if (viaRank > 0) this.#levels.set(via, viaRank);
    }
    this.#outline = outline;
    this.#width = element.clientWidth;
  }

  /**
   * The level of a source, a row, or a row's sender.
   * @param {string} vertex
   */
  levelOf(vertex) {
    return this.#levels.get(vertex) ?? 0;
  }

  /** @returns {uPlot.Axis} Names where they fit, and else a count of rows. */
  axis() {
    const { rows, reached } = this.#outline;
    if (!this.isRoomy) {
      const step = roundStep(reached / 6);
      const splits = Array.from({ length: reached / step }, (_, i) => (i + 1) * step);
      const label = { label: "Order of arrival", labelFont: FONT, labelSize: 18 };
      return { ...countAxis(reached), ...label, grid: { show: false }, splits };
    }
    const named = [
      ...this.sources,
      ...rows.map(({ vertex, rank }) => ({ name: vertex, level: rank })),
    ];
    const values = named.map(({ name }) => shortened(name, this.#width / 3.5));
    return {
      ...quietAxis(),
      grid: { show: false },
      size: 10 + Math.max(...values.map(textWidth)),
      splits: named.map(({ level }) => level),
      values,
    };
  }
}

/**
 * The next of 1, 2, 5, 10, 20 and so on.
 * @param {number} least
 */
function roundStep(least) {
  return WHOLE_STEPS.find((step) => step >= least) ?? least;
}
