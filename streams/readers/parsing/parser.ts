import { advice, option, phrase } from "../../values/wording.ts";
import { MAX_RECORD, MAX_RECORD_TEXT } from "./limits.ts";
import type { InputContext } from "./input_context.ts";

/** Turns one file's text into edges. Where the text is cut into pieces never matters. */
export interface Parser {
  /** Takes the next piece of text. Every line end has become LF. */
  write(text: string): void;
  /** Present if the parser needs the bytes as they are. It then gets only UTF-16 as text. */
  writeBytes?(bytes: Uint8Array): void;
  /** The input has gone quiet: decide with what has come, rather than wait for a fuller sample. */
  quiet?(): void;
  /** The file is over. When it was `cut` by rotation, an unfinished line is not to be trusted. */
  end(cut: boolean): void;
  /** Present if the parser can read rows straight from bytes. */
  readonly scanning?: Scanning;
}

/** A faster way into a graph, for UTF-8 that is cut after the byte with which rows end. */
export interface Scanning {
  readonly lastByte: number;
  /** Reads whole rows from `start`, if it can. Gives the place from which text must be written. */
  scan(bytes: Uint8Array, start: number): number;
}

/** A parser that works line by line. */
export abstract class LineParser implements Parser {
  /** The number of the last line handed over. */
  protected lineNumber = 0;
  #partial = "";

  constructor(protected readonly context: InputContext) {}

  /** Takes one line, without its end. */
  protected abstract line(text: string): void;

  /** Takes the start of a line that is over the limit. The rest of it is dropped. */
  protected longLine(_start: string): void {
    this.context.reject(
      phrase`the line is longer than ${MAX_RECORD_TEXT}; check the file's line ends${advice` and ${
        option("format")
      }`}`,
      this.lineNumber,
    );
  }

  protected finish(): void {}

  /** Whether all text so far has been handed over as lines. */
  protected get atLineStart(): boolean {
    return this.#partial === "";
  }

  write(text: string): void {
    let start = 0;
    for (let end; (end = text.indexOf("\n", start)) >= 0; start = end + 1) {
      if (this.#extend(text.slice(start, end))) this.#handOver();
      this.#partial = "";
    }
    this.#extend(text.slice(start));
  }

  end(cut: boolean): void {
    if (this.#partial !== "" && this.#partial.length <= MAX_RECORD) {
      if (cut) this.context.skip("half-written when the file was replaced");
      else this.#handOver();
    }
    this.finish();
  }

  /** Adds to the current line, and tells whether it is still within the limit. */
  #extend(text: string): boolean {
    if (this.#partial.length > MAX_RECORD) return false;
    this.#partial += text;
    if (this.#partial.length <= MAX_RECORD) return true;
    this.lineNumber++;
    this.longLine(this.#partial.slice(0, MAX_RECORD));
    return false;
  }

  #handOver(): void {
    this.lineNumber++;
    this.line(this.#partial);
  }
}
