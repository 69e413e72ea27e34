import { bfs } from "../../../lib/batch/traversals/bfs.ts";
import { dfsV1, dfsV2 } from "../../../lib/batch/traversals/dfs.ts";
import {
  type ClassifiedEdge,
  rowsOf,
  type Traversal,
  walkOf,
} from "../../../lib/batch/traversals/traversal.ts";
import { indexed } from "../../../lib/graph/temporal_graph.ts";
import type { Option } from "../../deps/commander.ts";
import { edgeColumns, notifyNoChain, withArrivals } from "../answers.ts";
import { batchCommand } from "../batch_command.ts";
import { choice } from "../flags/command_parts.ts";
import { printDrawing } from "../output/dot.ts";
import { drawChains, drawTraversal } from "../output/drawings.ts";
import { printRows } from "../output/print.ts";
import type { LoadedQuery } from "../loaded_query.ts";

/** The traversals, by their names in `--order`. */
export const TRAVERSALS = { "dfs-v1": dfsV1, "dfs-v2": dfsV2, bfs } as const;

export function orderOption(...orders: (keyof typeof TRAVERSALS)[]): Option {
  return choice("--order <order>", "the traversal", orders).default("dfs-v2").helpGroup("Query:");
}

export const addTraverse = batchCommand({
  name: "traverse",
  description: "every edge with its class in a temporal DFS or BFS",
  examples: [
    "edges.txt --source a --order bfs",
    "edges.txt --source a --format dot | dot -Tsvg > tree.svg",
  ],
  requires: "source",
  refuses: ["maxWait", "maxHops"],
  target: "only the tree edges that lead to this vertex",
  draw: true,
  answer: printTraversal,
  addFlags: (command) => command.addOption(orderOption("dfs-v1", "dfs-v2", "bfs")),
});

async function printTraversal(query: LoadedQuery, flags: { order: keyof typeof TRAVERSALS }) {
  const { graph, sources, targets, rules, output } = query;
  const traversal: Traversal<string> = TRAVERSALS[flags.order](graph, sources, rules);
  const ends = targets.flatMap((target) => [...traversal.occurrences(target)]);
  if (targets.length > 0 && ends.length === 0) notifyNoChain(query);
  if (output.format === "dot") {
    const chains = ends.map((end) => traversal.pathTo(end));
    const drawing = targets.length > 0 ? drawChains(chains) : drawTraversal(traversal);
    return printDrawing(drawing, output.clock);
  }
  const { hasDurations } = indexed(graph).edges;
  const edges = targets.length > 0 ? branchesTo(traversal, targets) : traversal.edges();
  await printRows(hasDurations ? withArrivals(edges) : edges, {
    ...output,
    columns: { ...edgeColumns(hasDurations), class: "text" },
  });
}

// The tree edges above the targets' occurrences, each once, parents first.
function* branchesTo(
  traversal: Traversal<string>,
  targets: readonly string[],
): IterableIterator<ClassifiedEdge<string>> {
  const walk = walkOf(traversal);
  const { parent, roots, size } = walk.tree;
  const wanted = new Uint8Array(size);
  for (const target of targets) for (const row of rowsOf(walk, target)) wanted[row] = 1;
  for (let row = size - 1; row >= roots; row--) wanted[parent[row]] |= wanted[row];
  for (let row = roots; row < size; row++) {
    if (wanted[row]) yield { ...walk.named.path(row, parent[row])[0], class: "tree" };
  }
}
