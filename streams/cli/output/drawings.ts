import { type Traversal, walkOf } from "../../../lib/batch/traversals/traversal.ts";
import type { NamedEdge } from "../../../lib/edge.ts";
import type { Drawing } from "./dot.ts";

/** A traversal's occurrences with their intervals, its tree edges, and the other edges it took. */
export function* drawTraversal(traversal: Traversal<string>, { treeOnly = false } = {}): Drawing {
  const { tree, named, steps, origins, targets } = walkOf(traversal);
  for (let row = 0; row < tree.size; row++) {
    const root = row < tree.roots;
    yield {
      box: row,
      name: named.name(row),
      root,
      times: root ? [] : [tree.start[row], tree.end[row]],
    };
  }
  let step = 0;
  for (const edge of traversal.edges()) {
    if (step === steps) break;
    const tail = origins[step];
    const target = targets[step++];
    // BFS can pass over an edge before its recipient has any occurrence; it gets one on that level.
    const head = target >= 0 ? target : tree.headOf(named.find(edge.to));
    if (edge.class === "tree") yield { tail, head, edge };
    else if (!treeOnly) yield { tail, head, edge, aside: edge.class };
  }
}

/** Chains as one tree: they share boxes as far as they agree. `inward` ones agree at their ends. */
export function* drawChains(chains: Iterable<readonly NamedEdge[]>, inward = false): Drawing {
  const boxes = new Map<string, number>();
  function* place(key: unknown[], describe: (box: number) => Drawing) {
    const text = JSON.stringify(key);
    if (!boxes.has(text)) {
      boxes.set(text, boxes.size);
      yield* describe(boxes.size - 1);
    }
    return boxes.get(text)!;
  }
  const [near, far] = inward ? ["to", "from"] as const : ["from", "to"] as const;
  for (const chain of chains) {
    const edges = inward ? chain.toReversed() : chain;
    const name = edges[0][near];
    let parent = yield* place([name], (box) => [{ box, name, root: true }]);
    for (const edge of edges) {
      parent = yield* place([parent, edge[far], edge.time, edge.arrival], (box) => [
        { box, name: edge[far] },
        inward ? { tail: box, head: parent, edge } : { tail: parent, head: box, edge },
      ]);
    }
  }
}
