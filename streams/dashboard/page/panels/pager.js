// @ts-check

import { button, fill, make, part } from "../dom.js";
import { counted } from "../wording.js";

/** Steps through a list that the monitor gives a page at a time. */
export class Pager {
  /** @type {{ cursor: string, skipped: number }[]} The pages stepped to after the first. */
  #trail = [];
  /** @type {{ cursor: string, skipped: number } | undefined} */
  #next;
  #subject = "";
  #label = make("span", { className: "hint" });
  #back = button({}, "Previous");
  #forth = button({}, "Next");

  /**
   * @param {string} id The element to fill.
   * @param {() => void} turned Called when the reader wants another page.
   */
  constructor(id, turned) {
    part(id).append(this.#label, this.#back, this.#forth);
    this.#back.addEventListener("click", () => {
      if (this.#trail.pop() !== undefined) turned();
    });
    this.#forth.addEventListener("click", () => {
      if (this.#next === undefined) return;
      this.#trail.push(this.#next);
      this.#next = undefined;
      turned();
    });
  }

  /**
   * The cursor of the page to ask for. Another list starts at its first page.
   * @param {unknown[]} list What tells this list from others.
   */
  cursorIn(list) {
    const subject = JSON.stringify(list);
    if (subject !== this.#subject) this.#trail = [];
    this.#subject = subject;
    return this.#trail.at(-1)?.cursor;
  }

  /** @param {{ length: number, next: string | null, total?: number }} page */
  show({ length, next, total }) {
    const skipped = this.#trail.at(-1)?.skipped ?? 0;
    const end = skipped + length;
    const all = total ?? (next === null ? end : undefined);
    const isAll = skipped === 0 && next === null;
    const range = `${counted(skipped + 1)}–${counted(end)} of ${all ? counted(all) : "more"}`;
    fill(this.#label, length === 0 || isAll ? "" : range);
    this.#next = next === null ? undefined : { cursor: next, skipped: end };
    // A button that is really disabled would drop the keyboard's focus.
    this.#back.ariaDisabled = String(skipped === 0);
    this.#forth.ariaDisabled = String(next === null);
    this.#back.hidden = this.#forth.hidden = isAll;
  }
}
