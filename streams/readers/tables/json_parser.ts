import { show } from "../../../lib/edge.ts";
import { unlessRefused } from "../../values/input_error.ts";
import { MAX_DEPTH, MAX_RECORD, MAX_RECORD_TEXT } from "../parsing/limits.ts";
import type { Parser, Scanning } from "../parsing/parser.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { parseRecord, readRecord, TOO_DEEP } from "./json_lines.ts";
import { RecordReader } from "./records.ts";
import { jsonScanning } from "./scanning/json_scanning.ts";
import type { TableRules } from "./table_rules.ts";

/** An array under one of these names holds the records, whatever its first one looks like. */
const NAMED_LIST = /"(?:edges|messages)"\s*:\s*\[$/i;
/** Enough of a record's end to hold a field's name. */
const KEY_CHARS = 200;
/** Looking into an array costs a pass over its object, so only this many are looked into. */
const MOST_LISTS = 100;

/**
 * Reads a JSON document of any size: an array of records, an object that holds such arrays, or
 * objects one after another. It only finds where each record ends; `JSON.parse` does the rest.
 */
export class JsonParser implements Parser {
  readonly scanning: Scanning | undefined;
  readonly #records: RecordReader;
  #line = 1;
  #depth = 0;
  #inString = false;
  #escaped = false;
  #inComment = false;
  /** The depth at which records begin: 0, 1 in an array, 2 in an object's array. */
  #listDepth = 0;
  /** The current record's text so far; nothing between records. */
  #record: string | undefined;
  #recordLine = 1;
  /** In a top-level object's array, the first item, which shows whether the array holds records. */
  #probe: { start: number; line: number } | undefined;
  #lists = 0;
  /** The top-level object has given records, so it is not one itself. */
  #unwrapped = false;
  /** The record is over the limit, and only its end is kept. */
  #oversize = false;

  constructor(private readonly context: InputContext, rules: TableRules) {
    this.#records = new RecordReader(context, rules);
    this.scanning = jsonScanning(this.#records, {
      linePerRecord: false,
      isBetweenRecords: () => this.#record === undefined && !this.#inComment,
      skipLines: (lines) => this.#line += lines,
    });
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
        this.#between(char);
        start = i + 1;
      } else if (char === '"') this.#inString = true;
      else if (char === "{" || char === "[" || char === "}" || char === "]") {
        this.#keep(text.slice(start, i + 1));
        start = i + 1;
        if (char === "{" || char === "[") this.#open(char);
        else this.#close();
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
    if (cut) return this.context.skip("half-written when the file was replaced");
    this.context.reject(
      "the JSON ends before it is closed; the file may be cut short, or lack a quote or a bracket",
      this.#record === undefined ? this.#line : this.#recordLine,
    );
  }

  /** Takes a character outside any record. */
  #between(char: string): void {
    if (this.#inComment || /[\s,]/.test(char)) return;
    if (char === "[" && this.#depth === 0) this.#listDepth = ++this.#depth;
    else if (char === "]" && this.#depth > 0) {
      this.#listDepth = 0;
      this.#recordLine = this.#line;
      if (--this.#depth > 0) this.#record = "";
    } else if (char === "{" || char === "[") {
      this.#depth++;
      this.#record = char;
      this.#recordLine = this.#line;
    } else if ("#/`".includes(char)) this.#inComment = true;
    else {
      const problem = `found ${show(char)} where a JSON record should start`;
      throw this.context.error(`${problem}; write objects with from, to and time`, this.#line);
    }
  }

  #keep(text: string): void {
    const record = this.#record = this.#record + text;
    if (record.length <= MAX_RECORD) return;
    // A document may hold a long list of something else, such as nodes, beside its records.
    const inOtherList = this.#listDepth === 0 && (this.#depth > 1 || this.#unwrapped);
    if (!inOtherList && !this.context.options.skipBadRows) this.#refuseOversize();
    this.#oversize = true;
    this.#probe = undefined;
    this.#record = record.slice(-KEY_CHARS);
  }

  #open(bracket: string): void {
    if (++this.#depth > MAX_DEPTH) throw this.context.error(TOO_DEEP, this.#line);
    if (
      this.#listDepth > 0 || (this.#depth === 2 && bracket === "[" && ++this.#lists > MOST_LISTS)
    ) return;
    const record = this.#record ?? "";
    if (this.#depth === 3 && this.#probe) {
      this.#probe = { start: record.length - 1, line: this.#line };
    }
    if (this.#depth !== 2 || bracket !== "[") return;
    if (NAMED_LIST.test(record.slice(-KEY_CHARS))) this.#enterList();
    // An edge may have a list of its own, such as the hops it took.
    else if (!/"(?:from|sender)"\s*:/i.test(record)) {
      this.#probe = { start: record.length, line: this.#line };
    }
  }

  #close(): void {
    if (--this.#depth === this.#listDepth) return this.#finishRecord();
    if (this.#probe === undefined || this.#depth > 2) return;
    const { start, line } = this.#probe;
    this.#probe = undefined;
    if (this.#depth !== 2) return;
    // A fault is reported when the whole object is parsed.
    const item = unlessRefused(() => parseRecord(this.#record?.slice(start) ?? ""));
    if (!this.#records.isEdge(item)) return;
    this.#enterList(start);
    this.#records.read(item, line);
  }

  #enterList(itemStart?: number): void {
    this.#records.pages.see(this.#record?.slice(0, itemStart) ?? "");
    this.#listDepth = 2;
    this.#record = undefined;
    this.#unwrapped = true;
    this.#oversize = false;
  }

  #finishRecord(): void {
    const [text, oversize] = [this.#record ?? "", this.#oversize];
    this.#record = undefined;
    this.#oversize = false;
    if (this.#depth === 0) this.#lists = 0;
    if (this.#depth === 0 && this.#unwrapped) {
      this.#unwrapped = false;
      this.#records.pages.see(text);
      return this.#records.pages.endPage();
    }
    if (oversize) return this.#refuseOversize();
    readRecord(text, this.#recordLine, this.#records);
  }

  #refuseOversize(): void {
    this.context.reject(
      `the JSON record is longer than ${MAX_RECORD_TEXT}; put the records in an array named edges`,
      this.#recordLine,
    );
  }
}
