import { foremostPaths } from "../../../lib/batch/optimal_paths.ts";
import type { Arrival } from "../../../lib/tree/rows.ts";
import { printPaths } from "../answers.ts";
import { batchCommand } from "../batch_command.ts";
import type { OutputColumns } from "../output/row_printer.ts";

/** The columns of `foremost`, and of `watch`. */
export function arrivalColumns(sources: readonly string[]): OutputColumns<Arrival> {
  const columns = { vertex: "text", arrival: "time", hops: "number", via: "text" } as const;
  return sources.length > 1 ? { ...columns, source: "text" } : columns;
}

export const addForemost = batchCommand({
  name: "foremost",
  description: "who could have heard it, and how early",
  examples: [
    "mail.mbox --source ann@example.com --since 2024-03-05",
    "mail.mbox --source ann@example.com --target eve@example.com",
  ],
  requires: "source",
  target: "only this vertex, with its chain hop by hop",
  draw: true,
  answer(query) {
    const paths = foremostPaths(query.graph, query.sources, query.rules);
    return printPaths(paths, { ...query, columns: arrivalColumns(query.sources) });
  },
});
