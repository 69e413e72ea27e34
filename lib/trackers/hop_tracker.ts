import { NONE } from "../collections/arrays.ts";
import { OccurrenceTree } from "../tree/occurrence_tree.ts";
import { HopCounts } from "./hop_counts.ts";
import { Tracker } from "./tracker.ts";

/** The live BFS tree: a vertex occurs again whenever it is reached in fewer hops. */
export class HopTracker extends Tracker {
  // A watch lists its arrivals in the order of these rows.
  protected override readonly ordersTies = true;
  readonly #hops: HopCounts;

  constructor(strict: boolean, maxHops = Infinity) {
    super(new OccurrenceTree(), strict);
    this.#hops = new HopCounts(maxHops);
  }

  override reserveVertices(count: number): void {
    super.reserveVertices(count);
    this.#hops.reserve(count);
  }

  hasReached(vertex: number): boolean {
    return this.#hops.get(vertex) !== NONE;
  }

  /** Fewer hops first, then the earlier edge. */
  goesFirst(parentA: number, a: number, parentB: number, b: number): boolean {
    const { depth } = this.tree;
    if (depth[parentA] !== depth[parentB]) return depth[parentA] < depth[parentB];
    return this.edges.serialOf(a) < this.edges.serialOf(b);
  }

  protected admits(parent: number, e: number): boolean {
    return this.#hops.isImprovedBy(this.edges.to[e], this.tree.depth[parent] + 1);
  }

  protected nextPromising(e: number, end: number): number {
    return this.#hops.nextImproving(this.edges, e, end);
  }

  protected override sweep(begin: number, end: number): void {
    const { admitted, edges } = this;
    this.#hops.sweep(edges, begin, end, admitted);
    if (admitted.count > 0) this.tree.appendAtDepths(edges, admitted);
  }

  protected noteHead(vertex: number, row: number): void {
    this.#hops.set(vertex, row === NONE ? NONE : this.tree.depth[row]);
  }
}
