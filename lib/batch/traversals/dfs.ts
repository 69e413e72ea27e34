import { IntList } from "../../collections/arrays.ts";
import type { TemporalGraph } from "../../graph/temporal_graph.ts";
import { type PathOptions, refuseLimits, type Source } from "../../rules.ts";
import { untraversedArcs } from "../arcs/usable_arcs.ts";
import { DfsTraversal, DfsV2Traversal } from "./dfs_traversal.ts";
import { type Query, queryOf } from "../query.ts";
import type { Untraversed } from "../arcs/untraversed.ts";
import { StepKind, Walk } from "./walk.ts";

/** Reorders one occurrence's arcs, which come by ascending departure. The last is tried first. */
type Arrangement = (slots: Int32Array, begin: number, end: number) => void;

/**
 * The temporal DFS that tries each neighbour's earliest edge before the others. Its tree holds a
 * foremost path to every reachable vertex. O(V + E), without recursion.
 *
 * @example
 * ```ts
 * import { dfsV1, TemporalGraph } from "./streams/core.ts";
 *
 * const graph = TemporalGraph.from([
 *   { from: "ann", to: "bob", time: 1 },
 *   { from: "bob", to: "ann", time: 2 },
 * ]);
 * const [cycle] = dfsV1(graph, "ann").cycles();
 * console.log(cycle.path().map(({ to }) => to)); // [ "bob", "ann" ]
 * ```
 */
export function dfsV1(graph: TemporalGraph, source: Source, options?: PathOptions): DfsTraversal {
  refuseLimits(options, { query: "dfsV1", limits: ["maxWait", "maxHops"] });
  const query = queryOf(graph, source, options);
  return new DfsTraversal(depthFirst(query, earliestPerNeighbourFirst));
}

/**
 * The temporal DFS that always tries the latest edge. Its tree holds a fastest path to every
 * reachable vertex, for every window of time. O(V + E), without recursion.
 *
 * @example
 * ```ts
 * import { dfsV2, TemporalGraph } from "./streams/core.ts";
 *
 * const graph = TemporalGraph.from([
 *   { from: "ann", to: "bob", time: 1 },
 *   { from: "bob", to: "cat", time: 2 },
 *   { from: "ann", to: "cat", time: 5 },
 * ]);
 * const visits = [...dfsV2(graph, "ann").occurrences()];
 * console.log(visits.map(({ vertex, end }) => `${vertex}@${end}`).join()); // cat@5,bob@1,cat@2
 * ```
 */
export function dfsV2(graph: TemporalGraph, source: Source, options?: PathOptions): DfsV2Traversal {
  refuseLimits(options, { query: "dfsV2", limits: ["maxWait", "maxHops"] });
  return new DfsV2Traversal(depthFirst(queryOf(graph, source, options)));
}

function depthFirst(
  query: Query,
  arranger?: (query: Query, arcs: Untraversed) => Arrangement,
): Walk {
  const { vertices } = query.graph;
  const walk = new Walk(query);
  const { tree } = walk;
  const untraversed = untraversedArcs(query);
  const arrange = arranger?.(query, untraversed);
  // The arcs still to try, and the stack of occurrences with the height at which theirs begin.
  const pending = new IntList();
  const stack = new IntList();
  const floors = new IntList();
  // A vertex is on the stack at most once: a chain that comes back is no earlier than it was.
  const isOpen = new Uint8Array(vertices.size);
  for (const source of query.sources) isOpen[source] = 1;

  untraversed.takeFromSources(pending);
  arrange?.(pending.items, 0, pending.length);
  while (pending.length > 0) {
    const slot = pending.pop();
    const arc = untraversed.arcAt(slot);
    while (floors.length > 0 && floors.items[floors.length - 1] > pending.length) {
      floors.pop();
      isOpen[tree.vertex[stack.pop()]] = 0;
    }
    const current = stack.length === 0 ? walk.rootOf(arc) : stack.items[stack.length - 1];

    const vertex = untraversed.recipientAt(slot);
    const arrival = untraversed.arrivalAt(slot);
    if (walk.earliestOf(vertex) > arrival) {
      const floor = pending.length;
      const row = walk.visit(untraversed, slot, current);
      walk.record(arc, StepKind.tree, current, row);
      stack.push(row);
      floors.push(floor);
      isOpen[vertex] = 1;
      untraversed.take(vertex, arrival, pending);
      walk.preload(untraversed, pending, floor);
      if (pending.length > floor + 1) arrange?.(pending.items, floor, pending.length);
    } else {
      // Rows are in preorder and `current` is still open, so all later rows descend from it.
      const newest = walk.newestOf(vertex);
      const kind = isOpen[vertex]
        ? StepKind.backward
        : newest > current
        ? StepKind.forward
        : StepKind.cross;
      walk.record(arc, kind, current, newest);
    }
  }
  tree.linkLatestFirst();
  return walk;
}

// Each neighbour's earliest edge, the latest of these first; then the other edges, ascending.
function earliestPerNeighbourFirst({ graph }: Query, arcs: Untraversed): Arrangement {
  const metInRound = new Int32Array(graph.vertices.size);
  const earliest = new IntList();
  let round = 0;
  return (slots, begin, end) => {
    round++;
    earliest.length = 0;
    let others = begin;
    for (let i = begin; i < end; i++) {
      const neighbour = arcs.recipientAt(slots[i]);
      if (metInRound[neighbour] === round) slots[others++] = slots[i];
      else earliest.push(slots[i]);
      metInRound[neighbour] = round;
    }
    if (others - begin > 1) slots.subarray(begin, others).reverse();
    for (let i = 0; i < earliest.length; i++) slots[others + i] = earliest.items[i];
  };
}
