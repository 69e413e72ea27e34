import { NONE, resized } from "../collections/arrays.ts";
import type { EdgeColumns } from "../graph/edge_columns.ts";
import { OccurrenceTree } from "./occurrence_tree.ts";
import type { AdmittedEdges } from "./admitted_edges.ts";

/** An occurrence tree that also knows when each chain started, and climbs in O(log depth). */
export class IntervalTree extends OccurrenceTree {
  /** When the chain left the source. A root can start as late as it likes. */
  start: Float64Array = new Float64Array(8);
  // Shortcuts are made when first asked for; a fastest path never asks.
  #jump: Int32Array = new Int32Array(8);
  #linked = 0;

  protected override resize(capacity: number): void {
    super.resize(capacity);
    this.start = resized(this.start, capacity);
    this.#jump = resized(this.#jump, capacity);
  }

  override appendUnlinked(
    vertex: number,
    parent: number,
    edge: number,
    departure: number,
    end: number,
  ): number {
    const row = super.appendUnlinked(vertex, parent, edge, departure, end);
    this.start[row] = parent === NONE ? Infinity : this.startBelow(parent, departure);
    return row;
  }

  /** `appendAll` for admitted edges whose values say which of `starts` is theirs. */
  appendWithStarts(edges: EdgeColumns, admitted: AdmittedEdges, starts: readonly number[]): void {
    const first = this.size;
    this.appendAll(edges, admitted);
    const { start } = this;
    for (let i = 0; i < admitted.count; i++) start[first + i] = starts[admitted.values[i]];
    admitted.count = 0;
  }

  protected override moveRow(row: number, to: number): void {
    super.moveRow(row, to);
    this.start[to] = this.start[row];
  }

  protected override forgetFrom(first: number): void {
    super.forgetFrom(first);
    this.#linked = Math.min(this.#linked, first);
  }

  /** Per row, a skew-binary shortcut to an ancestor. Row 0 stands for all roots: they act as one. */
  get jump(): Int32Array {
    const { depth, parent, size } = this;
    const jump = this.#jump;
    for (let row = this.#linked; row < size; row++) {
      if (depth[row] <= 1) jump[row] = 0;
      else jump[row] = jumpLength(depth[row]) === 1 ? parent[row] : jump[jump[parent[row]]];
    }
    this.#linked = size;
    return jump;
  }

  /** The start of a chain that leaves `parent` at `departure`. */
  startBelow(parent: number, departure: number): number {
    return parent < this.roots ? departure : this.start[parent];
  }

  /** The ancestor of a row at a depth of 1 or more. */
  ancestorAt(row: number, target: number): number {
    const { jump, parent } = this;
    for (let depth = this.depth[row]; depth > target;) {
      const length = jumpLength(depth);
      const fits = depth - length >= target;
      row = fits ? jump[row] : parent[row];
      depth -= fits ? length : 1;
    }
    return row;
  }

  override startOf(row: number): number {
    return this.start[row];
  }

  protected override costOf(row: number): number {
    return -this.start[row];
  }

  /** Whether the vertex has an earlier occurrence that starts no earlier. */
  isDominated(row: number): boolean {
    const before = this.previous[row];
    return before !== NONE && (this.start[before] === this.start[row] || !this.isRecord(row));
  }
}

// The smallest term of the depth, written greedily as a sum of numbers 2^k - 1. Computing it is
// cheaper than the cache misses of reading ancestors' depths.
function jumpLength(depth: number): number {
  for (;;) {
    const term = (1 << (31 - Math.clz32(depth + 1))) - 1;
    if (term === depth) return term;
    depth -= term;
  }
}
