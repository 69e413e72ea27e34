import { csvPrinter } from "./csv.ts";
import { jsonLinesPrinter, jsonPrinter } from "./json.ts";
import type { OutputColumns, RowPrinter, Style } from "./row_printer.ts";
import { TablePrinter } from "./table.ts";
import { stdout, wantsColour } from "./terminal.ts";

export type OutputFormat = "table" | "csv" | "json" | "jsonl" | "dot";

export interface Output extends Pick<Style, "clock" | "nameWidth"> {
  readonly format: OutputFormat;
}

// A table aligns a page at a time, so its pages are long. The first still comes at once.
const TABLE_PAGE_ROWS = 50_000;
const PAGE_ROWS = 1000;

/** The printer of a format of rows, suited to standard output. */
export function printerFor<Row>(columns: OutputColumns<Row>, output: Output): RowPrinter<Row> {
  if (output.format === "json") return jsonPrinter();
  if (output.format === "jsonl") return jsonLinesPrinter();
  const style = { ...output, terminal: stdout.isTerminal, colour: wantsColour() };
  return output.format === "csv" ? csvPrinter(columns, style) : new TablePrinter(columns, style);
}

/** Streams rows to standard output. */
export async function printRows<Row>(
  rows: Iterable<Row>,
  options: Output & { readonly columns: OutputColumns<Row> },
): Promise<void> {
  const printer = printerFor(options.columns, options);
  for (const page of pages(rows, options.format === "table" ? TABLE_PAGE_ROWS : PAGE_ROWS)) {
    await printer.prepare?.(page);
    stdout.write(printer.page(page));
  }
  stdout.write(printer.end());
}

function* pages<Row>(rows: Iterable<Row>, size: number): IterableIterator<Row[]> {
  const page: Row[] = [];
  for (const row of rows) if (page.push(row) === size) yield page.splice(0);
  if (page.length > 0) yield page;
}
