import { IntList, NONE } from "../../collections/arrays.ts";
import type { TemporalGraph } from "../../graph/temporal_graph.ts";
import { type PathOptions, refuseLimits, type Source } from "../../rules.ts";
import { untraversedArcs } from "../arcs/usable_arcs.ts";
import { BfsTraversal } from "./bfs_traversal.ts";
import { queryOf } from "../query.ts";
import { StepKind, Walk } from "./walk.ts";

// What a vertex keeps of its best arc, side by side so that one cache miss finds it all.
const ARC = 0;
const SLOT = 1;
const STEP = 2;
const PARENT = 3;
const FIELDS = 4;

/**
 * The temporal BFS. A vertex occurs again on each deeper level that improves its arrival, so the
 * tree holds its shortest path, its foremost path and all trade-offs between. O(V + E).
 *
 * @example
 * ```ts
 * import { bfs, TemporalGraph } from "./streams/core.ts";
 *
 * const graph = TemporalGraph.from([
 *   { from: "ann", to: "bob", time: 1 },
 *   { from: "bob", to: "cat", time: 2 },
 *   { from: "ann", to: "cat", time: 5 },
 * ]);
 * const tree = bfs(graph, "ann");
 * console.log([1, 2].map((hops) => tree.earliestWithin(hops).get("cat")?.arrival)); // [ 5, 2 ]
 * ```
 */
export function bfs(graph: TemporalGraph, source: Source, options?: PathOptions): BfsTraversal {
  refuseLimits(options, { query: "bfs", limits: ["maxWait", "maxHops"] });
  const query = queryOf(graph, source, options);
  const { vertices } = query.graph;
  const walk = new Walk(query);
  const { tree } = walk;
  const untraversed = untraversedArcs(query);
  const slots = new IntList();
  // The next level: its vertices, and for each the arc that reaches it earliest so far.
  const queued = new IntList();
  const best = new Int32Array(FIELDS * vertices.size).fill(NONE);

  function traverse(slot: number, parent: number): void {
    const arc = untraversed.arcAt(slot);
    const vertex = untraversed.recipientAt(slot);
    const at = FIELDS * vertex;
    walk.record(arc, StepKind.nonTree, parent, walk.newestOf(vertex));
    if (walk.earliestOf(vertex) <= untraversed.arrivalAt(slot)) return;
    if (best[at + ARC] === NONE) queued.push(vertex);
    else if (best[at + ARC] < arc) return;
    best[at + ARC] = arc;
    best[at + SLOT] = slot;
    best[at + STEP] = walk.steps - 1;
    best[at + PARENT] = parent;
  }

  untraversed.takeFromSources(slots);
  for (const slot of slots.view()) traverse(slot, walk.rootOf(untraversed.arcAt(slot)));
  while (queued.length > 0) {
    const level = tree.size;
    for (let i = 0; i < queued.length; i++) {
      const at = FIELDS * queued.items[i];
      const step = best[at + STEP];
      walk.kinds[step] = StepKind.tree;
      walk.targets[step] = walk.visit(untraversed, best[at + SLOT], best[at + PARENT]);
      best[at + ARC] = NONE;
    }
    queued.length = 0;
    for (let row = level; row < tree.size; row++) {
      slots.length = 0;
      // This row's own arrival counts, since a deeper row of its vertex must not lend it edges.
      untraversed.take(tree.vertex[row], tree.end[row], slots);
      walk.preload(untraversed, slots, 0);
      for (let i = 0; i < slots.length; i++) traverse(slots.items[i], row);
    }
  }
  tree.linkLatestFirst();
  return new BfsTraversal(walk);
}
