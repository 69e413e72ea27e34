// @ts-check

import { fill, find, part } from "../dom.js";
import { amend, currentView } from "../view.js";

const FINEST = 1000;

/** The slider that sets `asOf`. Its right end is now. */
export class RewindSlider {
  #slider = find("rewind", HTMLInputElement);
  #now = part("now");
  #first = 0;
  #step = 1;
  #isHeld = false;

  constructor() {
    const slider = this.#slider;
    slider.addEventListener("input", () => {
      const time = Number((this.#first + this.#step * slider.valueAsNumber).toPrecision(15));
      amend({ asOf: slider.value === slider.max ? undefined : time });
    });
    slider.addEventListener("pointerdown", () => this.#isHeld = true);
    for (const end of ["pointerup", "pointercancel"]) {
      addEventListener(end, () => this.#isHeld = false);
    }
    this.#now.addEventListener("click", () => {
      amend({ asOf: undefined });
      slider.focus();
    });
  }

  /** @param {import("../scene.js").Scene} scene */
  show({ view, watch, outline: { span }, clock }) {
    const slider = this.#slider;
    const text = view.asOf === undefined
      ? "showing now"
      : `as of ${clock.time(view.asOf)}${clock.zone}`;
    fill(part("as-of"), text);
    slider.ariaValueText = text;
    this.#now.hidden = view.asOf === undefined;
    // New events would move the scale under the reader's hand.
    if (this.#isHeld) return;

    const first = this.#first = Math.max(span?.first ?? 0, watch.since ?? -Infinity);
    const length = Math.max(0, (span?.last ?? first) - first);
    // Whole times get whole steps, so that a key press moves from 3 to 4 and not to 3.008.
    const isWhole = length >= FINEST || (Number.isInteger(first) && Number.isInteger(length));
    this.#step = isWhole ? Math.max(1, Math.ceil(length / FINEST)) : length / FINEST;
    const steps = length === 0 ? 1 : Math.ceil(length / this.#step);
    const { asOf } = currentView();
    slider.disabled = length === 0;
    slider.max = String(steps);
    slider.valueAsNumber = asOf === undefined || length === 0
      ? steps
      : Math.min(steps - 1, Math.round((asOf - first) / this.#step));
  }
}
