import { staticReach } from "../../../lib/batch/reach.ts";
import { type GraphStats, graphStats } from "../../../lib/batch/stats.ts";
import { indexed, TemporalGraph } from "../../../lib/graph/temporal_graph.ts";
import { graphAbout } from "../../../lib/graph/topic_graph.ts";
import { batchCommand } from "../batch_command.ts";
import { printRows } from "../output/print.ts";
import { stdout } from "../output/terminal.ts";
import type { LoadedQuery } from "../loaded_query.ts";
import { TRAVERSALS } from "./traverse.ts";

type Statistic =
  | keyof GraphStats
  | keyof ReturnType<typeof spanOf>
  | keyof ReturnType<typeof reachOf>;
type Statistics = Partial<Record<Statistic, number>>;

const LABELS: Readonly<Record<Statistic, string>> = {
  vertices: "vertices",
  staticEdges: "static edges",
  temporalEdges: "temporal edges",
  averageStaticDegree: "average static degree",
  maxStaticDegree: "max static degree",
  averageTemporalDegree: "average temporal degree",
  maxTemporalDegree: "max temporal degree",
  averageEdgesPerPair: "average edges per pair",
  maxEdgesPerPair: "max edges per pair",
  snapshots: "snapshots",
  firstArrival: "first arrival",
  lastArrival: "last arrival",
  dfsV1TreeEdges: "DFS-v1 tree edges",
  dfsV2TreeEdges: "DFS-v2 tree edges",
  bfsTreeEdges: "BFS tree edges",
  traversedEdges: "traversed edges",
  temporalReach: "temporal reach",
  staticReach: "static reach",
};

export const addStats = batchCommand({
  name: "stats",
  description: "the size and degrees of the input, and a source's trees and reach",
  examples: ["messages.csv", "messages.csv --source ann@example.com --format json"],
  source: "also measure the trees and reach of this sender; several act as one",
  refuses: ["maxWait", "maxHops"],
  narrowsToTopic: true,
  answer: printStats,
});

async function printStats(query: LoadedQuery): Promise<void> {
  const { sources, rules, output } = query;
  const graph = new TemporalGraph(graphAbout(indexed(query.graph), rules.about));
  const measures: Statistics = {
    ...graphStats(graph),
    ...graph.edgeCount > 0 && spanOf(graph),
    ...sources.length > 0 && reachOf(query),
  };
  const entries = Object.entries(measures) as [Statistic, number][];
  if (output.format === "json") return stdout.write(`${JSON.stringify(measures, null, 2)}\n`);
  if (output.format !== "table") {
    const columns = Object.fromEntries(entries.map(([measure]) => [measure, "number"]));
    return await printRows([measures], { ...output, columns });
  }
  const rows = entries.map(([measure, value]) => ({
    measure: LABELS[measure],
    value: measure.endsWith("Arrival")
      ? output.clock.time(value)
      : value.toFixed(measure.startsWith("average") ? 2 : 0),
  }));
  await printRows(rows, { ...output, columns: { measure: "text", value: "number" } });
}

function spanOf(graph: TemporalGraph) {
  const { arrival, length } = indexed(graph).edges;
  return { firstArrival: arrival[0], lastArrival: arrival[length - 1] };
}

function reachOf({ graph, sources, rules }: LoadedQuery) {
  const [v1, v2, bfs] = Object.values(TRAVERSALS).map((run) => run(graph, sources, rules).counts);
  return {
    dfsV1TreeEdges: v1.tree,
    dfsV2TreeEdges: v2.tree,
    bfsTreeEdges: bfs.tree,
    traversedEdges: bfs.traversed,
    temporalReach: bfs.reached,
    staticReach: staticReach(graph, sources, rules).size,
  };
}
