import { Buffer } from "node:buffer";
import { bisect, IntList } from "../../../lib/collections/arrays.ts";

// Texts are kept in blocks of 2^12, so that growing never copies more than one block.
const BLOCK_BITS = 12;
const IN_BLOCK = (1 << BLOCK_BITS) - 1;
const MOST_BYTES_PER_CHARACTER = 3;
const FIRST_NON_ASCII = 128;

/** A growing list of texts, kept as UTF-8 outside the JavaScript heap. None may contain NUL. */
export class TextList {
  readonly #fullBlocks: Buffer[] = [];
  #bytesInFullBlocks = 0;
  #openBlock = Buffer.alloc(256);
  // Where each text ends in its block.
  readonly #ends = new IntList();

  get length(): number {
    return this.#ends.length;
  }

  /** About how much memory it takes. */
  get bytes(): number {
    return this.#bytesInFullBlocks + this.#openBlock.length + 4 * this.length;
  }

  push(text: string): void {
    const index = this.length;
    let end = this.#startOf(index);
    const needed = end + MOST_BYTES_PER_CHARACTER * text.length;
    if (needed > this.#openBlock.length) this.#openBlock = copyOf(this.#openBlock, 2 * needed);
    const block = this.#openBlock;
    // For short ASCII text, a loop is several times as fast as a call to the encoder.
    let i = 0;
    for (let code; i < text.length && (code = text.charCodeAt(i)) < FIRST_NON_ASCII; i++) {
      block[end++] = code;
    }
    if (i < text.length) end += block.write(text.slice(i), end);
    this.#ends.push(end);
    if ((index & IN_BLOCK) < IN_BLOCK) return;
    this.#fullBlocks.push(copyOf(block, end));
    this.#bytesInFullBlocks += end;
  }

  at(index: number): string {
    const block = this.#blockOf(index);
    const start = this.#startOf(index);
    const end = this.#ends.items[index];
    return start === end || block[start] === 0 ? "" : block.toString("utf8", start, end);
  }

  equals(index: number, text: string): boolean {
    const block = this.#blockOf(index);
    const start = this.#startOf(index);
    const bytes = this.#ends.items[index] - start;
    if (bytes !== text.length) return bytes > text.length && this.at(index) === text;
    for (let i = 0; i < bytes; i++) {
      const code = text.charCodeAt(i);
      if (block[start + i] !== code || code >= FIRST_NON_ASCII) return false;
    }
    return true;
  }

  /** Whether a text's bytes pass a test. It is much cheaper than making a string of them. */
  passes(index: number, test: BytesTest): boolean {
    return test(this.#blockOf(index), this.#startOf(index), this.#ends.items[index]);
  }

  /** The indices of the texts that hold a part, ascending. It searches whole blocks at once. */
  *containing(part: string): Generator<number> {
    // Read as Latin-1, a character is a byte, and strings are searched much faster than buffers.
    const needle = Buffer.from(part).toString("latin1");
    for (let first = 0; first < this.length; first += IN_BLOCK + 1) {
      const [end, ends] = [Math.min(first + IN_BLOCK + 1, this.length), this.#ends.items];
      const block = this.#blockOf(first).toString("latin1", 0, ends[end - 1]);
      for (let at = block.indexOf(needle); at !== -1 && at < block.length;) {
        const index = bisect(first, end, (other) => ends[other] > at);
        if (at + needle.length <= ends[index]) yield index;
        at = block.indexOf(needle, ends[index]);
      }
    }
  }

  /** Overwrites a text's bytes. It reads as empty afterwards. */
  wipe(index: number): void {
    this.#blockOf(index).fill(0, this.#startOf(index), this.#ends.items[index]);
  }

  #blockOf(index: number): Buffer {
    const block = index >> BLOCK_BITS;
    return block < this.#fullBlocks.length ? this.#fullBlocks[block] : this.#openBlock;
  }

  #startOf(index: number): number {
    return (index & IN_BLOCK) === 0 ? 0 : this.#ends.items[index - 1];
  }
}

export type BytesTest = (bytes: Uint8Array, start: number, end: number) => boolean;

function copyOf(block: Buffer, length: number): Buffer<ArrayBuffer> {
  const copy = Buffer.alloc(length);
  copy.set(block.subarray(0, length));
  return copy;
}
