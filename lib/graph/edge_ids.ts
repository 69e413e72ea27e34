import { IntList } from "../collections/arrays.ts";

// An edge has three integers: which text holds its id, counting from 1, and where in that text.
const FIELDS = 3;

/**
 * The message ids of a graph's edges, by position. An id is a part of a text, and becomes a string of
 * its own only when it is asked for, which spares the garbage collector a million small strings.
 */
export class EdgeIds {
  #texts: string[] = [];
  readonly #parts = new IntList();

  /** No edge from this position on has an id. */
  get length(): number {
    return this.#parts.length / FIELDS;
  }

  at(position: number): string | undefined {
    if (position < 0 || position >= this.length) return undefined;
    const at = FIELDS * position;
    const [text, start, end] = this.#parts.items.subarray(at, at + FIELDS);
    return text === 0 ? undefined : this.#texts[text - 1].slice(start, end);
  }

  /** Gives an id to an edge after all those that have one. */
  set(position: number, text: string, start = 0, end: number = text.length): void {
    const parts = this.#parts;
    const texts = this.#texts;
    while (parts.length < FIELDS * position) parts.push(0);
    if (texts.length === 0 || texts[texts.length - 1] !== text) texts.push(text);
    parts.push(texts.length);
    parts.push(start);
    parts.push(end);
  }

  /** The same ids, with that of the edge at `order[i]` in place `i`. */
  reordered(order: Int32Array): EdgeIds {
    if (this.length === 0) return this;
    const sorted = new EdgeIds();
    const { items, length } = this.#parts;
    sorted.#texts = this.#texts;
    for (const position of order) {
      for (let at = FIELDS * position; at < FIELDS * (position + 1); at++) {
        sorted.#parts.push(at < length ? items[at] : 0);
      }
    }
    return sorted;
  }
}
