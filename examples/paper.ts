// The example of Huang, Cheng and Wu's "Temporal Graph Traversals".
//   deno run examples/paper.ts
import { dfsV2, fastestPaths, foremostPaths, type NamedEdge, TemporalGraph } from "../mod.ts";

const MESSAGES = "ab1 fh2 af3 bc4 fc5 ab6 cb6 af7 bc7 ba8 fg8 ga9";

const graph = TemporalGraph.from(
  MESSAGES.split(" ").map(([from, to, time]) => ({ from, to, time: Number(time) })),
);
const rules = { since: 2 };

function spell(chain: NamedEdge[] = []): string {
  return chain.map(({ from, to, time }) => `${from} → ${to} at ${time}`).join(", ");
}

const intervals = [...dfsV2(graph, "a", rules).intervals()];
console.log("DFS-v2:", ...intervals.map(({ vertex, start, end }) => `${vertex}[${start},${end}]`));
console.log("Foremost to c:", spell(foremostPaths(graph, "a", rules).path("c")));
console.log("Fastest to c:", spell(fastestPaths(graph, "a", rules).path("c")));
