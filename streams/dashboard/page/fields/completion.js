// @ts-check

import { getVertices } from "../api.js";
import { make, named } from "../dom.js";
import { counted } from "../wording.js";

const MOST_OFFERED = 7;
// Each search reads all names, so it waits for a pause in the typing.
const PAUSE_MS = 120;

let lists = 0;

/**
 * Makes a field offer the known names that contain its text, the busiest first.
 * @param {HTMLInputElement} input It needs a parent already.
 * @param {(name: string) => void} [chosen] Called once an offer has been put in the field.
 */
export function completeNames(input, chosen) {
  new Completion(input, chosen);
}

class Completion {
  #list = make("ul", { id: `offers-${++lists}`, className: "offers", role: "listbox" });
  /** @type {string[]} */
  #names = [];
  #active = -1;
  /** Counts the searches, so that the answer to an outdated one is dropped. */
  #searches = 0;
  #input;
  #chosen;

  /**
   * @param {HTMLInputElement} input
   * @param {(name: string) => void} [chosen]
   */
  constructor(input, chosen) {
    this.#input = input;
    this.#chosen = chosen;
    Object.assign(input, { role: "combobox", autocomplete: "off", spellcheck: false });
    Object.assign(input, { ariaAutoComplete: "list", autocapitalize: "none" });
    // The offers stand inside the label, and would be read out as part of the field's name.
    input.ariaLabel ??= input.closest("label")?.textContent?.trim() ?? null;
    input.setAttribute("aria-controls", this.#list.id);
    const box = make("span", { className: "completing" });
    input.replaceWith(box);
    box.append(input, this.#list);
    this.#close();

    input.addEventListener("input", () => input.value.trim() ? this.#search() : this.#close());
    input.addEventListener("blur", () => this.#close());
    input.addEventListener("keydown", (event) => {
      if (!event.isComposing && this.#pressed(event.key)) event.preventDefault();
    });
    // The field keeps the focus, and its label does not take the click.
    for (const type of ["mousedown", "click"]) {
      this.#list.addEventListener(type, (event) => event.preventDefault());
    }
  }

  /**
   * Does what a key stands for, and says whether that was all it should do.
   * @param {string} key
   */
  #pressed(key) {
    const { length } = this.#names;
    if (key === "Enter" && this.#active >= 0) this.#choose(this.#names[this.#active]);
    else if (key === "ArrowDown" && length === 0) this.#search();
    else if (key === "ArrowDown") this.#activate((this.#active + 1) % length);
    else if (key === "ArrowUp" && length > 0) {
      this.#activate((Math.max(0, this.#active) || length) - 1);
    } else if (key === "Escape" && length > 0) this.#close();
    else {
      if (key === "Enter") this.#close();
      return false;
    }
    return true;
  }

  async #search() {
    const serial = ++this.#searches;
    this.#activate(-1);
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    if (serial !== this.#searches) return;
    const search = this.#input.value.trim();
    // The page says elsewhere that the monitor is away, and a name can be typed without it.
    const found = await getVertices({ search, limit: MOST_OFFERED }).catch(() => undefined);
    if (serial !== this.#searches) return;
    // A name that is typed in full needs no offer.
    const { count = 0, vertices = [] } = found ?? {};
    this.#offer(count === 1 && vertices[0].vertex === search ? [] : vertices);
  }

  /** @param {readonly { vertex: string, events: number }[]} vertices */
  #offer(vertices) {
    this.#names = vertices.map(({ vertex }) => vertex);
    this.#list.replaceChildren(...vertices.map(({ vertex, events }, i) =>
      make(
        "li",
        { id: `${this.#list.id}-${i}`, role: "option", onclick: () => this.#choose(vertex) },
        make("span", { className: "who" }, named(vertex)),
        make("span", { className: "hint" }, counted(events, "event")),
      )
    ));
    this.#list.hidden = vertices.length === 0;
    this.#input.ariaExpanded = String(vertices.length > 0);
    this.#activate(-1);
  }

  /** @param {number} index -1 for none. */
  #activate(index) {
    this.#active = index;
    const options = [...this.#list.children];
    for (const [i, option] of options.entries()) option.ariaSelected = String(i === index);
    this.#input.setAttribute("aria-activedescendant", options[index]?.id ?? "");
  }

  /** @param {string} name */
  #choose(name) {
    this.#input.value = name;
    this.#close();
    this.#chosen?.(name);
  }

  #close() {
    this.#searches++;
    this.#offer([]);
  }
}
