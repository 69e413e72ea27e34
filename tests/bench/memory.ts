import { generatedGraph, trackLive } from "./workloads.ts";
import { TEN_MILLION } from "./generator.ts";
import { report, settle } from "./measure.ts";

async function resident(): Promise<number> {
  settle();
  // Freed buffers go back to the system from another thread.
  await new Promise((go) => setTimeout(go, 500));
  return Deno.memoryUsage().rss;
}

/** Growth of resident memory at 10M edges. It includes the ids, and all else kept per vertex. */
export async function run(): Promise<void> {
  const rows = [];
  async function grow<T>(what: string, build: () => T, count: (built: T) => number): Promise<T> {
    const before = await resident();
    const built = build();
    const bytes = await resident() - before;
    rows.push({
      what,
      count: count(built),
      MB: bytes / 2 ** 20,
      "bytes each": bytes / count(built),
    });
    return built;
  }
  const graph = await grow(
    "edges of the graph",
    () => generatedGraph(TEN_MILLION),
    (g) => g.edgeCount,
  );
  await grow("edges of the adjacency", () => graph.buildAdjacency(), (g) => g.edgeCount);
  await grow(
    "edges of the undirected adjacency",
    () => graph.buildAdjacency({ undirected: true }),
    (g) => g.edgeCount,
  );
  await grow(
    "occurrences of a live DFS-v2 tree",
    () => trackLive(graph, 0),
    ({ tree }) => tree.size,
  );
  report(rows);
}
