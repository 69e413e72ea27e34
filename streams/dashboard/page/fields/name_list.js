// @ts-check

import { make, named, removeButton } from "../dom.js";
import { completeNames } from "./completion.js";

/** A field for several names. Each becomes a chip when it is chosen, entered or pasted. */
export class NameList {
  /** @type {Set<string>} */
  #names = new Set();
  #chips = make("span", { className: "chips" });
  #input;

  /**
   * @param {string} title
   * @param {string} meaning
   */
  constructor(title, meaning) {
    const input = this.#input = make("input", { ariaLabel: title, placeholder: "Type a name" });
    this.element = make(
      "div",
      { className: "name-list" },
      make("span", {}, title, " ", make("span", { className: "hint" }, meaning)),
      make("div", {}, this.#chips, input),
    );
    completeNames(input, () => this.#add([]));
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing || input.value.trim() === "") return;
      event.preventDefault();
      this.#add([]);
    });
    input.addEventListener("paste", (event) => {
      const lines = event.clipboardData?.getData("text").trim().split("\n") ?? [];
      if (lines.length < 2) return;
      event.preventDefault();
      this.#add(lines);
    });
  }

  /** Its names, with one that is typed but not yet entered. */
  get names() {
    return [...new Set([...this.#names, this.#input.value.trim()])].filter(Boolean);
  }

  /** @param {readonly string[]} names */
  set names(names) {
    this.#names = new Set(names);
    this.#input.value = "";
    this.#showChips();
  }

  /**
   * Makes a change that was made elsewhere, and keeps what the user has entered or is typing.
   * @param {readonly string[]} before
   * @param {readonly string[]} after
   */
  follow(before, after) {
    const [had, has] = [new Set(before), new Set(after)];
    const gone = before.filter((name) => !has.has(name));
    const added = after.filter((name) => !had.has(name));
    for (const name of gone) this.#names.delete(name);
    for (const name of added) this.#names.add(name);
    if (gone.length + added.length > 0) this.#showChips();
  }

  focus() {
    this.#input.focus();
  }

  /** @param {string[]} lines Names to add besides the typed one. */
  #add(lines) {
    this.names = [...this.names, ...lines.map((line) => line.trim()).filter(Boolean)];
  }

  #showChips() {
    this.#chips.replaceChildren(...[...this.#names].map((name) => {
      const remove = removeButton(`Remove ${name}`, () => {
        this.#names.delete(name);
        this.#showChips();
        this.focus();
      });
      return make("span", { className: "chip" }, named(name), remove);
    }));
  }
}
