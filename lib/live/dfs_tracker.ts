import { Branch, precedes } from "../tree/preorder.ts";
import { StartTracker } from "./start_tracker.ts";
import { picks } from "./tracker.ts";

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
    const start = this.startOf(parent, e);
    const known = this.starts[this.edges.to[e]];
    return start === known ? this.#precedesHead(parent, e) : start > known;
  }

  protected override sweep(begin: number, end: number): void {
    const { edges, starts, tree } = this;
    const { from, to, time } = edges;
    let count = 0;
    for (let e = begin; e < end; e++) {
      const start = starts[from[e]] === Infinity ? time[e] : starts[from[e]];
      if (start < starts[to[e]] || start === -Infinity) continue;
      if (start === starts[to[e]]) {
        // Only now does the tree have to be up to date.
        tree.appendAll(edges, picks, count);
        count = 0;
        if (!this.#precedesHead(tree.heads[from[e]], e)) continue;
      }
      starts[to[e]] = start;
      picks[count++] = e;
    }
    tree.appendAll(edges, picks, count);
  }

  #precedesHead(parent: number, e: number): boolean {
    const { tree, edges } = this;
    const head = this.#b.ofRow(tree, tree.heads[edges.to[e]]);
    return precedes(tree, this.#a.ofEdge(edges, e, parent), head);
  }
}
