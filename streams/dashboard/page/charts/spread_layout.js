// @ts-check

import { drawnRows, rootsOf } from "../scene.js";
import { counted } from "../wording.js";
import { countAxis, nameAxis, WHOLE_STEPS } from "./axes.js";
import { FONT } from "./pen.js";

/** @import { uPlot } from "../../../deps/uplot.ts" */
/** @typedef {{ name: string, level: number, told: number }} Teller */

const MOST_SOURCE_ROWS = 4;
const MOST_EARLIER_ROWS = 3;
const MOST_TELLERS = 6;
const NAME_HEIGHT = 14;
const HEAD_HEIGHT = 22;
const AXIS_HEIGHT = 48;
const FEWEST_ROWS = 5;

/**
 * Gives each vertex its level in the picture, which is its rank. Above the first rank come the
 * heads: the sources, and in a zoomed picture those who had heard before it begins.
 */
export class SpreadLayout {
  /** @type {Map<string, number>} */
  #levels = new Map();
  #drawn;
  #element;

  /**
   * @param {import("../scene.js").Scene} scene
   * @param {HTMLElement} element
   */
  constructor(scene, element) {
    const { view, outline } = scene;
    const { after, count } = this.#drawn = outline.drawn;
    this.#element = element;
    this.rows = drawnRows(outline);
    const tellers = tellersOf(this.rows);
    const earlier = tellers.filter(({ level }) => level > 0 && level <= after);
    const heads = headsOf(scene, earlier.map(({ name }) => name), after > 0);

    // On trial the scale stays that of the whole watch, so that the loss shows.
    const whole = view.from === undefined ? outline.reachedWith ?? 0 : 0;
    const rows = Math.max(count, whole, FEWEST_ROWS);
    // However many rows there are, each head keeps the room for its name.
    const rowHeight = (element.clientHeight - AXIS_HEIGHT - HEAD_HEIGHT * (heads.length + 1)) /
      rows;
    const gap = HEAD_HEIGHT / rowHeight;

    /** Whether there is room to name every row. */
    this.isRoomy = rowHeight >= NAME_HEIGHT;
    /** Whether rows are too close to tell apart. */
    this.isCrowded = rowHeight < 5;
    const lowest = after + (this.isRoomy ? 0 : 1 - Math.max(1, gap / 3));
    this.heads = heads.map(({ name, members }, i) => {
      const level = lowest - Math.max(1, gap) * (heads.length - 1 - i);
      const own = tellers.filter((teller) => members.includes(teller.name));
      for (const member of members) this.#levels.set(member, level);
      return { name, level, told: own.reduce((sum, { told }) => sum + told, 0) };
    });
    /** @type {[number, number]} The levels at the bottom and at the top. */
    this.range = [after + rows + gap / 2, this.heads[0].level - gap * 2 / 3];

    for (const { vertex, rank, via, viaRank } of outline.rows) {
      if (!this.#levels.has(vertex)) this.#levels.set(vertex, rank > after ? rank : lowest);
      if (!this.#levels.has(via)) this.#levels.set(via, viaRank > after ? viaRank : lowest);
    }
    const below = tellers.filter(({ level, told }) => level > after && told > 1);
    /** The rows that told the most, as far as their names have room. */
    this.tellers = spaced(below, (NAME_HEIGHT + 2) / rowHeight, lowest);
  }

  /**
   * The level of a source, a row, or a row's sender.
   * @param {string} vertex
   */
  levelOf(vertex) {
    return this.#levels.get(vertex) ?? this.heads[0].level;
  }

  /** @returns {uPlot.Axis} Names where they fit, and else a count of rows. */
  axis() {
    if (this.isRoomy) {
      const rows = this.rows.map(({ vertex, rank }) => ({ name: vertex, level: rank }));
      return nameAxis([...this.heads, ...rows], this.#element);
    }
    const [first, last] = [this.#drawn.after + 1, Math.floor(this.range[0])];
    const step = WHOLE_STEPS.find((step) => step >= (last - first) / 7) ?? last;
    const splits = [];
    for (let rank = Math.ceil(first / step) * step; rank <= last; rank += step) splits.push(rank);
    const label = { label: "Order of hearing", labelFont: FONT, labelSize: 18 };
    return { ...countAxis(last), ...label, grid: { show: false }, splits };
  }
}

/**
 * The senders of some rows at their ranks, with the one who told the most first.
 * @param {readonly { via: string, viaRank: number }[]} rows
 * @returns {Teller[]}
 */
function tellersOf(rows) {
  return [...Map.groupBy(rows, ({ via }) => via)]
    .map(([name, told]) => ({ name, level: told[0].viaRank, told: told.length }))
    .sort((a, b) => b.told - a.told);
}

/**
 * @param {import("../scene.js").Scene} scene
 * @param {string[]} earlier Those who heard before the picture begins, and tell someone in it.
 * @param {boolean} hasOthers
 */
function headsOf(scene, earlier, hasOthers) {
  const others = { name: "Others who had heard", members: earlier.slice(MOST_EARLIER_ROWS) };
  return [
    ...sourceHeads(scene),
    ...earlier.slice(0, MOST_EARLIER_ROWS).map(alone),
    ...hasOthers ? [others] : [],
  ];
}

/** @param {string} name */
function alone(name) {
  return { name, members: [name] };
}

/** @param {import("../scene.js").Scene} scene */
function sourceHeads(scene) {
  const [roots, { origins }] = [rootsOf(scene), scene];
  if (roots.length === 0) return [{ name: "No origin yet", members: [] }];
  if (roots.length <= MOST_SOURCE_ROWS) return roots.map(alone);
  if (origins === undefined) return [{ name: counted(roots.length, "source"), members: roots }];
  const later = { name: counted(origins.count - 1, "other origin"), members: roots.slice(1) };
  return [alone(roots[0]), later];
}

/**
 * The first few tellers that keep a distance from each other, and from a level that is taken.
 * @param {Teller[]} tellers
 * @param {number} distance
 * @param {number} taken
 */
function spaced(tellers, distance, taken) {
  /** @type {Teller[]} */
  const kept = [];
  for (const teller of tellers) {
    const levels = [taken, ...kept.map(({ level }) => level)];
    if (levels.every((level) => Math.abs(level - teller.level) >= distance)) kept.push(teller);
  }
  return kept.slice(0, MOST_TELLERS);
}
