import { concatMap, type Observable } from "../../deps/rxjs.ts";
import {
  edgeColumns,
  printPicked,
  type ShownEdge,
  type Traced,
  withArrivals,
  withSubject,
} from "../answers.ts";
import type { Clock } from "../../values/clock.ts";
import { type Output, type OutputFormat, printerFor } from "../output/print.ts";
import type { OutputColumns } from "../output/row_printer.ts";
import { stdout } from "../output/terminal.ts";
import type { Hit } from "./conditions.ts";

// Rows come one by one, so a table leaves room for a usual address.
const NAME_WIDTH = 24;

/** Prints rows as they come. */
export async function printEach<Row>(
  rows: Observable<Row>,
  { columns, output }: { columns: OutputColumns<Row>; output: Output },
): Promise<void> {
  const printer = printerFor(columns, { ...output, nameWidth: NAME_WIDTH });
  await printer.prepare?.();
  let printed = false;
  try {
    await rows.forEach((row) => {
      printed = true;
      stdout.writeSoon(printer.page([row]));
    });
  } catch (error) {
    // What was printed stays well formed.
    if (printed) stdout.write(printer.end());
    throw error;
  }
  stdout.write(printer.end());
}

export interface HitStyle {
  readonly columns: OutputColumns<Hit>;
  readonly hasRules: boolean;
  /** Whether the readers were asked for tags. */
  readonly hasSubjects: boolean;
  readonly format: OutputFormat;
  clockOf(time?: number): Clock;
}

/** Prints hits with their chains as they come. CSV has the rules' rows, or the targets' chains. */
export function printHits(hits: Observable<Hit>, style: HitStyle): Promise<void> {
  const { hasRules, hasSubjects, format, clockOf } = style;
  const columns: OutputColumns<Hit> = { ...hasRules && { rule: "text" }, ...style.columns };
  if (format === "table") return printTables(hits, { columns, clockOf });
  const output = { format, clock: clockOf() };
  if (format !== "csv" || hasRules) return printEach(hits, { columns, output });
  // A later chain may have durations or ids that the first lacks.
  const edges = hits.pipe(concatMap(({ path }) => withArrivals(path.map(withSubject))));
  return printEach<ShownEdge>(edges, {
    columns: { ...edgeColumns(true), id: "text", ...hasSubjects && { subject: "text" } },
    output,
  });
}

/** Prints each row as a table of its own, with its chain below it. */
export async function printTables<Row extends { readonly arrival: number }>(
  hits: Observable<Traced<Row>>,
  { columns, clockOf }: { columns: OutputColumns<Row> } & Pick<HitStyle, "clockOf">,
): Promise<void> {
  let printing: Promise<void> | undefined;
  async function print(found: Traced<Row>[], before?: Promise<void>): Promise<void> {
    if (before !== undefined) {
      await before;
      stdout.write("\n");
    }
    await printPicked<Row>(found, {
      columns,
      output: { format: "table", clock: clockOf(found[0]?.arrival) },
    });
    stdout.flush();
  }
  // What was found before an error is printed too.
  await hits.forEach((hit) => printing = print([hit], printing)).finally(() => printing);
  if (printing === undefined) await print([]);
}
