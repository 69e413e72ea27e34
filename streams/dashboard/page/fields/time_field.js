// @ts-check

import { clockFor } from "../clock.js";

/** @import { Clock } from "../clock.js" */

/** A field for a time, which is typed as the page shows times. */
export class TimeField {
  #clock = clockFor(undefined);
  /** @type {{ time: number | undefined, text: string }} */
  #shown = { time: undefined, text: "" };

  /** @param {HTMLInputElement} input */
  constructor(input) {
    this.input = input;
  }

  /** Its time, if it is not empty. Text that was left alone keeps its fraction of a second. */
  get time() {
    const text = this.input.value.trim();
    if (text === this.#shown.text) return this.#shown.time;
    return text === "" ? undefined : this.#clock.read(text);
  }

  /**
   * @param {number | undefined} time
   * @param {Clock} clock
   */
  show(time, clock) {
    this.#clock = clock;
    this.#shown = { time, text: time === undefined ? "" : clock.time(time) };
    this.input.value = this.#shown.text;
    this.input.placeholder = clock.example;
    this.input.title = `Optional: ${clock.example}${clock.zone}`;
  }

  /**
   * Shows the same time by another clock, as when the zone is changed.
   * @param {Clock} clock
   */
  adopt(clock) {
    if (clock.kind === this.#clock.kind && clock.zone === this.#clock.zone) return;
    try {
      this.show(this.time, clock);
    } catch {
      // Half-typed text is no time yet, and will be read by the new clock.
      this.#clock = clock;
    }
  }
}
