import { Buffer } from "node:buffer";
import { QUIET } from "../bytes/chunks.ts";
import { Decoder } from "../bytes/decoder.ts";
import { MAX_RECORD } from "../parsing/limits.ts";

const [LF, CR] = [0x0a, 0x0d];

/** Bytes as a string with a character for each, in which searching is far faster than in an array. */
export type ByteText = string;

export function byteText(data: Uint8Array | string): ByteText {
  if (typeof data === "string") return Buffer.from(data).toString("latin1");
  return Buffer.from(data.buffer, data.byteOffset, data.length).toString("latin1");
}

/** `Buffer.from` takes several times as long over Latin-1. */
export function bytesOf(data: ByteText | Uint8Array): Uint8Array {
  if (typeof data !== "string") return data;
  const bytes = new Uint8Array(data.length);
  for (let i = 0; i < data.length; i++) bytes[i] = data.charCodeAt(i);
  return bytes;
}

export function isAscii(text: ByteText): boolean {
  return !/[\x80-\xff]/.test(text);
}

/** How many characters at the end of a text are one line end. */
export function lineEndLength(text: ByteText): number {
  const last = text.length - 1;
  if (last < 0 || !isLineEnd(text, last)) return 0;
  return last > 0 && text.charCodeAt(last) === LF && text.charCodeAt(last - 1) === CR ? 2 : 1;
}

/** The text of a line, without its end. */
export function textOfLine(line: ByteText, encoding?: string): string {
  const bare = line.slice(0, line.length - lineEndLength(line));
  if (encoding === undefined && isAscii(bare)) return bare;
  const decoder = new Decoder(QUIET, encoding);
  return decoder.decode(bytesOf(bare)) + decoder.decode();
}

/** Finds the next line of some sort, from the start of a line. Infinity if there is none. */
export type LineSearch = (text: ByteText, from: number) => number;

/** Finds the lines that may be MIME boundaries. */
export const DASHED: LineSearch = (text, from) => lineBeginning("--", text, from);

/**
 * Cuts bytes into lines, which keep their ends. In a body only the lines that a search finds are
 * cut out, and those between them are handed over in blocks.
 */
export abstract class ByteLines {
  #partial = "";
  /** Whether the start of the current line was handed over already, for its length. */
  #isInLongLine = false;

  constructor(private readonly searches: readonly LineSearch[]) {}

  protected abstract get isInBody(): boolean;
  /** Takes one line, or the start of one that is over the limit. */
  protected abstract line(line: ByteText): void;
  /** Takes whole lines of a body, none of which a search has found. */
  protected abstract block(lines: ByteText): void;
  /** Takes more of a line that is over the limit. */
  protected abstract overflow(piece: ByteText): void;

  protected get hasPartialLine(): boolean {
    return this.#partial !== "" && !this.#partial.endsWith("\r");
  }

  add(text: ByteText): void {
    if (text === "") return;
    // A CR at the very end may be half of a line end.
    const whole = endOfLines(text, text.endsWith("\r") ? text.length - 1 : text.length);
    const ends = new LineEnds(text);
    if (this.#partial.endsWith("\r") && text[0] !== "\n") this.flush();
    let at = 0;
    if (whole > 0 && (this.#partial !== "" || this.#isInLongLine)) {
      this.#partial += text.slice(0, at = ends.after(0));
      this.flush();
    }
    const marked = this.searches.map(() => -1);
    while (at < whole) {
      if (this.isInBody) {
        let stop = whole;
        for (let i = 0; i < marked.length; i++) {
          if (marked[i] < at) marked[i] = this.searches[i](text, at);
          stop = Math.min(stop, marked[i]);
        }
        if (stop > at) this.block(text.slice(at, at = stop));
      }
      if (at < whole) this.line(text.slice(at, at = ends.after(at)));
    }
    this.#partial += text.slice(whole);
    const isLong = this.#isInLongLine || this.#partial.length > MAX_RECORD;
    if (!isLong || text.endsWith("\r")) return;
    this.flush();
    this.#isInLongLine = true;
  }

  /** Hands over the last line, though it may lack its end. */
  protected flush(): void {
    const [line, isRest] = [this.#partial, this.#isInLongLine];
    this.#partial = "";
    this.#isInLongLine = false;
    if (isRest) this.overflow(line);
    else if (line !== "") this.line(line);
  }
}

/** Finds LF, CRLF and CR, and searches each stretch of the text only once for each. */
class LineEnds {
  #lf = -1;
  #cr = -1;

  constructor(private readonly text: ByteText) {}

  after(at: number): number {
    if (this.#lf < at) this.#lf = indexOrInfinity(this.text, "\n", at);
    if (this.#cr < at) this.#cr = indexOrInfinity(this.text, "\r", at);
    return (this.#cr < this.#lf - 1 ? this.#cr : this.#lf) + 1;
  }
}

/** The place after the last line end before `end`, or 0. */
export function endOfLines(text: ByteText, end: number): number {
  while (end > 0 && !isLineEnd(text, end - 1)) end--;
  return end;
}

export function isLineEnd(text: ByteText, at: number): boolean {
  const code = text.charCodeAt(at);
  return code === LF || code === CR;
}

export function lineBeginning(mark: string, text: ByteText, from: number): number {
  let at = indexOrInfinity(text, mark, from);
  while (at > from && at < Infinity && !isLineEnd(text, at - 1)) {
    at = indexOrInfinity(text, mark, at + 1);
  }
  return at;
}

function indexOrInfinity(text: string, wanted: string, from: number): number {
  const at = text.indexOf(wanted, from);
  return at < 0 ? Infinity : at;
}
