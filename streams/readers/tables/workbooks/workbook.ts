import { show } from "../../../../lib/edge.ts";
import { InputError, problemOf } from "../../../values/input_error.ts";
import type { ZipBytes } from "../../bytes/chunks.ts";
import { readWholeMail } from "../../mail/mail.ts";
import type { InputContext } from "../../parsing/input_context.ts";
import { headerLayout, TITLE_ROWS } from "../header.ts";
import { RecordReader } from "../records.ts";
import type { TableRules } from "../table_rules.ts";
import { contentsOf, type Sheet } from "./contents.ts";
import { Parts } from "./parts.ts";
import { type SheetRow, SheetRows } from "./sheet_rows.ts";

/** Unpacks a sheet, and gives its rows a few at a time. */
type RowsOf = (sheet: Sheet) => AsyncGenerator<SheetRow[], void>;

/** Reads every sheet whose header names the columns, or else the first that is not empty. */
export async function* readWorkbook(
  zip: ZipBytes,
  context: InputContext,
  { rules, onExpanded }: { rules: TableRules; onExpanded: (bytes: number) => void },
): AsyncGenerator<"read", void> {
  const { file } = context;
  try {
    const parts = await Parts.in(zip, context.options.signal);
    const contents = await contentsOf(parts, onExpanded);
    const rowsOf: RowsOf = async function* ({ path }) {
      const rows = new SheetRows(contents);
      for await (const _ of parts.stream(path, rows)) yield rows.ready.splice(0);
    };
    const { filled, headed } = await surveyed(contents.sheets, rowsOf, rules);
    const chosen = headed.length > 0 ? headed : filled.slice(0, 1);
    if (filled.length > 1) context.notice(describeChoice(chosen, filled));
    for (const sheet of chosen) {
      if (filled.length > 1) context.file = `${file}, sheet ${show(sheet.name)}`;
      yield* readSheet(rowsOf(sheet), context, { ...rules, since1904: contents.since1904 });
    }
  } catch (error) {
    const lacksPlace = error instanceof InputError && error.file === undefined;
    throw lacksPlace ? context.error(problemOf(error), error.line) : error;
  } finally {
    context.file = file;
  }
}

async function* readSheet(
  batches: AsyncIterable<SheetRow[]>,
  context: InputContext,
  rules: TableRules,
): AsyncGenerator<"read", void> {
  const records = new RecordReader(context, {
    ...rules,
    hasSerialDates: true,
    readMail: readWholeMail,
  });
  for await (const rows of batches) {
    for (const { cells, number } of rows) {
      context.firstLine ??= cells.join(" ").trim();
      records.read(cells, number);
    }
    yield "read";
  }
  records.end();
}

/** The sheets that have a row, and those that have a header. Only their tops are unpacked. */
async function surveyed(sheets: readonly Sheet[], rowsOf: RowsOf, rules: TableRules) {
  const [filled, headed]: Sheet[][] = [[], []];
  for (const sheet of sheets) {
    let top: SheetRow[] = [];
    for await (const rows of rowsOf(sheet)) {
      top = top.concat(rows).slice(0, TITLE_ROWS);
      if (top.length === TITLE_ROWS) break;
    }
    if (top.length > 0) filled.push(sheet);
    if (top.some(({ cells }) => headerLayout(cells, rules))) headed.push(sheet);
  }
  return { filled, headed };
}

function describeChoice(chosen: Sheet[], sheets: Sheet[]): string {
  const list = (some: Sheet[]) =>
    some.slice(0, 20).map(({ name }) => show(name)).join(", ") + (some.length > 20 ? ", …" : "");
  const others = sheets.filter((sheet) => !chosen.includes(sheet));
  const passed = others.length > 0
    ? `; found no header with a sender, a recipient and a time in ${list(others)}`
    : "";
  return `reading the sheet${chosen.length > 1 ? "s" : ""} ${list(chosen)}${passed}`;
}
