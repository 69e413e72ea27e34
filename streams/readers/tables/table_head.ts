import { MAX_RECORD } from "../parsing/limits.ts";
import { option, phrase } from "../../values/wording.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { splitLine } from "./cells.ts";
import { isUsualName } from "./column_names.ts";
import type { ColumnLayout } from "./columns.ts";
import type { FollowedTable } from "./followed_tables.ts";
import { guessLayout, looksLikeData, SAMPLE_ROWS } from "./guess_layout.ts";
import { announce, headerLayout, TITLE_ROWS } from "./header.ts";
import { positionalLayout } from "./headerless.ts";
import { mailLayout } from "./mail_cells.ts";
import { KONECT_TIME_COLUMN, SPACES, type TableRules } from "./table_rules.ts";

export interface Line {
  readonly text: string;
  readonly number: number;
}

export interface TableShape {
  readonly separator: string;
  readonly layout: ColumnLayout;
  /** Cells in the header, or in the first row. */
  readonly width: number;
  /** The lines that were held back and belong to the body. */
  readonly body: readonly Line[];
}

const SEPARATORS = [",", "\t", ";", "|", SPACES];
const COMMENT = /^\s*(?:[#%]|\/\/|```)/;
/** Blank, bare separators, a ruled line, or the end-of-file mark of DOS. */
const EMPTY = /^(?:[\s,;|"\p{Cc}]*|[\s|+:]*[-=]{3}[\s|+:=-]*)$/u;

export function isComment(text: string): boolean {
  return COMMENT.test(text);
}

export function isEmpty(text: string): boolean {
  return EMPTY.test(text);
}

/** Holds a table's first lines until they show its separator and its columns. */
export class TableHead {
  readonly #lines: Line[] = [];
  #rules: TableRules;
  #separators: readonly string[];
  #size = 0;
  /** The last comment that could be a header, as in `# from to time`. */
  #commented: Omit<TableShape, "body"> | undefined;

  constructor(private readonly context: InputContext, rules: TableRules) {
    this.#rules = rules;
    this.#separators = rules.separators ?? SEPARATORS;
  }

  /** Takes a line, and gives the table as soon as it is known. */
  add(line: Line): TableShape | undefined {
    const { text, number } = line;
    const declared = this.#lines.length === 0 && /^"?sep=([^"])"?[,;\s]*$/i.exec(text);
    if (declared) this.#separators = [declared[1]];
    if (declared || isEmpty(text)) return undefined;
    if (isComment(text)) return this.#comment(line);

    const header = this.#lines.length < TITLE_ROWS ? this.#header(text) : undefined;
    // A title such as "Mail from Ann to Bob by date" has the words of a header, among others.
    if (header !== undefined && (header.separator !== SPACES || isMostlyNames(header.layout))) {
      if (this.#lines.length > 0) {
        this.context.notice(`skipped the lines above the header on line ${number}`);
      }
      announce(header.layout, this.context, { rules: this.#rules, line: number });
      return { ...header, body: [] };
    }
    const mails = this.#lines.length <= 1 ? this.#tableOfMails(line) : undefined;
    if (mails !== undefined) return mails;
    this.#lines.push(line);
    this.#size += text.length;
    return this.#lines.length >= SAMPLE_ROWS || this.#size > MAX_RECORD ? this.decide() : undefined;
  }

  /** Whether some line so far could be an edge. */
  get hasData(): boolean {
    return this.#separators.some((separator) => this.#dataRows(separator) > 0);
  }

  /** The table that the lines so far suggest. `previous` is the one this file continues, if any. */
  decide(previous?: FollowedTable): TableShape | undefined {
    const lines = this.#lines;
    if (lines.length === 0) return undefined;
    const { context } = this;
    const separator = this.#likeliestSeparator();
    const rows = lines.map(({ text, number }) => ({
      cells: splitLine(text, separator).cells,
      line: number,
    }));
    const width =
      (rows.find(({ cells }) => looksLikeData(cells, this.#rules)) ?? rows[0]).cells.length;

    if (previous?.separator === separator && previous.width === width) {
      const { names, columns } = previous;
      const rules = { ...this.#rules, columns: { ...columns, ...this.#rules.columns } };
      const layout = names
        ? headerLayout(names, this.#rules)
        : positionalLayout(rows.map((row) => row.cells), rules);
      if (layout !== undefined) return { separator, width, layout, body: lines };
    }
    const first = this.#header(lines[0].text);
    const header = first ?? this.#commented;
    if (header?.width === width) {
      announce(header.layout, context, { rules: this.#rules, line: lines[0].number });
      return { ...header, separator, body: lines.slice(first ? 1 : 0) };
    }
    const { timeColumn, columns } = this.#rules;
    if (timeColumn === KONECT_TIME_COLUMN && width < 4 && columns.time === undefined) {
      context.options.onColumns?.(rows[0].cells, "position");
      throw context.error(
        phrase`this KONECT network has no fourth column, so no times; if column 3 holds them, add ${
          option("columns", { time: 3 })
        }`,
        lines[0].number,
      );
    }
    const { layout, start } = guessLayout(rows, context, {
      ...this.#rules,
      separators: [separator],
    });
    return { separator, layout, width, body: lines.slice(start) };
  }

  #comment({ text, number }: Line): TableShape | undefined {
    if (this.#lines.length > 0) return undefined;
    const kind = /^%\s*(asym|sym|bip)\b/.exec(text)?.[1];
    if (kind !== undefined && this.context.options.format === undefined) {
      this.#rules = { ...this.#rules, timeColumn: KONECT_TIME_COLUMN };
    }
    if (kind === "sym") {
      this.context.notice(
        phrase`KONECT marks this network as undirected; add ${option("undirected", true)}`,
      );
    }
    if (kind === "bip") {
      this.context.notice(
        "KONECT marks this network as bipartite: one number may name two vertices",
      );
    }
    const header = this.#header(text.replace(/^\s*[#%/]+\s*(?:(?:fields|columns|format):)?/i, ""));
    if (header !== undefined && /^#Fields:/i.test(text)) {
      announce(header.layout, this.context, { rules: this.#rules, line: number });
      return { ...header, body: [] };
    }
    this.#commented = header ?? this.#commented;
    return undefined;
  }

  /** Only the mail's first line is seen here: its cell is still open at the end of the line. */
  #tableOfMails(line: Line): TableShape | undefined {
    const [header] = this.#lines;
    for (const separator of this.#separators.filter((each) => each !== SPACES)) {
      const { cells, quotes } = splitLine(line.text, separator);
      const names = header ? splitLine(header.text, separator).cells : [];
      const layout = quotes === "open" ? mailLayout(names, cells, this.#rules) : undefined;
      if (layout === undefined) continue;
      announce(layout, this.context, { rules: this.#rules, line: line.number });
      return { separator, layout, width: Math.max(names.length, cells.length), body: [line] };
    }
    return undefined;
  }

  #header(text: string): Omit<TableShape, "body"> | undefined {
    for (const separator of this.#separators) {
      if (separator !== SPACES && !text.includes(separator)) continue;
      // In `Email From,Email To,Date Sent` the spaces are inside the names.
      const isDelimited = this.#separators.length > 1 && /[,;|].*[,;|]/.test(text);
      if (separator === SPACES && isDelimited) continue;
      const { cells } = splitLine(text, separator);
      const layout = headerLayout(cells, this.#rules);
      if (layout !== undefined) return { separator, layout, width: cells.length };
    }
    return undefined;
  }

  #dataRows(separator: string): number {
    return this.#lines.slice(0, 2 * TITLE_ROWS).filter(({ text }) =>
      looksLikeData(splitLine(text, separator).cells, this.#rules)
    ).length;
  }

  /** The separator that makes the most rows look like edges; failing that, the most cells. */
  #likeliestSeparator(): string {
    // A semicolon or a tab outranks the comma, which may be a decimal's or a list's.
    const candidates = ["\t", ";", "|", ",", ...this.#separators].filter((each) =>
      this.#separators.includes(each)
    );
    const scores = candidates.map((separator) => {
      const wide = splitLine(this.#lines[0].text, separator).cells.length >= 3;
      const rows = this.#dataRows(separator);
      // Spaces also occur inside cells, so they must do clearly better.
      return (separator === SPACES ? rows * 0.6 : rows) + (wide ? 0.1 : 0);
    });
    return candidates[scores.indexOf(Math.max(...scores))];
  }
}

function isMostlyNames({ names = [] }: ColumnLayout): boolean {
  return names.filter(isUsualName).length * 2 > names.length;
}
