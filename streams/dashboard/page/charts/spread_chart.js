// @ts-check

import { make } from "../dom.js";
import { fittedKind } from "../scene.js";
import { currentView, goTo } from "../view.js";
import { chainFigure } from "./chain_figure.js";
import { Chart } from "./chart.js";
import { shortened, textWidth } from "./pen.js";
import { spreadFigure } from "./spread_figure.js";
import { makeZoomable } from "./zoom.js";

/** @import { Dot } from "./chart.js" */
/** @import { Pen } from "./pen.js" */

const REACH_PX = 28;

/** The picture. Pointing at a dot names it and shows who told it, and a click picks it. */
export class SpreadChart extends Chart {
  #tip = make("div", { className: "tip", hidden: true });
  /** @type {Dot | undefined} */
  #pointed;
  /** @type {MouseEvent | undefined} */
  #pointer;

  /** @param {HTMLElement} element */
  constructor(element) {
    super(element, (scene) => {
      const kind = fittedKind(scene);
      const chain = kind && scene.outline.chosen?.chains[kind];
      const figure = chain
        ? chainFigure(scene, { kind, chain }, element)
        : spreadFigure(scene, element);
      /** @param {Pen} pen */
      const draw = (pen) => {
        figure.draw(pen);
        if (this.#pointed !== undefined && !chain) drawHop(pen, this.#pointed);
      };
      this.#pointed = undefined;
      this.#tip.hidden = true;
      // After a redraw, a pointer that has not moved must still show its name.
      requestAnimationFrame(() => this.#point());
      return { ...figure, draw };
    });
    this.element.append(this.#tip);
    for (const type of /** @type {const} */ (["mousemove", "mouseleave"])) {
      this.element.addEventListener(type, (event) => {
        this.#pointer = type === "mousemove" && event.buttons === 0 ? event : undefined;
        this.#point();
      });
    }
    makeZoomable(this, (event) => {
      const found = this.#nearest(event);
      if (found !== undefined) {
        goTo({ ...currentView(), vertex: found.dot.vertex, alert: undefined });
      }
    });
  }

  #point() {
    const found = this.#pointer && this.#nearest(this.#pointer);
    if (found?.dot === this.#pointed) return;
    this.#pointed = found?.dot;
    this.#tip.hidden = found === undefined;
    this.plot?.redraw(false);
    if (found === undefined || this.scene === undefined) return;
    const { dot: { vertex, arrival, via }, x, y } = found;
    const { clock } = this.scene;
    const { left, top, width } = this.element.getBoundingClientRect();
    const text = make(
      "div",
      { className: x - left > width / 2 ? "leftward" : "" },
      make("strong", {}, make("bdi", {}, vertex)),
      via === vertex ? make("div", {}, "an origin") : make("div", {}, "via ", make("bdi", {}, via)),
      clock.time(arrival) + clock.zone,
    );
    this.#tip.replaceChildren(text);
    this.#tip.style.translate = `${x - left}px ${y - top}px`;
  }

  /** @param {MouseEvent} event */
  #nearest({ clientX, clientY }) {
    const { plot, figure } = this;
    if (plot === undefined) return undefined;
    const { left, top } = plot.over.getBoundingClientRect();
    const placed = (figure?.dots ?? []).map((dot) => {
      const [x, y] = [left + plot.valToPos(dot.arrival, "x"), top + plot.valToPos(dot.level, "y")];
      return { dot, x, y, distance: Math.hypot(x - clientX, y - clientY) };
    });
    return placed.filter(({ distance }) => distance < REACH_PX)
      .sort((a, b) => a.distance - b.distance).at(0);
  }
}

/**
 * @param {Pen} pen
 * @param {Dot} dot
 */
function drawHop(pen, { vertex, via, departure, arrival, level, viaLevel }) {
  if (via === vertex) return;
  const from = pen.at(departure, viaLevel);
  pen.bow([from, pen.at(arrival, level)], { color: "text", width: 1.5 });
  pen.dot(from, { color: "text", width: 6 });
  const name = shortened(via, pen.width / 2);
  pen.write(name, [Math.min(from[0] + 8, pen.width - textWidth(name)), from[1] - 8]);
}
