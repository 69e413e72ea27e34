import type { NamedEdge } from "../../lib/edge.ts";
import { refuseMisspelt } from "../../lib/option_names.ts";
import { concatMap, concatWith, defer, type OperatorFunction } from "../deps/rxjs.ts";
import { tableRules } from "./formats/recognise.ts";
import { checkOptions, ROW_OPTIONS, type RowOptions } from "./options.ts";
import { InputContext, ReadContext } from "./parsing/input_context.ts";
import { unguarded } from "./tables/cells.ts";
import { RecordReader } from "./tables/records.ts";

/** A row as a CSV parser yields it: its cells, or its cells by column name. */
export type TableRow = readonly unknown[] | Readonly<Record<string, unknown>>;

/**
 * Turns table rows into edges, with the column, time and identity rules of `readEdges`. The first
 * array is a header if it names the columns.
 *
 * A row's edges are emitted at once, except while dates such as `05/03/2024` wait for a row that
 * tells day from month. A bad row, or dates still open on completion, is an `InputError`.
 *
 * @example
 * ```ts
 * import { from } from "npm:rxjs@^7.8.2";
 * import { rowsToEdges } from "./mod.ts";
 *
 * from([
 *   ["sender", "recipient", "sent"],
 *   ["Ann <Ann@example.com>", "bob@example.com", "2024-03-05T09:00:00Z"],
 * ]).pipe(rowsToEdges()).subscribe(({ from, time }) => {
 *   console.log(from, time); // ann@example.com 1709629200
 * });
 * ```
 */
export function rowsToEdges(options: RowOptions = {}): OperatorFunction<TableRow, NamedEdge> {
  refuseMisspelt(options, ROW_OPTIONS, "Cannot read rows");
  checkOptions(options);
  return (rows) =>
    defer(() => {
      const ready: NamedEdge[] = [];
      const context = new InputContext(new ReadContext(options, (edge) => ready.push(edge)));
      const records = new RecordReader(context, tableRules(options));
      const edgesOf = (row: TableRow, index: number) => {
        records.read(withoutGuards(row), index + 1);
        records.decideEarly();
        return ready.splice(0);
      };
      const lastEdges = () => {
        records.end();
        context.summarize();
        return ready;
      };
      return rows.pipe(concatMap(edgesOf), concatWith(defer(lastEdges)));
    });
}

function withoutGuards(row: TableRow): unknown {
  const plain = (cell: unknown) => typeof cell === "string" ? unguarded(cell) : cell;
  if (Array.isArray(row)) return row.map(plain);
  if (typeof row !== "object" || row === null) return row;
  return Object.fromEntries(Object.entries(row).map(([name, cell]) => [name, plain(cell)]));
}
