import { type CsvParser, csvParser } from "../../deps/papaparse.ts";
import { SPACES } from "./table_rules.ts";

/** The cells of one line, and how its quotes came out. */
export interface SplitLine {
  readonly cells: string[];
  /** `open`: the last cell goes on in the next line. `stray`: a quote is not where CSV allows. */
  readonly quotes: "closed" | "open" | "stray";
}

const parsers = new Map<string, CsvParser>();
const CLOCK = /^\d\d?:\d\d/;
const AFTER_CLOCK = /^(?:[AP]M|UTC|GMT|Z|[+-]\d\d:?\d\d)$/i;

/** Splits a line that has no quotes. */
export function splitPlain(line: string, separator: string): string[] {
  if (separator !== SPACES) return cut(line, separator);
  const cells = /\t| {2}/.test(line) ? line.trim().split(/[ \t]+/) : cut(line.trim(), SPACES);
  return line.includes(":") ? withClocksJoined(cells) : cells;
}

/** `line.split(separator)`, without the call into the runtime that each short line would cost. */
function cut(line: string, separator: string): string[] {
  const cells: string[] = [];
  let start = 0;
  for (let end; (end = line.indexOf(separator, start)) >= 0; start = end + 1) {
    cells.push(line.slice(start, end));
  }
  cells.push(line.slice(start));
  return cells;
}

/** Splits a line. With `continued`, the line starts inside a quoted cell. */
export function splitLine(line: string, separator: string, continued = false): SplitLine {
  if (!continued && !line.includes('"')) {
    return { cells: splitPlain(line, separator), quotes: "closed" };
  }
  let text = continued ? `"${line}` : line;
  if (separator === SPACES) text = text.trim().replaceAll("\t", " ");
  let split = splitQuoted(text, separator);
  if (separator !== SPACES && split.cells.some((cell) => /^ +"/.test(cell))) {
    // People write `a, "b, c"`; CSV allows no space before a quote.
    const tight = text.split(separator).map((part) => part.replace(/^ +"/, '"')).join(separator);
    const retried = splitQuoted(tight, separator);
    if (retried.quotes !== "stray") split = retried;
  }
  if (split.quotes === "stray" && !continued) {
    const cells = splitCareless(line, separator);
    if (cells.every(hasPairedQuotes)) return { cells, quotes: "closed" };
  }
  if (separator !== SPACES) return split;
  return { ...split, cells: withClocksJoined(split.cells.filter((cell) => cell !== "")) };
}

/** For `"Ann Lee" <ann@example.com>` and `""Ann" <100>"`, whose writers never double a quote. */
function splitCareless(line: string, separator: string): string[] {
  const cells: string[] = [];
  let isOpen = false;
  for (const part of splitPlain(line, separator)) {
    if (isOpen) cells[cells.length - 1] += separator + part;
    else cells.push(part);
    if (!hasPairedQuotes(part)) isOpen = !isOpen && part.startsWith('"');
  }
  return cells.map((cell) => cell.replace(/^"(.*)"$/, "$1"));
}

function hasPairedQuotes(text: string): boolean {
  return text.split('"').length % 2 === 1;
}

function splitQuoted(text: string, separator: string): SplitLine {
  let parser = parsers.get(separator);
  if (parser === undefined) {
    parser = csvParser(separator);
    parsers.set(separator, parser);
  }
  const { data, errors } = parser.parse(`${text}\n`);
  const cells = data[0];
  if (errors.length === 0) return { cells, quotes: "closed" };
  if (errors[0].code !== "MissingQuotes") return { cells, quotes: "stray" };
  // The parser hands over an open cell as it was written.
  return { cells: cells.with(-1, cells.at(-1)!.replaceAll('""', '"')), quotes: "open" };
}

/** Between spaces, `2024-03-05 09:15 PM` is still one cell. */
function withClocksJoined(words: string[]): string[] {
  const cells: string[] = [];
  let inTime = false;
  for (const word of words) {
    const afterDate = /^\d+[-/.]\w+[-/.]\d+$/.test(cells.at(-1) ?? "");
    inTime = inTime ? AFTER_CLOCK.test(word) : afterDate && CLOCK.test(word);
    if (inTime) cells[cells.length - 1] += ` ${word}`;
    else cells.push(word);
  }
  return cells;
}

/** Removes what keeps a spreadsheet from running `'+1` as a formula, or rounding `="007"`. */
export function unguarded(cell: string): string {
  if (cell[0] === "=") return cell.replace(/^="([^"]*)"$/, "$1");
  if (cell[0] !== "'") return cell;
  // Carriers put apostrophes around dates and clocks, as they do around numbers.
  if (/^'\d[\d :/-]*'$/.test(cell)) return cell.slice(1, -1);
  return /^'+[=+\-@\t\r\n]/.test(cell) ? cell.slice(1) : cell;
}
