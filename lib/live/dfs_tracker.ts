import { Branch, precedes } from "../tree/preorder.ts";
import { StartTracker } from "./start_tracker.ts";

/**
 * The live DFS-v2 tree, dominated occurrences and parents included: a candidate is admitted when
 * it comes before its vertex's head in preorder. A later start always does.
 */
export class DfsTracker extends StartTracker {
  readonly #a = new Branch();
  readonly #b = new Branch();

  protected override breaksTie(parentA: number, a: number, parentB: number, b: number): boolean {
    const { tree, edges } = this;
    return precedes(tree, this.#a.ofEdge(edges, a, parentA), this.#b.ofEdge(edges, b, parentB));
  }

  protected override admits(parent: number, e: number): boolean {
    const { tree, edges } = this;
    const vertex = edges.to[e];
    const start = this.startOf(parent, e);
    if (start !== this.starts[vertex]) return start > this.starts[vertex];
    const head = this.#b.ofRow(tree, tree.heads[vertex]);
    return precedes(tree, this.#a.ofEdge(edges, e, parent), head);
  }

  protected override nextPromising(e: number, end: number): number {
    const { from, to } = this.edges;
    const { starts } = this;
    for (; e < end; e++) {
      const start = starts[from[e]];
      if (start >= starts[to[e]] && start !== -Infinity) break;
    }
    return e;
  }
}
