// @ts-check

import { fill, make, named, part } from "../dom.js";
import { timesOf } from "../scene.js";
import { currentView, goTo } from "../view.js";
import { counted } from "../wording.js";
import { Chart } from "./chart.js";
import { drawSpread } from "./spread_drawing.js";
import { SpreadLayout } from "./spread_layout.js";

/** @import { Scene } from "../scene.js" */

const REACH_PX = 28;

/** The time-space diagram. Pointing at a row names it, and a click chooses it. */
export class SpreadChart extends Chart {
  #tip = make("div", { className: "tip", hidden: true });

  constructor() {
    super("spread", (scene, element) => {
      const layout = new SpreadLayout(scene, element);
      const reached = counted(scene.outline.reached);
      return {
        label: `A time-space diagram of ${reached} reached. The table of arrivals lists them.`,
        times: timesOf(scene),
        levels: layout.range,
        axis: layout.axis(),
        draw: (pen) => drawSpread(pen, scene.outline, layout),
      };
    });
    this.element.append(this.#tip);
    this.element.addEventListener("mousemove", (event) => this.#point(event));
    this.element.addEventListener("mouseleave", () => this.#tip.hidden = true);
    this.element.addEventListener("click", (event) => {
      const found = this.#nearest(event);
      if (found !== undefined) goTo({ ...currentView(), vertex: found.row.vertex });
      this.#tip.hidden = true;
    });
  }

  /**
   * @override
   * @param {Scene} scene
   */
  show(scene) {
    const { every } = scene.outline;
    fill(part("thinned"), every > 1 ? `Thinned: 1 row in ${counted(every)} is drawn.` : "");
    super.show(scene);
  }

  /** @param {MouseEvent} event */
  #point(event) {
    const found = this.#nearest(event);
    this.#tip.hidden = found === undefined;
    if (found === undefined || this.scene === undefined) return;
    const { row: { vertex, arrival, via }, x, y } = found;
    const { clock } = this.scene;
    const { left, top, width } = this.element.getBoundingClientRect();
    const text = make(
      "div",
      { className: x - left > width / 2 ? "leftward" : "" },
      make("strong", {}, named(vertex)),
      make("div", {}, "via ", named(via)),
      clock.time(arrival) + clock.zone,
    );
    fill(this.#tip, text);
    this.#tip.style.translate = `${x - left}px ${y - top}px`;
  }

  /** @param {MouseEvent} event */
  #nearest({ clientX, clientY }) {
    const { plot, scene } = this;
    if (plot === undefined || scene === undefined) return undefined;
    const { left, top } = plot.over.getBoundingClientRect();
    const dots = scene.outline.rows.map((row) => {
      const [x, y] = [left + plot.valToPos(row.arrival, "x"), top + plot.valToPos(row.rank, "y")];
      return { row, x, y, distance: Math.hypot(x - clientX, y - clientY) };
    });
    return dots.filter(({ distance }) => distance < REACH_PX)
      .sort((a, b) => a.distance - b.distance).at(0);
  }
}
