import { show } from "../../../lib/edge.ts";
import { MAX_DEPTH, MAX_RECORD, MAX_RECORD_TEXT } from "../limits.ts";
import type { Parser } from "../parser.ts";
import type { Reading } from "../reading.ts";
import { parseRecord, TOO_DEEP } from "./json_lines.ts";
import { LIST_KEYS, RecordReader } from "./records.ts";

/**
 * Reads a JSON document of any size: an array of records, an object that holds such an array, or
 * objects one after another. It only finds where each record ends; `JSON.parse` does the rest.
 */
export class JsonParser implements Parser {
  readonly #reading: Reading;
  readonly #records: RecordReader;
  #line = 1;
  #depth = 0;
  #inString = false;
  #escaped = false;
  #inComment = false;
  /** The depth at which records begin: 0, 1 in an array, 2 in an object's array. */
  #listDepth = 0;
  /** The current record's text from earlier pieces; nothing between records. */
  #record: string | undefined;
  #recordLine = 1;
  /** The object now open has had its array read, so its other fields are of no interest. */
  #unwrapped = false;
  /** The record is over the limit, and only its end is kept, in case it is an object's array next. */
  #oversize = false;

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#records = new RecordReader(reading);
  }

  write(text: string): void {
    let start = 0;
    for (let i = 0; i < text.length; i++) {
      const char = text[i];
      if (char === "\n") {
        this.#line++;
        this.#inComment = false;
      }
      if (this.#inString) {
        if (char === '"' && !this.#escaped) this.#inString = false;
        this.#escaped = char === "\\" && !this.#escaped;
      } else if (this.#record === undefined) {
        if (this.#between(char)) start = i;
      } else if (char === '"') this.#inString = true;
      else if (char === "{" || char === "[") {
        if (++this.#depth > MAX_DEPTH) throw this.#reading.error(TOO_DEEP, this.#line);
        if (char === "[" && this.#depth === 2 && this.#listDepth === 0) {
          this.#keep(text.slice(start, i));
          start = i;
          this.#enterList();
        }
      } else if ((char === "}" || char === "]") && --this.#depth === this.#listDepth) {
        this.#keep(text.slice(start, i + 1));
        this.#finishRecord();
      }
    }
    if (this.#record !== undefined) this.#keep(text.slice(start));
  }

  quiet(): void {
    this.#records.quiet();
  }

  end(cut: boolean): void {
    this.#records.end();
    if (this.#depth === 0) return;
    if (cut) return this.#reading.skip("half-written when the file was replaced");
    this.#reading.reject(
      "the JSON ends before it is closed; the file may be cut short, or lack a quote or a bracket",
      this.#record === undefined ? this.#line : this.#recordLine,
    );
  }

  /** Takes a character outside any record, and tells whether one starts with it. */
  #between(char: string): boolean {
    if (this.#inComment || /[\s,]/.test(char)) return false;
    if (char === "[" && this.#depth === 0) this.#listDepth = ++this.#depth;
    else if (char === "]" && this.#depth > 0) {
      this.#depth--;
      this.#listDepth = 0;
      if (this.#depth > 0) this.#record = "";
    } else if (char === "{" || char === "[") {
      this.#depth++;
      this.#record = "";
      this.#recordLine = this.#line;
      return true;
    } else if ("#/`".includes(char)) this.#inComment = true;
    else {
      throw this.#reading.error(
        `found ${
          show(char)
        } where a JSON record should start; write objects with from, to and time`,
        this.#line,
      );
    }
    return false;
  }

  #keep(text: string): void {
    this.#record += text;
    if (this.#record === undefined || this.#record.length <= MAX_RECORD) return;
    if (this.#listDepth > 0 && !this.#reading.options.skipBadRows) this.#refuseOversize();
    this.#oversize = true;
    this.#record = this.#record.slice(-200);
  }

  /** At an array in a top-level object: streams it if it holds the records. */
  #enterList(): void {
    const before = this.#record ?? "";
    const key = /"(\w+)"\s*:\s*$/.exec(before.slice(-200))?.[1] ?? "";
    if (this.#unwrapped || !LIST_KEYS.test(key)) return;
    // An edge may have a list of its own, such as `links`.
    if (/"(?:from|sender)"\s*:/i.test(before) && !/^(?:edges|messages)$/i.test(key)) return;
    this.#listDepth = 2;
    this.#record = undefined;
    this.#unwrapped = true;
    this.#oversize = false;
  }

  #finishRecord(): void {
    const [text, oversize] = [this.#record ?? "", this.#oversize];
    this.#record = undefined;
    this.#oversize = false;
    if (this.#depth === 0 && this.#unwrapped) return void (this.#unwrapped = false);
    if (oversize) return this.#refuseOversize();
    let value;
    try {
      value = parseRecord(text);
    } catch (error) {
      return this.#reading.rejectFor(error, this.#recordLine);
    }
    this.#records.read(value, this.#recordLine);
  }

  #refuseOversize(): void {
    this.#reading.reject(
      `the JSON record is longer than ${MAX_RECORD_TEXT}; put the records in an array named edges`,
      this.#recordLine,
    );
  }
}
