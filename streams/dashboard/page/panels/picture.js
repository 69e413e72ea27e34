// @ts-check

import { SpreadChart } from "../charts/spread_chart.js";
import { MOST_LINES } from "../charts/spread_figure.js";
import { fill, named, part } from "../dom.js";
import { fittedKind } from "../scene.js";
import { currentView, goTo, WHOLE } from "../view.js";
import { counted } from "../wording.js";

const HINTS = {
  lines: "Each dot is someone first hearing. Its line comes from whoever told them. Drag to zoom.",
  dots:
    "Each dot is someone first hearing; the named rows told the most. Drag to zoom, and see who told whom.",
  chain: "Each step down is a message, and each stretch across is a wait. Drag to zoom.",
};

/** The picture, and the words that say how to read it. */
export class PicturePanel {
  #chart = new SpreadChart();

  constructor() {
    part("whole").addEventListener("click", () => {
      goTo({ ...currentView(), ...WHOLE });
      this.#chart.element.focus({ preventScroll: true });
    });
  }

  /** @param {import("../scene.js").Scene} scene */
  show(scene) {
    const { view, outline: { chosen, drawn, every, reached } } = scene;
    const kind = fittedKind(scene);
    const isZoomed = view.from !== undefined;
    const title = kind && chosen ? [`The ${kind} chain to `, named(chosen.vertex)] : ["The spread"];
    const remarks = [
      isZoomed && `${counted(drawn.count)} of ${counted(reached)} heard in this time.`,
      every > 1 && `Thinned: 1 row in ${counted(every)} is drawn.`,
    ];
    fill(part("spread-title"), ...title);
    fill(part("thinned"), kind ? "" : remarks.filter(Boolean).join(" "));
    fill(part("spread-hint"), HINTS[kind ? "chain" : drawn.count > MOST_LINES ? "dots" : "lines"]);
    part("whole").hidden = !isZoomed && kind === undefined;
    this.#chart.show(scene);
  }
}
