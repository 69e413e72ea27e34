import { IntList, NONE } from "../collections/arrays.ts";
import { HashIndex } from "../collections/hash_index.ts";
import { hashText } from "../collections/hashing.ts";
import { IntMap } from "../collections/int_map.ts";
import type { Vertex } from "../edge.ts";

const LARGEST_NUMBER = 2 ** 31 - 1;
/** A direct table is used for numbers up to this many times the count of vertices. */
const MOST_SPREAD = 4;
const FEWEST_DIRECT = 256;
const NO_NUMBERS: Int32Array = new Int32Array(0);

/** Translates between vertices' names and their indices. */
export interface Naming {
  /** The index of a vertex, or `NONE`. */
  indexOf(vertex: Vertex): number;
  nameOf(index: number): string;
}

/** Numbers vertices from 0 as they appear. Names that are plain integers never become strings. */
export class VertexIds implements Naming {
  #byNumber = new IntMap();
  // Index + 1 for every number below its length. It grows while the numbers lie close together.
  #direct = NO_NUMBERS;
  readonly #byText = new HashIndex();
  // Per index, the name if it is text. The list ends at the last such name.
  readonly #texts: string[] = [];
  // Per index: the integer itself, or NONE for text.
  readonly #codes = new IntList();

  get size(): number {
    return this.#codes.length;
  }

  indexOf(vertex: Vertex): number {
    const number = plainInteger(vertex);
    return number === NONE ? this.indexOfText(textOf(vertex)) : this.#indexOfNumber(number);
  }

  #indexOfNumber(number: number): number {
    const direct = this.#direct;
    return number < direct.length ? direct[number] + NONE : this.#byNumber.get(number);
  }

  protected indexOfText(text: string): number {
    return this.#byText.entryAt(this.#slotOf(text, hashText(text)));
  }

  /** The index of a vertex, which is added if it is new. */
  add(vertex: Vertex): number {
    const number = plainInteger(vertex);
    return number === NONE ? this.addText(textOf(vertex)) : this.addNumber(number);
  }

  protected addText(text: string): number {
    const hash = hashText(text);
    const slot = this.#slotOf(text, hash);
    const index = this.#byText.entryAt(slot);
    if (index !== NONE) return index;
    this.#byText.put(slot, hash, this.size);
    return this.listText(text);
  }

  /** Gives a new text the next index. Finding it again is up to the caller. */
  protected listText(text: string): number {
    while (this.#texts.length < this.size) this.#texts.push("");
    this.#texts.push(text);
    this.#codes.push(NONE);
    return this.size - 1;
  }

  /** `add` for an integer in [0, 2^31). */
  addNumber(number: number): number {
    const index = this.#indexOfNumber(number);
    if (index !== NONE) return index;
    this.#codes.push(number);
    const { length } = this.#direct;
    if (number >= length && number < MOST_SPREAD * this.size && this.size > FEWEST_DIRECT) {
      this.#fileAll(Math.max(2 * length, MOST_SPREAD * this.size));
    } else this.#file(number, this.size - 1);
    return this.size - 1;
  }

  #file(number: number, index: number): void {
    if (number < this.#direct.length) this.#direct[number] = index + 1;
    else this.#byNumber.set(number, index);
  }

  #fileAll(directLength: number): void {
    const codes = this.#codes.view();
    this.#byNumber = new IntMap();
    this.#direct = new Int32Array(directLength);
    for (let index = 0; index < codes.length; index++) {
      if (codes[index] >= 0) this.#file(codes[index], index);
    }
  }

  nameOf(index: number): string {
    return String(this.keyOf(index));
  }

  /** The vertex of an index, as a number where it is a plain integer. */
  keyOf(index: number): Vertex {
    const code = this.#codes.items[index];
    return code < 0 ? this.#texts[index] : code;
  }

  /** The integer behind an index that `addNumber` gave. */
  numberOf(index: number): number {
    return this.#codes.items[index];
  }

  /** For ids whose integers are the indices of `outer`: the names of their own. */
  namedBy(outer: Naming): Naming {
    return {
      nameOf: (index) => outer.nameOf(this.numberOf(index)),
      indexOf: (vertex) => {
        const index = outer.indexOf(vertex);
        return index === NONE ? NONE : this.indexOf(index);
      },
    };
  }

  /** Gives each index that `addNumber` gave another integer. */
  renumber(replace: (number: number) => number): void {
    const codes = this.#codes.view();
    for (let index = 0; index < codes.length; index++) {
      if (codes[index] >= 0) codes[index] = replace(codes[index]);
    }
    this.#fileAll(this.#direct.length);
  }

  #slotOf(text: string, hash: number): number {
    const table = this.#byText;
    let slot = table.first(hash);
    while (table.entryAt(slot) !== NONE && this.#texts[table.entryAt(slot)] !== text) {
      slot = table.next(slot, hash);
    }
    return slot;
  }
}

// This is cheaper than `String`, which is a call even for a string.
function textOf(vertex: Vertex): string {
  return typeof vertex === "string" ? vertex : String(vertex);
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
