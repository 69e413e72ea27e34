import { show } from "../../../lib/edge.ts";
import type { InputError } from "../../values/input_error.ts";
import { advice, option, phrase } from "../../values/wording.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { MAX_COLUMNS } from "../parsing/limits.ts";
import { chatInFields } from "./chats.ts";
import { isUsualName } from "./column_names.ts";
import { choicesOf, columnsProblem, listColumns } from "./column_wording.ts";
import { type ColumnLayout, missingRoles, namedLayout } from "./columns.ts";
import { doubtAbout, isLog } from "./edge_list_doubts.ts";
import { isTime, positionalLayout } from "./headerless.ts";
import { SPACES, type TableRules } from "./table_rules.ts";

/** How many rows are looked at when no header tells the layout. */
export const SAMPLE_ROWS = 1000;

export interface SampleRow {
  readonly cells: readonly string[];
  readonly line: number;
}

/** What a line of a log has among its words, and a header has not. */
const NO_COLUMN_NAME = /^[<[]|@.*\.|:$|\d:\d\d/;
const OTHER_FORMATS = advice`, and ${option("format")} names other formats`;

/** Whether a row could be an edge in a table without a header. */
export function looksLikeData(cells: readonly string[], { columns }: TableRules): boolean {
  if (isPosition(columns.time)) return isTime(cells[parseInt(String(columns.time)) - 1]);
  return cells.length >= 3 && cells.slice(0, 40).some(isTime);
}

function isSpaced({ separators }: TableRules): boolean {
  return separators?.[0] === SPACES;
}

function isPosition(choice: string | number | undefined): boolean {
  return typeof choice === "number" || /^\d+(?:\+\d+)+$/.test(choice ?? "");
}

/**
 * The layout of a table in which no header was recognised, and the index of its first row.
 * Throws, listing the columns, when they cannot be told.
 */
export function guessLayout(
  rows: readonly SampleRow[],
  context: InputContext,
  rules: TableRules,
): { layout: ColumnLayout; start: number } {
  const { from, to, time } = rules.columns;
  const data = rows.filter(({ cells }) => looksLikeData(cells, rules));
  const firstData = data.length > 0 ? rows.indexOf(data[0]) : rows.length;
  const above = rows.slice(0, firstData).filter(({ cells }) => cells.length >= 3);
  const header = data.length > 0 ? above.at(-1) : above[0];
  const counted = [from, to, time].every(isPosition);
  const sample = data.map((row) => row.cells);
  const layout = data.length > 0 ? positionalLayout(sample, rules) : undefined;
  const isGuess = !(isPosition(from) && isPosition(to)) && rules.timeColumn === undefined;

  context.options.onColumns?.((header ?? data[0] ?? rows[0]).cells, "position");
  if (isGuess && isLog(rows.map((row) => row.cells))) {
    const problem = `${
      show(context.firstLine)
    } starts a log of a kind that Lightcone does not read`;
    throw context.error(
      phrase`${problem}; a table needs a sender, a recipient and a time in each row${OTHER_FORMATS}`,
    );
  }
  if (layout === undefined || (header !== undefined && !counted)) {
    const short = rows.find(({ cells }) => cells.length === 2 && cells.every(isUsualName));
    throw refusal(header ?? data[0] ?? short ?? rows[0], { context, rules, rows, layout });
  }
  if (header !== undefined) {
    context.notice(`took line ${header.line} for the header`);
    return { layout, start: rows.indexOf(header) + 1 };
  }

  const start = startsWithCount(rows) ? 1 : 0;
  const doubt = !isGuess
    ? undefined
    : data.length * 2 < rows.length - start
    ? "most of its lines have no time"
    : doubtAbout(sample, layout, { isSpaced: isSpaced(rules) });
  if (doubt !== undefined) throw unlikeEdges(doubt, data[0], context);
  if (start > 0) context.notice(`took line ${rows[0].line} for a count, not for a row`);
  if (!counted) {
    const contacts = layout.time === 0
      ? advice`; if these are contacts, as in SocioPatterns, add ${option("undirected", true)}`
      : "";
    context.notice(
      phrase`no header, so assuming ${option("columns", choicesOf(layout))}${contacts}`,
    );
  }
  return { layout, start };
}

/** Programs for research often want one count above the edges, or those of vertices and edges. */
function startsWithCount([first, ...rest]: readonly SampleRow[]): boolean {
  const [line, edges] = /^\d+(?:\s+(\d+))?$/.exec(first.cells.join(" ").trim()) ?? [];
  if (edges === undefined) return line !== undefined;
  // Two numbers may also be a row that has lost its time.
  return Math.min(Number(edges), SAMPLE_ROWS - 1) === rest.length;
}

function unlikeEdges(doubt: string, { cells, line }: SampleRow, context: InputContext): InputError {
  const problem = `this has no header and may be a log, a chat or a wider record, since ${doubt}`;
  const hint = option("columns", { from: "?", to: "?", time: "?" });
  return context.error(
    phrase`${problem}; if it is a table, choose among ${listColumns(cells)} with ${hint}`,
    line,
  );
}

/** Says why the columns of `row`, which is the header or else the first row, cannot be told. */
function refusal(
  { cells, line }: SampleRow,
  { context, rules, rows, layout }: {
    context: InputContext;
    rules: TableRules;
    rows: readonly SampleRow[];
    layout: ColumnLayout | undefined;
  },
): InputError {
  if (cells.length > MAX_COLUMNS) {
    return context.error(
      `the row has more than ${MAX_COLUMNS} cells; check the file's line ends`,
      line,
    );
  }
  const chat = chatInFields(cells);
  if (chat !== undefined) return context.error(chat);
  const isHeader = cells.some(isUsualName);
  const isProse = (!isHeader && rows.length > 1 &&
    !rows.some((row) => looksLikeData(row.cells, rules))) ||
    (isSpaced(rules) && cells.length > 3 && cells.some((cell) => NO_COLUMN_NAME.test(cell)) &&
      (isHeader || !looksLikeData(cells, rules)));
  if (cells.length < (cells.every(isUsualName) ? 2 : 3) || isProse) {
    const problem =
      `${show(context.firstLine ?? cells.join(" "))} starts no format that Lightcone knows; ` +
      "a table needs a sender, a recipient and a time in each row";
    return context.error(phrase`${problem}${OTHER_FORMATS}`);
  }
  const named = namedLayout(cells, rules);
  if (missingRoles(named, rules.columns).length > 0) {
    // Without one usual name in it, the supposed header may just as well be a bad first row.
    const cell = layout && !isHeader ? cells[layout.time] : undefined;
    const otherwise = cell === undefined
      ? ""
      : ` (if this line is no header, ${show(cell)} is not a time)`;
    return context.error(phrase`${columnsProblem(named, rules.columns)}${otherwise}`, line);
  }
  const problem = `no row has a time in column ${named.time + 1}; the columns are ${
    listColumns(cells)
  }`;
  return context.error(phrase`${problem}; choose another with ${option("columns")}`, line);
}
