import type { GraphBuilder } from "../../lib/graph/graph_builder.ts";
import type { PlainTable } from "./parser.ts";

const [TAB, LF, CR, SPACE, ZERO] = [9, 10, 13, 32, 48];
/** Nine digits always fit the integers that `VertexIds` keeps without a string. */
const MOST_ID_DIGITS = 9;
/** Fifteen digits are always exact in a double. */
const MOST_DIGITS = 15;
/** Rows are parsed in blocks and then looked up, so that the lookups' cache misses overlap. */
const BLOCK_ROWS = 4096;

/** Reads rows of plain integers straight from bytes into a graph, making no string or object. */
export class IntegerScanner {
  readonly #builder: GraphBuilder;
  readonly #ends = new Int32Array(2 * BLOCK_ROWS);
  readonly #times = new Float64Array(BLOCK_ROWS);
  #rows = 0;

  constructor(builder: GraphBuilder) {
    this.#builder = builder;
  }

  /** Reads whole rows from `start`, up to the first that is anything else. Returns where that is. */
  scan(bytes: Uint8Array, start: number, table: PlainTable): number {
    // Every loop below stops at a line end, so none needs to look for the end of the bytes.
    const end = bytes.lastIndexOf(LF) + 1;
    do {
      start = this.#parseBlock(bytes, start, end, table);
      this.#addBlock();
      table.skip(this.#rows);
    } while (this.#rows === BLOCK_ROWS);
    return start;
  }

  #parseBlock(bytes: Uint8Array, start: number, end: number, table: PlainTable): number {
    const { separator, width, from, to, time, unit: { least, bound, perSecond } } = table;
    const ends = this.#ends;
    const times = this.#times;
    let rows = 0;
    block: while (start < end && rows < BLOCK_ROWS) {
      let at = start;
      let byte = bytes[at];
      for (let column = 0; column < width; column++) {
        if (column > 0 && separator !== SPACE) {
          if (byte !== separator) break block;
          byte = bytes[++at];
        }
        if (separator === SPACE) { while (byte === SPACE || byte === TAB) byte = bytes[++at]; }

        const first = at;
        let value = 0;
        for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) value = value * 10 + (byte - ZERO);
        const digits = at - first;
        if (digits === 0 || digits > MOST_DIGITS) break block;
        if (column === time) {
          if (value < least || value >= bound) break block;
          times[rows] = value / perSecond;
        }
        if (column !== from && column !== to) continue;
        // "007" is a name, not the number 7.
        if (digits > MOST_ID_DIGITS || (digits > 1 && bytes[first] === ZERO)) break block;
        if (column === from) ends[2 * rows] = value;
        if (column === to) ends[2 * rows + 1] = value;
      }
      while (byte === SPACE) byte = bytes[++at];
      if (byte === CR) byte = bytes[++at];
      if (byte !== LF) break;
      start = at + 1;
      rows++;
    }
    this.#rows = rows;
    return start;
  }

  #addBlock(): void {
    const builder = this.#builder;
    const { vertices } = builder;
    const ends = this.#ends;
    const times = this.#times;
    const rows = this.#rows;
    for (let i = 0; i < 2 * rows; i++) ends[i] = vertices.addNumber(ends[i]);
    for (let i = 0; i < rows; i++) {
      builder.addIndexed(ends[2 * i], ends[2 * i + 1], times[i], times[i]);
    }
  }
}
