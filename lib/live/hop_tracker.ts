import { atLeast, NONE } from "../collections/arrays.ts";
import { OccurrenceTree } from "../tree/occurrence_tree.ts";
import { Tracker } from "./tracker.ts";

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

  protected nextPromising(e: number, end: number): number {
    const { from, to } = this.edges;
    const hops = this.#hops;
    while (e < end && hops[from[e]] + 1 >= hops[to[e]]) e++;
    return e;
  }

  protected noteHead(vertex: number, row: number): void {
    this.#hops[vertex] = row === NONE ? UNREACHED : this.tree.depth[row];
  }
}
