import type { NamedEdge } from "../../../lib/edge.ts";
import { concatMap, type Observable } from "../../deps/rxjs.ts";
import { edgeColumns, printPicked, withArrivals } from "../answers.ts";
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
  readonly format: OutputFormat;
  clockOf(time?: number): Clock;
}

/** Prints hits with their chains as they come. CSV has the rules' rows, or the targets' chains. */
export function printHits(hits: Observable<Hit>, style: HitStyle): Promise<void> {
  const { hasRules, format, clockOf } = style;
  const columns: OutputColumns<Hit> = { ...hasRules && { rule: "text" }, ...style.columns };
  if (format === "table") return printTables(hits, { ...style, columns });
  const output = { format, clock: clockOf() };
  if (format !== "csv" || hasRules) return printEach(hits, { columns, output });
  // A later chain may have durations or ids that the first lacks.
  const edges = hits.pipe(concatMap(({ path }) => withArrivals(path)));
  return printEach<NamedEdge>(edges, { columns: { ...edgeColumns(true), id: "text" }, output });
}

async function printTables(hits: Observable<Hit>, style: HitStyle): Promise<void> {
  const { columns, format, clockOf } = style;
  let printing: Promise<void> | undefined;
  async function print(found: Hit[], before?: Promise<void>): Promise<void> {
    if (before !== undefined) {
      await before;
      stdout.write("\n");
    }
    await printPicked(found, { columns, output: { format, clock: clockOf(found[0]?.arrival) } });
    stdout.flush();
  }
  // What was found before an error is printed too.
  await hits.forEach((hit) => printing = print([hit], printing)).finally(() => printing);
  if (printing === undefined) await print([]);
}
