import { show } from "../../../lib/edge.ts";
import { InputError } from "../../values/input_error.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { MAX_DEPTH } from "../parsing/limits.ts";
import { LineParser, type Scanning } from "../parsing/parser.ts";
import { RecordReader } from "./records.ts";
import { jsonScanning } from "./scanning/json_scanning.ts";
import type { TableRules } from "./table_rules.ts";

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"?|[\d.eE+-]+/g;

/** Parses one record. Integers too long for a double become text, so that ids stay distinct. */
export function parseRecord(text: string): unknown {
  if (text.length > 2 * MAX_DEPTH && depthOf(text) > MAX_DEPTH) throw new InputError(TOO_DEEP);
  const exact = /[:,[]\s*-?\d{16}/.test(text)
    ? text.replace(STRING_OR_NUMBER, (token) => /^-?\d{16,}$/.test(token) ? `"${token}"` : token)
    : text;
  try {
    return JSON.parse(exact);
  } catch (error) {
    const reason = (error as SyntaxError).message.replace(
      /,? (?:\.\.\.)?".*| in JSON at.*| at position.*/s,
      "",
    );
    throw new InputError(`${show(text.trim())} is not valid JSON (${reason}); correct it`);
  }
}

/** Hands the record in `text` to `records`, or refuses it as a bad row. */
export function readRecord(text: string, line: number, records: RecordReader): void {
  let value;
  try {
    value = parseRecord(text);
  } catch (error) {
    return records.rows.context.rejectFor(error, line);
  }
  records.read(value, line);
}

export const TOO_DEEP = `the JSON nests more than ${MAX_DEPTH} levels deep; flatten it`;

function depthOf(text: string): number {
  let depth = 0;
  let deepest = 0;
  for (const bracket of text.replace(STRING_OR_NUMBER, "").replace(/[^[\]{}]+/g, "")) {
    depth += bracket === "[" || bracket === "{" ? 1 : -1;
    if (depth > deepest) deepest = depth;
  }
  return deepest;
}

/** Reads JSON Lines. A bad line does not harm the next. */
export class JsonLinesParser extends LineParser {
  readonly scanning: Scanning | undefined;
  readonly #records: RecordReader;

  constructor(context: InputContext, rules: TableRules) {
    super(context);
    this.#records = new RecordReader(context, rules);
    this.scanning = jsonScanning(this.#records, {
      linePerRecord: true,
      isBetweenRecords: () => this.atLineStart,
      skipLines: (lines) => this.lineNumber += lines,
    });
  }

  quiet(): void {
    this.#records.quiet();
  }

  protected line(text: string): void {
    const record = text.trim();
    if (/^(?:$|#|\/\/|```)/.test(record)) return;
    readRecord(record.endsWith(",") ? record.slice(0, -1) : record, this.lineNumber, this.#records);
  }

  protected override finish(): void {
    this.#records.end();
  }
}
