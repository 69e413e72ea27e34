import type { GraphBuilder } from "../../../../lib/graph/graph_builder.ts";
import { MAX_NAME } from "../../parsing/limits.ts";
import { BLOCK_CELLS, BYTES, type CellBlock, KINDS } from "./cell_block.ts";

const { SPACE, QUOTE, APOSTROPHE, BACKSLASH } = BYTES;
const { TEXT_LIST } = KINDS;

/** The bytes that may mean something else in an id: spaces, quotes, escapes and all but ASCII. */
const NOT_PLAIN = new Uint8Array(256).fill(1).fill(0, SPACE + 1, 0x7f);
for (const byte of [QUOTE, BACKSLASH, APOSTROPHE]) NOT_PLAIN[byte] = 1;

const decoder = new TextDecoder();

/** The message ids of a block. They are decoded together, and keep none of its other text alive. */
export class ScannedIds {
  #bytes = new Uint8Array(0);
  #text = "";
  /** Where each row's id starts in the text. One that is not plain is left out. */
  readonly #starts = new Int32Array(BLOCK_CELLS + 1);

  read({ bytes, starts, ends, kinds, rows }: CellBlock, column: number, width: number): void {
    if (this.#bytes.length < bytes.length) this.#bytes = new Uint8Array(bytes.length);
    const packed = this.#bytes;
    let size = 0;
    for (let row = 0, cell = column; row < rows; row++, cell += width) {
      const first = this.#starts[row] = size;
      let odd = kinds[cell] < TEXT_LIST || ends[cell] - starts[cell] > MAX_NAME ? 1 : 0;
      for (let at = starts[cell], end = ends[cell]; at < end; at++) {
        odd |= NOT_PLAIN[packed[size++] = bytes[at]];
      }
      if (odd === 1) size = first;
    }
    this.#starts[rows] = size;
    this.#text = decoder.decode(packed.subarray(0, size));
  }

  /** Whether a row has an id that is plain. */
  has(row: number): boolean {
    return this.#starts[row + 1] > this.#starts[row];
  }

  /** Gives that id to the edge that the graph will get next. */
  giveTo(graph: GraphBuilder, row: number): void {
    graph.setNextId(this.#text, this.#starts[row], this.#starts[row + 1]);
  }
}
