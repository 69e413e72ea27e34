// @ts-check

import { counted } from "../wording.js";
import { quietAxis, WHOLE_STEPS } from "./axes.js";
import { shortened } from "./pen.js";

/** @import { uPlot } from "../../../../deps/uplot.ts" */

const MOST_SOURCE_ROWS = 4;
const LINE_HEIGHT = 13;
const LETTER_WIDTH = 6.8;
const AXIS_HEIGHT = 48;

/** Gives each vertex its level in the picture: its rank, with the sources above the first. */
export class SpreadLayout {
  /** @type {Map<string, number>} */
  #levels = new Map();
  /** @type {Map<number, string>} The levels that the axis names. */
  #names = new Map();
  #reached;
  #letters;

  /**
   * @param {import("../scene.js").Scene} scene
   * @param {HTMLElement} element
   */
  constructor({ watch: { sources }, outline: { rows, reached } }, element) {
    const lines = Math.floor((element.clientHeight - AXIS_HEIGHT) / LINE_HEIGHT);
    const shareRow = sources.length > MOST_SOURCE_ROWS;
    const sourceNames = shareRow ? [counted(sources.length, "source")] : sources;
    /** Whether there is room to name every row. */
    this.isRoomy = reached + sourceNames.length < lines;
    // However many rows there are, each source keeps a line's height.
    const line = this.isRoomy ? 1 : reached / Math.max(1, lines - sourceNames.length - 2);
    /** The sources' levels, from the top. */
    this.sourceLevels = sourceNames.map((_, i) => 1 - line * (sourceNames.length - i));
    /** @type {[number, number]} The levels at the bottom and at the top. */
    this.range = [Math.max(reached, 5) + line / 2, this.sourceLevels[0] - line / 2];

    sources.forEach((name, i) => this.#levels.set(name, this.sourceLevels[shareRow ? 0 : i]));
    sourceNames.forEach((name, i) => this.#names.set(this.sourceLevels[i], name));
    for (const { vertex, rank, via, viaRank } of rows) {
      this.#levels.set(vertex, rank);
      if (viaRank > 0) this.#levels.set(via, viaRank);
      if (this.isRoomy) this.#names.set(rank, vertex);
    }
    this.#reached = reached;
    this.#letters = Math.floor(element.clientWidth / 4 / LETTER_WIDTH);
  }

  /**
   * The level of a source, a row, or a row's sender.
   * @param {string} vertex
   */
  levelOf(vertex) {
    return this.#levels.get(vertex) ?? 0;
  }

  /** @returns {uPlot.Axis} Names where they fit, and else the sources above a count of rows. */
  axis() {
    const names = new Map(
      [...this.#names].map(([at, name]) => [at, shortened(name, this.#letters)]),
    );
    if (!this.isRoomy) {
      const step = roundStep(this.#reached / 6);
      for (let rank = step; rank <= this.#reached; rank += step) names.set(rank, counted(rank));
    }
    return {
      ...quietAxis(),
      grid: { show: false },
      size: 14 + LETTER_WIDTH * Math.max(...[...names.values()].map(({ length }) => length)),
      splits: [...names.keys()],
      values: [...names.values()],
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
