import type { Cycle } from "../../../lib/batch/traversals/dfs_traversal.ts";
import { printTraced } from "../answers.ts";
import { batchCommand } from "../batch_command.ts";
import type { OutputColumns } from "../output/row_printer.ts";
import { printRows } from "../output/print.ts";
import { notify } from "../output/terminal.ts";
import type { LoadedQuery } from "../loaded_query.ts";
import { orderOption, TRAVERSALS } from "./traverse.ts";

const columns: OutputColumns<Omit<Cycle, "path">> = {
  vertex: "text",
  start: "time",
  end: "time",
  hops: "number",
};

export const addCycles = batchCommand({
  name: "cycles",
  description: "chains that come back to where they began, as a DFS finds them",
  examples: ["edges.txt --source a", "edges.txt --source a --target a"],
  requires: "source",
  refuses: ["maxWait", "maxHops"],
  target: "only the cycles of this vertex, each with its chain",
  targetMayBeSource: true,
  answer: printCycles,
  addFlags: (command) => command.addOption(orderOption("dfs-v1", "dfs-v2")),
});

async function printCycles(query: LoadedQuery, flags: { order: "dfs-v1" | "dfs-v2" }) {
  const { graph, sources, targets, rules, output } = query;
  const cycles = TRAVERSALS[flags.order](graph, sources, rules).cycles();
  notify("Each row is a cycle that a backward edge closes; a DFS does not list every cycle");
  if (targets.length === 0) return printRows(cycles, { ...output, columns });
  const picked = Iterator.from(cycles).filter(({ vertex }) => targets.includes(vertex));
  const traced = Array.from(picked, (cycle) => ({ ...cycle, path: cycle.path() }));
  await printTraced(traced, { columns, output });
}
