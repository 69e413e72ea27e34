import { show } from "../../../lib/edge.ts";
import { InputError, problemOf } from "../../values/input_error.ts";
import { readWholeMail } from "../mail/mail.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { headerLayout, TITLE_ROWS } from "./header.ts";
import { RecordReader } from "./records.ts";
import type { TableRules } from "./table_rules.ts";
import { type Sheet, sheetsIn } from "./workbook_sheets.ts";

const ROWS_PER_STEP = 1000;

/** Reads every sheet whose header names the columns, or else the first that is not empty. */
export async function* readWorkbook(
  zip: Uint8Array,
  context: InputContext,
  { rules, onExpanded }: { rules: TableRules; onExpanded: (bytes: number) => void },
): AsyncGenerator<"read", void> {
  const { file } = context;
  const sheets = await sheetsIn(zip, onExpanded).then(
    (all) => all.filter(({ rows }) => rows.length > 0),
    (error) =>
      Promise.reject(error instanceof InputError ? context.error(problemOf(error)) : error),
  );
  const headed = sheets.filter(({ rows }) =>
    rows.slice(0, TITLE_ROWS).some((row) => headerLayout(row.map(textOf), rules))
  );
  const chosen = headed.length > 0 ? headed : sheets.slice(0, 1);
  if (sheets.length > 1) context.notice(describeChoice(chosen, sheets));
  try {
    for (const { name, rows } of chosen) {
      if (sheets.length > 1) context.file = `${file}, sheet ${show(name)}`;
      const records = new RecordReader(context, {
        ...rules,
        hasSerialDates: true,
        readMail: readWholeMail,
      });
      for (const [index, row] of rows.entries()) {
        const cells = row.map(textOf);
        context.firstLine ??= cells.join(" ").trim() || undefined;
        records.read(cells, index + 1);
        if (index % ROWS_PER_STEP === 0) yield "read";
      }
      records.end();
    }
  } finally {
    context.file = file;
  }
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

function textOf(value: unknown): string {
  if (!(value instanceof Date)) {
    const text = String(value ?? "");
    // The file may hold a phone number as 1.2025550101E10, whatever the sheet shows.
    return /^\d\.\d+E\+?\d\d?$/.test(text) && Number.isSafeInteger(Number(text))
      ? String(Number(text))
      : text.replace(/\r\n?/g, "\n");
  }
  // A date cell is a reading of the clock in no zone, and a fraction of a day, which is inexact.
  const milliseconds = value.getTime();
  const second = Math.round(milliseconds / 1000) * 1000;
  const date = new Date(Math.abs(milliseconds - second) <= 1 ? second : milliseconds).toJSON() ??
    "";
  const text = date.replace(/(?:\.000)?Z$/, "").replace("T", " ");
  // A clock alone falls on the first day of either calendar that Excel knows.
  return /^(?:1899-12-3[01]|1904-01-01) /.test(text)
    ? text.slice(11)
    : text.replace(" 00:00:00", "");
}
