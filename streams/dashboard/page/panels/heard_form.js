// @ts-check

import { clockFor } from "../clock.js";
import { find, make, onSubmit, part, removeButton } from "../dom.js";
import { completeNames } from "../fields/completion.js";
import { TimeField } from "../fields/time_field.js";
import { currentView, goTo, sightingOf } from "../view.js";

const FEWEST_ROWS = 2;

/** The form that names those who are known to have heard. Its answers become part of the view. */
export class HeardForm {
  /** @type {Set<{ name: HTMLInputElement, by: TimeField }>} */
  #rows = new Set();
  #wait = find("heard-wait", HTMLInputElement);
  #since = new TimeField(find("heard-since", HTMLInputElement));
  #clock = clockFor(undefined);
  #shown = "";

  constructor() {
    part("add-heard").addEventListener("click", () => this.#addRow({ name: "" }).focus());
    onSubmit("heard", () => {
      const heard = [...this.#rows].filter(({ name }) => name.value.trim() !== "")
        .map(({ name, by }) => `${name.value.trim()}=${by.time ?? ""}`);
      if (heard.length === 0) throw new Error("Name at least one person who heard.");
      const limits = { maxWait: this.#wait.value.trim() || undefined, since: this.#since.time };
      goTo({ ...currentView(), heard, ...limits, origin: undefined });
    });
  }

  /**
   * Fills it in, unless that would only undo what is being typed.
   * @param {import("../view.js").View} view
   * @param {import("../clock.js").Clock} clock
   */
  show({ heard = [], maxWait = "", since }, clock) {
    const shown = JSON.stringify([heard, maxWait, since, clock]);
    if (shown === this.#shown) return;
    this.#shown = shown;
    this.#clock = clock;
    this.#wait.value = maxWait;
    this.#since.show(since, clock);
    const hadFocus = part("heard").matches(":focus-within");
    this.#rows.clear();
    part("heard").replaceChildren();
    for (const entry of heard) this.#addRow(sightingOf(entry));
    while (this.#rows.size < FEWEST_ROWS) this.#addRow({ name: "" });
    if (hadFocus) part("add-heard").focus();
  }

  /** @param {{ name: string, by?: number }} sighting */
  #addRow(sighting) {
    const name = make("input", { value: sighting.name });
    const row = { name, by: new TimeField(make("input")) };
    const element = make(
      "div",
      { className: "removable" },
      make("label", {}, "Who", name),
      make("label", {}, "Knew by", row.by.input),
      removeButton("Remove this person", () => {
        this.#rows.delete(row);
        element.remove();
        part("add-heard").focus();
      }),
    );
    row.by.show(sighting.by, this.#clock);
    completeNames(name);
    this.#rows.add(row);
    part("heard").append(element);
    return name;
  }
}
