import { show } from "../../../lib/edge.ts";
import type { GraphBuilder } from "../../../lib/graph/graph_builder.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { MAX_RECORD, MAX_RECORD_TEXT } from "../parsing/limits.ts";
import { LineParser, type Scanning } from "../parsing/parser.ts";
import { splitLine, splitPlain, unguarded } from "./cells.ts";
import { choicesOf } from "./column_wording.ts";
import { edgeColumns } from "./columns.ts";
import { FollowedTables } from "./followed_tables.ts";
import { headerLayout } from "./header.ts";
import { isTime } from "./headerless.ts";
import { RowReader } from "./row_reader.ts";
import { BYTES } from "./scanning/cell_block.ts";
import { DelimitedCells } from "./scanning/delimited_cells.ts";
import { RowScanner, type ScannedTable } from "./scanning/row_scanner.ts";
import { isComment, isEmpty, type Line, TableHead, type TableShape } from "./table_head.ts";
import { SPACES, type TableRules } from "./table_rules.ts";

const { LF } = BYTES;

/** A row whose last cell is quoted and goes on in the next line. */
interface OpenRow {
  readonly cells: string[];
  readonly lines: Line[];
  size: number;
}

/** Reads CSV, TSV and lists separated by spaces. */
export class TableParser extends LineParser {
  readonly scanning: Scanning | undefined;
  readonly #head: TableHead;
  readonly #rows: RowReader;
  #table: TableShape | undefined;
  #open: OpenRow | undefined;
  #scanner: RowScanner | undefined;
  #scanned: ScannedTable | undefined;

  constructor(context: InputContext, private readonly rules: TableRules) {
    super(context);
    this.#rows = new RowReader(context, rules);
    this.#head = new TableHead(context, rules);
    const { graph } = context.read;
    this.scanning = graph &&
      { lastByte: LF, scan: (bytes, start) => this.#scan(bytes, start, graph) };
  }

  quiet(): void {
    if (this.#table === undefined && this.#head.hasData) this.#decide();
    this.#rows.quiet();
  }

  protected line(text: string): void {
    if (this.#table !== undefined) this.#bodyLine(text, this.lineNumber, this.#table);
    else this.#begin(this.#head.add({ text, number: this.lineNumber }));
  }

  protected override finish(): void {
    if (this.#table === undefined) this.#decide();
    if (this.#open) this.#abandon(this.#open, "is never closed");
    this.#rows.end();
  }

  #scan(bytes: Uint8Array, start: number, graph: GraphBuilder): number {
    if (this.#table === undefined || this.#open || !this.atLineStart) return start;
    const { separator, width, layout } = this.#table;
    if (!",;|\t ".includes(separator)) return start;
    const scanner = this.#scanner ??= new RowScanner(this.#rows, graph);
    if (this.#scanned?.layout !== layout) {
      this.#scanned = { finder: new DelimitedCells(separator, width), layout };
    }
    const end = scanner.scan(bytes, start, this.#scanned);
    this.lineNumber += scanner.lines;
    return end;
  }

  #decide(): void {
    const { read, name } = this.context;
    this.#begin(this.#head.decide(read.shared(FollowedTables).get(name)));
  }

  #begin(table: TableShape | undefined): void {
    if (table === undefined) return;
    const { read, name, options } = this.context;
    this.#table = { ...table, body: [] };
    if (options.follow) {
      const { separator, width, layout } = table;
      const known = layout.names ? { names: layout.names } : { columns: choicesOf(layout) };
      read.shared(FollowedTables).set(name, { separator, width, ...known });
    }
    if (table.separator === ";") this.#rows.times.decimalComma = true;
    for (const { text, number } of table.body) this.#bodyLine(text, number, this.#table);
  }

  #bodyLine(text: string, number: number, table: TableShape): void {
    if (this.#open) return this.#continue(this.#open, { text, number }, table);
    if (isEmpty(text) || (isComment(text) && !this.#isRow(text, table))) return;
    if (!text.includes('"')) return this.#row(splitPlain(text, table.separator), number, table);
    const { cells, quotes } = splitLine(text, table.separator);
    if (quotes === "closed") return this.#row(cells, number, table);
    const open = { cells, lines: [{ text, number }], size: text.length };
    if (quotes === "open") this.#open = open;
    else this.#abandon(open, "is followed by more text");
  }

  /** Under a header, `#general,bob,5` is a row. A comment that could be a row is counted. */
  #isRow(text: string, { separator, layout, width }: TableShape): boolean {
    const { cells } = splitLine(text.replace(/^\s*[#%/]+\s/, ""), separator);
    if (cells.length !== width || !isTime(cells[layout.time])) return false;
    if (layout.names === undefined || separator === SPACES || /^\s*[#%/]+\s/.test(text)) {
      this.context.skip("commented out");
      return false;
    }
    this.context.notice(
      `took ${show(text)} for a row; a comment needs a space after its mark`,
      "mark",
    );
    return true;
  }

  #continue(open: OpenRow, line: Line, table: TableShape): void {
    const { cells: [rest = "", ...more], quotes } = line.text.includes('"')
      ? splitLine(line.text, table.separator, true)
      : { cells: [`${line.text}\n`], quotes: "open" };
    open.lines.push(line);
    open.size += line.text.length + 1;
    if (quotes === "stray") return this.#abandon(open, "is never closed");
    if (open.size > MAX_RECORD) {
      return this.#abandon(open, `is not closed within ${MAX_RECORD_TEXT}`);
    }
    open.cells[open.cells.length - 1] += rest;
    for (const cell of more) open.cells.push(cell);
    if (quotes === "open") return;
    this.#open = undefined;
    this.#row(open.cells, open.lines[0].number, table);
  }

  /** Refuses the line with the faulty quote, and reads the lines it swallowed each on its own. */
  #abandon({ lines }: OpenRow, fault: string): void {
    const refuse = ({ text, number }: Line) => {
      this.#open = undefined;
      this.context.reject(
        `a quoted cell in ${show(text)} ${fault}; close it, and double any quote inside it`,
        number,
      );
    };
    refuse(lines[0]);
    for (const line of lines.slice(1)) {
      if (this.#table) this.#bodyLine(line.text, line.number, this.#table);
      if (this.#open) refuse(line);
    }
  }

  #row(cells: string[], number: number, table: TableShape): void {
    const { layout } = table;
    if (layout.mail < 0 && !/\d/.test(cells[layout.time] ?? "") && this.#restart(cells, table)) {
      return;
    }
    if (cells.length > table.width && spillsOver(cells, table)) {
      const row = show(cells.join(table.separator));
      const problem = `the row ${row} has ${cells.length} cells, not ${table.width}`;
      return this.context.reject(`${problem}; quote any cell that holds the separator`, number);
    }
    for (let i = 0; i < cells.length; i++) cells[i] = unguarded(cells[i]);
    this.#rows.read(cells, layout, number);
  }

  /** Follows a header in mid-file, as files that were joined have. */
  #restart(cells: string[], table: TableShape): boolean {
    const layout = cells.length < 200 ? headerLayout(cells, this.rules) : undefined;
    const counted = /^[\d+]+$/.test(String(this.rules.columns.time));
    if (layout === undefined || (counted && cells.join() !== table.layout.names?.join())) {
      return false;
    }
    this.#table = { ...table, layout, width: cells.length };
    return true;
  }
}

/** Whether surplus cells may have pushed a used column out of place, or cut one short. */
function spillsOver(cells: string[], { layout, width, separator }: TableShape): boolean {
  if (layout.names === undefined && separator === SPACES && width > 3) return false;
  const lastUsed = Math.max(...edgeColumns(layout));
  const surplus = cells.slice(Math.max(width, lastUsed + 1)).join(" ").trim();
  return lastUsed >= width - 1 && surplus !== "" && !isComment(surplus);
}
