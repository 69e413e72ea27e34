import { dfsV2 } from "../../../lib/batch/traversals/dfs.ts";
import type { Interval } from "../../../lib/tree/rows.ts";
import { notifyNoChain, printTraced } from "../answers.ts";
import { batchCommand } from "../batch_command.ts";
import { printDrawing } from "../output/dot.ts";
import { drawTraversal } from "../output/drawings.ts";
import type { OutputColumns } from "../output/row_printer.ts";
import { printRows } from "../output/print.ts";
import type { LoadedQuery } from "../loaded_query.ts";

const columns: OutputColumns<Interval> = {
  vertex: "text",
  start: "time",
  end: "time",
  dominated: "flag",
};

export const addIntervals = batchCommand({
  name: "intervals",
  description: "every occurrence in the DFS-v2 tree: left when, arrived when",
  examples: ["edges.txt --source a --since 2", "edges.txt --source a --target c"],
  requires: "source",
  refuses: ["maxWait", "maxHops"],
  target: "only this vertex's intervals, each with its chain",
  draw: true,
  answer: printIntervals,
});

async function printIntervals(query: LoadedQuery): Promise<void> {
  const { graph, sources, targets, rules, output } = query;
  const traversal = dfsV2(graph, sources, rules);
  if (targets.length === 0) {
    if (output.format !== "dot") return printRows(traversal.intervals(), { ...output, columns });
    return printDrawing(drawTraversal(traversal, { treeOnly: true }), output.clock);
  }
  const traced = targets.flatMap((target) => {
    const intervals = [...traversal.intervals(target)];
    return [...traversal.occurrences(target)]
      .map((occurrence, i) => ({ ...intervals[i], path: traversal.pathTo(occurrence) }));
  });
  if (traced.length === 0) notifyNoChain(query);
  await printTraced(traced, { columns, output });
}
