import type { NamedEdge } from "../../lib/edge.ts";
import { subjectIn } from "../../lib/tags/tag.ts";
import type { Paths } from "../../lib/tree/paths.ts";
import { printDrawing } from "./output/dot.ts";
import { drawChains } from "./output/drawings.ts";
import { quoted } from "../values/escape.ts";
import type { OutputColumns } from "./output/row_printer.ts";
import { type Output, printRows } from "./output/print.ts";
import { notify, stdout } from "./output/terminal.ts";
import type { LoadedQuery } from "./loaded_query.ts";

/** How a command shows its rows. */
export interface Presentation<Row> {
  /** The fields to print. */
  readonly columns: OutputColumns<Row>;
  /** The order of rows, unless they already have it. */
  readonly order?: (a: Row, b: Row) => number;
  /** Whether the chains lead to the target, and `--source` picks one. */
  readonly inward?: boolean;
  /** Says why there is no row, if not for want of a chain. */
  notifyEmpty?(query: Pick<LoadedQuery, "sources" | "targets">): void;
}

/** A row with the chain behind it. */
export type Traced<Row> = Row & { readonly path: NamedEdge[] };

/** The columns of a list of edges. */
export function edgeColumns(hasDurations: boolean): OutputColumns<NamedEdge> {
  return { from: "text", to: "text", time: "time", ...hasDurations && { arrival: "time" } };
}

/** An edge of a chain, with its message's subject if that is known. */
export type ShownEdge = NamedEdge & { readonly subject?: string };

export function withSubject(edge: NamedEdge): ShownEdge {
  return { ...edge, subject: subjectIn(edge.tags) };
}

/** The same edges, each with its arrival even where that is its time. */
export function* withArrivals<E extends NamedEdge>(edges: Iterable<E>): IterableIterator<E> {
  for (const { from, to, time, arrival = time, ...rest } of edges) {
    yield { from, to, time, arrival, ...rest } as E;
  }
}

/** Prints one row a vertex; or, if the question picks a vertex, its row and its chain. */
export async function printPaths<Row extends { vertex: string }>(
  paths: Paths<Row>,
  presentation: Presentation<Row> & LoadedQuery,
): Promise<void> {
  const { columns, order, inward, output, sources, targets, notifyEmpty = notifyNoChain } =
    presentation;
  const picked = inward ? sources : targets;
  if (picked.length === 0) {
    if (output.format === "dot") {
      return printDrawing(drawChains(chains(paths), inward), output.clock);
    }
    if (paths.size === 0) notifyEmpty(presentation);
    return await printRows(order ? [...paths].sort(order) : paths, { ...output, columns });
  }
  for (const vertex of picked.filter((vertex) => !paths.has(vertex))) {
    notifyEmpty(inward ? { sources: [vertex], targets } : { sources, targets: [vertex] });
  }
  const traced = picked.filter((vertex) => paths.has(vertex))
    .map((vertex) => ({ ...paths.get(vertex)!, path: paths.path(vertex)! }));
  await printPicked(traced, presentation);
}

/** `printTraced` for one chain a vertex. CSV has room for one table, so it gets the chain. */
export function printPicked<Row>(
  traced: Traced<Row>[],
  presentation: Presentation<Row> & Pick<LoadedQuery, "output">,
): Promise<void> {
  if (presentation.output.format !== "csv") return printTraced(traced, presentation);
  return printChains(traced.map(({ path }) => path), presentation.output);
}

/** Prints rows with their chains: below the table, inside each JSON object, or drawn. */
export async function printTraced<Row>(
  traced: Traced<Row>[],
  { columns, inward, output }: Presentation<Row> & Pick<LoadedQuery, "output">,
): Promise<void> {
  // An origin's chain is empty.
  const paths = traced.map(({ path }) => path).filter((path) => path.length > 0);
  if (output.format === "dot") return printDrawing(drawChains(paths, inward), output.clock);
  await printRows<Row>(traced, { ...output, columns });
  if (output.format === "table") await printChains(paths, output);
}

/** Prints chains: below a table one by one, in CSV as one list of edges, in JSON not at all. */
export async function printChains(paths: NamedEdge[][], output: Output): Promise<void> {
  if (output.format === "csv") return await printChain(paths.flat(), output);
  for (const path of output.format === "table" ? paths : []) {
    stdout.write("\n");
    await printChain(path, output);
  }
}

/** Says why a result is empty. */
export function notifyNoChain(
  { sources, targets }: Pick<LoadedQuery, "sources" | "targets">,
): void {
  const list = (names: readonly string[]) => names.map(quoted).join(" or ") || "anyone";
  notify(`No chain leads from ${list(sources)} to ${list(targets)} under these rules`);
}

async function printChain(path: NamedEdge[], output: Output): Promise<void> {
  const columns = edgeColumns(path.some(({ arrival }) => arrival !== undefined));
  const edges = [...withArrivals(path.map(withSubject))];
  const evidence: OutputColumns<ShownEdge> = {
    ...edges.some(({ id }) => id !== undefined) && { id: "text" },
    ...edges.some(({ subject }) => subject !== undefined) && { subject: "text" },
  };
  if (output.format !== "table") {
    return await printRows(edges, { ...output, columns: { ...columns, ...evidence } });
  }
  const hops = edges.map((edge, i) => ({
    ...edge,
    hop: i + 1,
    wait: i === 0 ? undefined : edge.time - edges[i - 1].arrival!,
  }));
  await printRows(hops, {
    ...output,
    columns: { hop: "number", ...columns, wait: "duration", ...evidence },
  });
}

function* chains(paths: Paths<{ vertex: string }>): IterableIterator<NamedEdge[]> {
  for (const { vertex } of paths) {
    const path = paths.path(vertex)!;
    if (path.length > 0) yield path;
  }
}
