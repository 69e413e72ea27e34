import { IntList, NONE } from "../collections/arrays.ts";
import { IntMap } from "../collections/int_map.ts";
import type { Vertex } from "../edge.ts";

// A Map refuses more than 2^24 entries.
const NAMES_PER_MAP = 2 ** 24 - 1;
const LARGEST_NUMBER = 2 ** 31 - 1;

/** Translates between vertices' names and their indices. */
export interface Naming {
  /** The index of a vertex, or `NONE`. */
  indexOf(vertex: Vertex): number;
  /** The name of an index. */
  nameOf(index: number): string;
}

/** Numbers vertices from 0 as they appear. Names that are plain integers never become strings. */
export class VertexIds implements Naming {
  #byNumber = new IntMap();
  readonly #byText = [new Map<string, number>()];
  readonly #texts: string[] = [];
  // Per index: the integer itself, or the complement of a position in #texts.
  readonly #codes = new IntList();

  /** How many vertices there are. */
  get size(): number {
    return this.#codes.length;
  }

  /** The index of a vertex, or `NONE`. */
  indexOf(vertex: Vertex): number {
    const number = plainInteger(vertex);
    return number === NONE ? this.#findText(String(vertex)) : this.#byNumber.get(number);
  }

  /** The index of a vertex, which is added if it is new. */
  add(vertex: Vertex): number {
    const number = plainInteger(vertex);
    if (number !== NONE) return this.addNumber(number);
    const text = String(vertex);
    const index = this.#findText(text);
    return index === NONE ? this.#addText(text) : index;
  }

  /** `add` for an integer in [0, 2^31). */
  addNumber(number: number): number {
    const index = this.#byNumber.get(number);
    if (index !== NONE) return index;
    this.#byNumber.set(number, this.size);
    this.#codes.push(number);
    return this.size - 1;
  }

  /** The name of an index. */
  nameOf(index: number): string {
    return String(this.keyOf(index));
  }

  /** The vertex of an index, as a number where it is a plain integer. */
  keyOf(index: number): Vertex {
    const code = this.#codes.items[index];
    return code < 0 ? this.#texts[~code] : code;
  }

  /** The integer behind an index that `addNumber` gave. */
  numberOf(index: number): number {
    return this.#codes.items[index];
  }

  /** Gives each index that `addNumber` gave another integer. */
  renumber(replace: (number: number) => number): void {
    const codes = this.#codes.view();
    this.#byNumber = new IntMap();
    for (let index = 0; index < codes.length; index++) {
      if (codes[index] >= 0) this.#byNumber.set(codes[index] = replace(codes[index]), index);
    }
  }

  #findText(text: string): number {
    const maps = this.#byText;
    for (let i = 0; i < maps.length; i++) {
      const index = maps[i].get(text);
      if (index !== undefined) return index;
    }
    return NONE;
  }

  #addText(text: string): number {
    if (this.#byText[this.#byText.length - 1].size === NAMES_PER_MAP) this.#byText.push(new Map());
    this.#byText[this.#byText.length - 1].set(text, this.size);
    this.#codes.push(~(this.#texts.push(text) - 1));
    return this.size - 1;
  }
}

// The integer in [0, 2^31) whose decimal text is this name, or NONE: "007" is not 7.
function plainInteger(vertex: Vertex): number {
  if (typeof vertex === "number") return vertex >= 0 && (vertex | 0) === vertex ? vertex | 0 : NONE;
  const { length } = vertex;
  if (length === 0 || length > 10 || (length > 1 && vertex.charCodeAt(0) === 48)) return NONE;
  let value = 0;
  for (let i = 0; i < length; i++) {
    const digit = vertex.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return NONE;
    value = 10 * value + digit;
  }
  return value <= LARGEST_NUMBER ? value | 0 : NONE;
}
