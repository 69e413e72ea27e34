// @ts-check

import { Canvas } from "../charts/canvas.js";
import { CurveChart } from "../charts/curve_chart.js";
import { SpreadChart } from "../charts/spread_chart.js";
import { MOST_LINES } from "../charts/spread_figure.js";
import { button, card, hint, named, titleRow } from "../elements.js";
import { h } from "../preact.js";
import { fittedKind } from "../scene.js";
import { currentView, goTo, WHOLE } from "../view.js";
import { counted } from "../wording.js";
import { RewindSlider } from "./rewind.js";

/** @import { Scene } from "../scene.js" */

const HINTS = {
  lines: "Each dot is someone first hearing. Its line comes from whoever told them. Drag to zoom.",
  dots:
    "Each dot is someone first hearing; the named rows told the most. Drag to zoom, and see who told whom.",
  chain: "Each step down is a message, and each stretch across is a wait. Drag to zoom.",
};

/**
 * The picture, and the words that say how to read it.
 * @param {{ scene: Scene }} props
 */
export function PicturePanel({ scene }) {
  const { view, origins, unexplained, outline: { chosen, drawn, every, reached } } = scene;
  const kind = fittedKind(scene);
  const isZoomed = view.from !== undefined;
  const zone = scene.clock.zone && ` Times are in${scene.clock.zone}.`;
  const title = kind && chosen ? [`The ${kind} chain to `, named(chosen.vertex)] : ["The spread"];
  const rings = [
    Boolean(origins?.count) &&
    " A bold ring is an origin, who sent it before any message had brought it.",
    origins && Boolean(unexplained?.count) && " No chain from the first one explains what is red.",
  ];
  const remarks = [
    isZoomed && `${counted(drawn.count)} of ${counted(reached)} heard in this time.`,
    every > 1 && `Thinned: 1 row in ${counted(every)} is drawn.`,
  ];
  return card(
    "spread-card",
    titleRow(
      "spread-title",
      title,
      h("span", { id: "thinned", class: "hint" }, !kind && remarks.filter(Boolean).join(" ")),
      (isZoomed || kind) && button({ class: "link", onClick: showWhole }, "Show the whole spread"),
    ),
    hint(HINTS[kind ? "chain" : drawn.count > MOST_LINES ? "dots" : "lines"], !kind && rings, zone),
    h(Canvas, { id: "spread", chart: SpreadChart, scene, keys: "+ - ArrowLeft ArrowRight 0" }),
    h(RewindSlider, { scene }),
  );
}

/** @param {{ scene: Scene }} props */
export function CurvePanel({ scene }) {
  const curve = h(Canvas, { id: "curve", chart: CurveChart, scene });
  return card("curve-card", h("h2", {}, "Reached over time"), curve);
}

function showWhole() {
  goTo({ ...currentView(), ...WHOLE });
  document.getElementById("spread")?.focus({ preventScroll: true });
}
