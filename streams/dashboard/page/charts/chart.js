// @ts-check

import { timeAxis } from "./axes.js";
import { Pen } from "./pen.js";

/** @import { uPlot } from "../../../deps/uplot.ts" */
/** @import { Scene } from "../scene.js" */

/**
 * What a chart shows of one scene.
 * @typedef {object} Figure
 * @property {string} label The figure in words, for screen readers.
 * @property {[number, number]} times The first and last time to show.
 * @property {[number, number]} levels The values at the bottom and at the top.
 * @property {uPlot.Axis} axis The vertical axis.
 * @property {(pen: Pen) => void} draw
 * @property {Dot[]} [dots] What can be pointed at.
 */

/**
 * A message that reaches someone, at the levels of its two ends.
 * @typedef {Record<"vertex" | "via", string> &
 *   Record<"departure" | "arrival" | "level" | "viaLevel", number>} Dot
 */

/** @type {typeof uPlot} */
const UPlot = Reflect.get(globalThis, "uPlot");
const MARGIN = 0.03;
const DARK = matchMedia("(prefers-color-scheme: dark)");

/** A canvas with uPlot's scales and axes, which follows its element's size and the theme. */
export class Chart {
  /** @type {uPlot | undefined} */
  plot;
  /** @type {Scene | undefined} */
  scene;
  /** @type {Figure | undefined} */
  figure;
  #figureOf;
  #shown = "";
  #redraw = () => this.#draw();
  #resizes = new ResizeObserver(this.#redraw);

  /**
   * @param {HTMLElement} element
   * @param {(scene: Scene, element: HTMLElement) => Figure} figureOf
   */
  constructor(element, figureOf) {
    this.element = element;
    this.#figureOf = figureOf;
    this.#resizes.observe(element);
    DARK.addEventListener("change", this.#redraw);
  }

  end() {
    this.#resizes.disconnect();
    DARK.removeEventListener("change", this.#redraw);
    this.plot?.destroy();
    this.plot = undefined;
  }

  /** @param {Scene} scene */
  show(scene) {
    this.scene = scene;
    const { view, watch, clock, origins, outline: { rows, chosen, reachedWith } } = scene;
    const shown = JSON.stringify([view, watch, clock, origins, rows, chosen, reachedWith]);
    if (shown !== this.#shown) this.#draw();
    this.#shown = shown;
  }

  #draw() {
    const { element, scene } = this;
    if (scene === undefined || element.clientWidth === 0) return;
    this.figure = this.#figureOf(scene, element);
    const { label, times: [first, last], levels, axis, draw } = this.figure;
    const margin = (last - first) * MARGIN || 1;
    const times = [first - margin, last + margin];
    const dir = levels[0] < levels[1] ? 1 : -1;
    /** @type {uPlot.Options} */
    const options = {
      width: element.clientWidth,
      height: element.clientHeight,
      padding: [8, 12, null, null],
      legend: { show: false },
      cursor: { show: false },
      tzDate(seconds) {
        const date = new Date(seconds * 1000);
        return scene.clock.isLocal ? date : UPlot.tzDate(date, "Etc/UTC");
      },
      scales: {
        x: { time: scene.clock.kind === "dates", range: [times[0], times[1]] },
        y: { dir, range: [Math.min(...levels), Math.max(...levels)] },
      },
      axes: [timeAxis(scene), axis],
      series: [{}, { paths: () => null, points: { show: false } }],
      hooks: { draw: [(plot) => Pen.lend(plot, draw)] },
    };
    element.ariaLabel = label;
    this.plot?.destroy();
    this.plot = new UPlot(options, [times, levels], element);
  }
}
