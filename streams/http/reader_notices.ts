import { counted } from "../values/input_error.ts";
import { withoutValues } from "../values/without_values.ts";

const MOST_NOTICES = 200;

/**
 * What the readers assumed or left out in what this process took outside any load, for reports. Quoted
 * values are not kept, so that they cannot outlast an erasure.
 */
export class ReaderNotices {
  readonly #texts = new Set<string>();
  #unkept = 0;

  add(notice: string): void {
    const text = withoutValues(notice);
    if (this.#texts.size < MOST_NOTICES) this.#texts.add(text);
    else if (!this.#texts.has(text)) this.#unkept++;
  }

  /** Each notice once, the oldest first. */
  list(): string[] {
    const rest = `There was no room to keep ${counted(this.#unkept, "later notice")}.`;
    return [...this.#texts, ...this.#unkept > 0 ? [rest] : []];
  }
}
