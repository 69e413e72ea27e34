import { atLeast, NONE } from "../collections/arrays.ts";
import { OccurrenceTree } from "../tree/occurrence_tree.ts";
import { picks, Tracker } from "./tracker.ts";

const UNREACHED = 2 ** 30 - 2;

/** The live BFS tree: a vertex occurs again whenever it is reached in fewer hops. */
export class HopTracker extends Tracker {
  #hops: Int32Array = new Int32Array(0);

  /** A tracker without sources. */
  constructor(strict: boolean) {
    super(new OccurrenceTree(), strict);
  }

  /** Makes room for vertices below `count`. */
  override reserveVertices(count: number): void {
    super.reserveVertices(count);
    this.#hops = atLeast(this.#hops, count, UNREACHED);
  }

  /** Fewer hops first, then the earlier edge. */
  goesFirst(parentA: number, a: number, parentB: number, b: number): boolean {
    const { depth } = this.tree;
    if (depth[parentA] !== depth[parentB]) return depth[parentA] < depth[parentB];
    return this.edges.tagOf(a) < this.edges.tagOf(b);
  }

  protected admits(parent: number, e: number): boolean {
    return this.tree.depth[parent] + 1 < this.#hops[this.edges.to[e]];
  }

  // Without a branch on the data: a mispredicted one would wait for memory, edge after edge.
  protected sweep(begin: number, end: number): void {
    const { from, to } = this.edges;
    const hops = this.#hops;
    const admitted = picks;
    let count = 0;
    for (let e = begin; e < end; e++) {
      const known = hops[to[e]];
      const change = hops[from[e]] + 1 - known;
      const isFewer = change >>> 31;
      hops[to[e]] = known + (change & -isFewer);
      admitted[count] = e;
      count += isFewer;
    }
    this.tree.appendAll(this.edges, admitted, count);
  }

  protected noteHead(vertex: number, row: number): void {
    this.#hops[vertex] = row === NONE ? UNREACHED : this.tree.depth[row];
  }
}
