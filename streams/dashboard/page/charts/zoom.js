// @ts-check

import { make } from "../dom.js";
import { currentView, goTo } from "../view.js";

/** @import { Chart } from "./chart.js" */

const LEAST_DRAG_PX = 6;
const LEAST_SECONDS = 0.01;

/**
 * Lets a drag, or the keys `+`, `-`, the arrows and `0`, choose the time that a chart shows.
 * @param {Chart} chart
 * @param {(event: MouseEvent) => void} clicked Called for a press that was no drag.
 */
export function makeZoomable(chart, clicked) {
  const { element } = chart;
  const band = make("div", { className: "band", hidden: true });
  /** @type {number | undefined} */
  let start;
  /** @param {number} x */
  const timeAt = (x) => chart.plot?.posToVal(x - chart.plot.over.getBoundingClientRect().left, "x");
  const stop = () => {
    start = undefined;
    band.hidden = true;
  };

  element.append(band);
  element.addEventListener("pointerdown", ({ button, clientX, pointerId }) => {
    if (button !== 0) return;
    start = clientX;
    element.setPointerCapture(pointerId);
  });
  element.addEventListener("pointermove", ({ clientX }) => {
    if (start === undefined) return;
    band.hidden = Math.abs(clientX - start) < LEAST_DRAG_PX;
    band.style.left = `${Math.min(start, clientX) - element.getBoundingClientRect().left}px`;
    band.style.width = `${Math.abs(clientX - start)}px`;
  });
  element.addEventListener("pointerup", (event) => {
    if (start === undefined) return;
    if (band.hidden) clicked(event);
    else zoomTo(timeAt(start) ?? 0, timeAt(event.clientX) ?? 0);
    stop();
  });
  element.addEventListener("pointercancel", stop);
  element.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (pressed(chart, event.key)) event.preventDefault();
  });
}

/**
 * Does what a key stands for, and says whether it stands for anything.
 * @param {Chart} chart
 * @param {string} key
 */
function pressed({ figure }, key) {
  if (figure === undefined) return false;
  const { times: [from, to], dots = [] } = figure;
  const quarter = (to - from) / 4;
  // Zooming in aims at the middle dot, since the middle of the time may be empty.
  const inside = dots.filter(({ arrival }) => arrival >= from && arrival <= to);
  const middle = inside[inside.length >> 1]?.arrival ?? from + 2 * quarter;
  if (key === "+" || key === "=") zoomTo((from + middle) / 2, (to + middle) / 2);
  else if (key === "-") zoomTo(from - 2 * quarter, to + 2 * quarter);
  else if (key === "ArrowLeft") zoomTo(from - quarter, to - quarter);
  else if (key === "ArrowRight") zoomTo(from + quarter, to + quarter);
  else if (key === "0") goTo({ ...currentView(), from: undefined, to: undefined });
  else return false;
  return true;
}

/**
 * @param {number} one
 * @param {number} other
 */
function zoomTo(one, other) {
  const length = Math.abs(one - other);
  if (length < LEAST_SECONDS) return;
  const [from, to] = [Math.min(one, other), Math.max(one, other)]
    .map((time) => Number(time.toFixed(length > 1000 ? 0 : 3)));
  goTo({ ...currentView(), from, to });
}
