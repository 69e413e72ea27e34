import { NONE } from "../../../../lib/collections/arrays.ts";
import type { VertexIds } from "../../../../lib/graph/vertex_ids.ts";
import {
  FEWEST_CONTACT_DIGITS,
  isPlaceholder,
  normalizeIdentity,
  splitIdentities,
} from "../../../values/identity.ts";
import { originalSender } from "../../../values/original_sender.ts";
import { FEWEST_PHONE_DIGITS } from "../../parsing/phone_doubts.ts";
import { isTypeName } from "../row_parties.ts";
import type { RowReader } from "../row_reader.ts";
import { ByteMemo, LONGEST_KEY } from "./byte_memo.ts";
import { BLOCK_CELLS, BYTES, KINDS, PLAIN_INTEGERS } from "./cell_block.ts";
import type { FoundRows } from "./found_rows.ts";

const { SPACE, QUOTE, COMMA, SEMICOLON } = BYTES;
const { TEXT, TEXT_LIST, JSON_LIST } = KINDS;

/** Ids below this are looked up in an array, which misses the cache less than a hash table. */
const DENSE_IDS = 1 << 24;
const LEAST_CONTACT = 10 ** (FEWEST_CONTACT_DIGITS - 1);
const LEAST_PHONE = 10 ** (FEWEST_PHONE_DIGITS - 1);

// What a name in the memo may be, besides a vertex's index.
const NO_VERTEX_YET = -1;
const PLACEHOLDER = -2;
/** It takes the parser to read this name, or to say what is wrong with it. */
const ODD = -3;

const LISTABLE = 1;
/** The names that mean the same in a list as alone: an address, a number, a word in lower case. */
const LISTABLE_NAME =
  /^(?:[\p{L}\d .'_-]*<[\w.+-]+@[\w.-]+>|[\w.+-]+@[\w.-]+|\+\d{7,}|[a-z\d_][\w.-]*)$/u;

/**
 * Turns the names in cells into vertices, normalising each distinct one once. A row's names are first
 * gathered, which changes nothing, so that the parser can still take the row if one of them is odd.
 */
export class ScannedNames {
  /** The gathered names: a vertex's index, or `~(2 * entry)` of the memo, or `~(2 * integer + 1)`. */
  readonly gathered: number[] = [];
  count = 0;
  placeholders = 0;
  readonly #memo = new ByteMemo();
  readonly #withoutVertex = new Map<number, string>();
  /** Integers below this are names that no option changes. */
  readonly #integers: number;
  /** Each small integer's vertex + 1. Pages that no integer touches cost no memory. */
  #dense = new Int32Array(0);
  /** The cells of a column that hold text, and their entries in the memo. */
  readonly #texts = new Int32Array(BLOCK_CELLS);
  readonly #entries = new Int32Array(BLOCK_CELLS);

  constructor(private readonly rows: RowReader, private readonly vertices: VertexIds) {
    const { region, aliases } = rows.context.options;
    this.#integers = aliases ? 0 : region ? LEAST_CONTACT : PLAIN_INTEGERS;
  }

  /** Writes the vertex of each cell in a column to `vertices`, or `NONE` where more must be done. */
  lookUp(
    block: FoundRows,
    { column, width }: { column: number; width: number },
    vertices: Int32Array,
  ): void {
    const { starts, ends, kinds } = block;
    const [dense, integers, texts, entries] = [
      this.#dense,
      this.#integers,
      this.#texts,
      this.#entries,
    ];
    const denseIds = Math.min(integers, dense.length);
    // The other integers may be known from another table, and this one must first have met a contact.
    const mayAsk = this.rows.parties.amongContacts;
    let count = 0;
    for (let cell = column, end = block.rows * width; cell < end; cell += width) {
      const kind = kinds[cell];
      // No branch depends on what `dense` holds, so the processor has many loads under way at once.
      if (kind >= 0 && kind < denseIds) vertices[cell] = dense[kind] - 1;
      else if (kind >= 0 && kind < integers) {
        vertices[cell] = mayAsk ? this.vertices.indexOf(kind) : NONE;
      } else {
        vertices[cell] = NONE;
        if (kind >= TEXT && ends[cell] > starts[cell]) texts[count++] = cell;
      }
    }
    this.#memo.findAll(block, texts.subarray(0, count), entries);
    for (let i = 0; i < count; i++) {
      if (entries[i] !== NONE) vertices[texts[i]] = Math.max(this.#memo.valueAt(entries[i]), NONE);
    }
  }

  /** Gathers the name in a cell, or with `isList` the names. Tells whether all of them are plain. */
  gather(block: FoundRows, cell: number, isList: boolean): boolean {
    const start = block.starts[cell];
    const end = block.ends[cell];
    const kind = block.kinds[cell];
    if (kind >= 0 && kind < this.#integers) return this.push(~(2 * kind + 1));
    if (start === end) return isList;
    if (kind === JSON_LIST) return isList && this.#gatherStrings(block, start, end);
    if (kind < TEXT_LIST) return false;
    const { count } = this;
    if (kind === TEXT_LIST && isList && this.#gatherParts(block, start, end)) return true;
    this.count = count;
    const entry = this.#entryOf(block, start, end);
    if (entry === NONE || this.#memo.valueAt(entry) !== PLACEHOLDER) return this.#pushEntry(entry);
    this.placeholders++;
    return isList && this.rows.parties.amongContacts;
  }

  /** Adds to `gathered`, as for a name whose vertex `lookUp` has found. */
  push(gathered: number): true {
    this.gathered[this.count++] = gathered;
    return true;
  }

  /** The vertex of a gathered name. A new one is added, with all that the parser would say of it. */
  vertexOf(gathered: number): number {
    if (gathered >= 0) return gathered;
    const key = ~gathered >> 1;
    if ((~gathered & 1) === 1) return this.addInteger(key);
    const name = this.#withoutVertex.get(key);
    if (name !== undefined) {
      this.#withoutVertex.delete(key);
      this.rows.parties.meet(name);
      this.#memo.setValue(key, this.vertices.add(this.rows.context.vertexOf(name)));
    }
    return this.#memo.valueAt(key);
  }

  /** Whether cells of these two kinds hold names that `addInteger` takes. */
  areIntegers(first: number, second: number): boolean {
    return (first | second) >= 0 && Math.max(first, second) < this.#integers;
  }

  addInteger(integer: number): number {
    const { parties, context } = this.rows;
    if (integer >= LEAST_CONTACT) parties.amongContacts = true;
    if (integer >= LEAST_PHONE) context.meetNumber(integer);
    const vertex = this.vertices.addNumber(integer);
    if (integer >= DENSE_IDS) return vertex;
    if (this.#dense.length === 0) this.#dense = new Int32Array(DENSE_IDS);
    this.#dense[integer] = vertex + 1;
    return vertex;
  }

  #gatherParts(block: FoundRows, start: number, end: number): boolean {
    const { bytes } = block;
    for (let at = start; at < end; start = ++at) {
      while (at < end && bytes[at] !== COMMA && bytes[at] !== SEMICOLON) at++;
      while (start < at && bytes[start] === SPACE) start++;
      const entry = this.#entryOf(block, start, at);
      if (entry === NONE || this.#memo.flagsAt(entry) !== LISTABLE || !this.#pushEntry(entry)) {
        return false;
      }
    }
    return true;
  }

  #gatherStrings(block: FoundRows, start: number, end: number): boolean {
    const { bytes } = block;
    for (let at = start; at < end; at++) {
      if (bytes[at] !== QUOTE) continue;
      start = at + 1;
      do at++; while (bytes[at] !== QUOTE);
      if (!this.#pushEntry(this.#entryOf(block, start, at))) return false;
    }
    return true;
  }

  #entryOf(block: FoundRows, start: number, end: number): number {
    if (end - start > LONGEST_KEY) return NONE;
    const known = this.#memo.find(block.view, start, end);
    if (known !== NONE) return known;
    const text = block.textOf(start, end);
    const name = plainName(text, this.rows.context.options.region);
    const entry = this.#memo.add(block.view, start, end);
    if (name === undefined || isPlaceholder(name)) {
      this.#memo.setValue(entry, name === undefined ? ODD : PLACEHOLDER);
      return entry;
    }
    this.#memo.setValue(entry, NO_VERTEX_YET);
    if (LISTABLE_NAME.test(text)) this.#memo.setFlags(entry, LISTABLE);
    this.#withoutVertex.set(entry, name);
    return entry;
  }

  #pushEntry(entry: number): boolean {
    const value = entry === NONE ? ODD : this.#memo.valueAt(entry);
    return value >= NO_VERTEX_YET && this.push(value >= 0 ? value : ~(2 * entry));
  }
}

/** The name in a cell, if it is the same as a sender and as a recipient, and gives rise to no remark. */
function plainName(text: string, region: string | undefined): string | undefined {
  const name = normalizeIdentity(text.trim(), region);
  if (name === "" || name.includes(",") || isTypeName(name)) return undefined;
  if (originalSender(name) !== name) return undefined;
  let isWhole = true;
  const listed = splitIdentities(text, region, () => isWhole = false);
  return isWhole && listed.length === 1 && listed[0] === name ? name : undefined;
}
