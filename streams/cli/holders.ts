import { cascade } from "../../lib/batch/cascades.ts";
import { temporalReach } from "../../lib/batch/reach.ts";
import type { Holder } from "../../lib/cascades/named_cascade.ts";
import { type CascadeSummary, summariseCascade } from "../../lib/cascades/summary.ts";
import type { TemporalGraph } from "../../lib/graph/temporal_graph.ts";
import { quoted } from "../values/escape.ts";
import { counted } from "../values/input_error.ts";
import type { QueryArguments } from "./flags/query_flags.ts";
import type { LoadedQuery } from "./loaded_query.ts";
import { printRows } from "./output/print.ts";
import type { OutputColumns } from "./output/row_printer.ts";
import { notify, stdout } from "./output/terminal.ts";

const MOST_NAMED = 10;

export const HOLDER_COLUMNS: OutputColumns<Holder> = {
  vertex: "text",
  arrival: "time",
  generation: "number",
  via: "text",
  passedOn: "time",
};

/** The cascade of a query's topic, beside what its sources reach. */
export function cascadeBeside(
  graph: TemporalGraph,
  { sources, rules }: QueryArguments,
): CascadeSummary {
  const { about, since, until } = rules;
  const reach = temporalReach(graph, sources, rules);
  const isExplained = (vertex: string) => sources.includes(vertex) || reach.has(vertex);
  return summariseCascade(cascade(graph, { about, since, until }), isExplained);
}

/** Says who had the news though no chain explains how: below a table, or else in a notice. */
export async function printUnexplained(query: LoadedQuery): Promise<void> {
  const { count, rows } = cascadeBeside(query.graph, query).unexplained;
  if (count === 0) return;
  const finding = `${counted(count, "other")} had it, though no chain explains how ` +
    "(a list, a blind copy or a missing mailbox?)";
  if (query.output.format === "table") {
    stdout.write(`\n${finding}${rows.length < count ? "; these are the first" : ""}:\n`);
    return await printRows(rows, { ...query.output, columns: HOLDER_COLUMNS });
  }
  const isTarget = ({ vertex }: Holder) => Number(query.targets.includes(vertex));
  const names = rows.toSorted((a, b) => isTarget(b) - isTarget(a)).slice(0, MOST_NAMED)
    .map(({ vertex }) => quoted(vertex));
  notify(`note: ${finding}: ${names.join(", ")}${count > MOST_NAMED ? "; cascade lists all" : ""}`);
}
