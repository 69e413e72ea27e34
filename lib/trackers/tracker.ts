import type { EdgeColumns } from "../graph/edge_columns.ts";
import { isTangled } from "../graph/tangles.ts";
import type { OccurrenceTree } from "../tree/occurrence_tree.ts";
import { Sweeper } from "./sweeper.ts";

/**
 * Keeps a traversal's tree up to date as directed edges come in chronological order. The tree only
 * gains leaves (docs/algorithm.md has the argument); a subclass says which candidates become one.
 * An edge's carrier is the occurrence that it would hang from.
 */
export abstract class Tracker<Tree extends OccurrenceTree = OccurrenceTree> extends Sweeper {
  /** Whether `advanceInstants` adds tied rows best first even where any order would do. */
  protected readonly ordersTies: boolean = false;

  constructor(readonly tree: Tree, strict: boolean) {
    super(strict);
  }

  /** Notes a vertex's new head, or `NONE`, in what `admits` and `sweep` read. */
  protected abstract noteHead(vertex: number, row: number): void;

  /** Whether a vertex has an occurrence. It reads what a sweep will, so adds no cache miss. */
  abstract hasReached(vertex: number): boolean;

  /** Makes room for vertices below `count`. */
  reserveVertices(count: number): void {
    this.tree.reserveVertices(count);
  }

  /** Adds a source, before any edge. */
  addSource(vertex: number): void {
    this.noteHead(vertex, this.tree.addRoot(vertex));
  }

  /** Takes in all of `edges`. The rows are the same however a log is cut into whole instants. */
  advanceInstants(edges: EdgeColumns): void {
    const { arrival, length } = edges;
    // Live, most instants are one edge, and cutting them into runs would cost more than the sweep.
    if (length === 1 && edges.time[0] === arrival[0] && this.canSweep) {
      this.edges = edges;
      return this.sweep(0, 1);
    }
    const { ordersTies } = this;
    let swept = 0;
    for (let first = 0, last = 0; first < length && this.canSweep; first = last) {
      do last++; while (last < length && arrival[last] === arrival[first]);
      if (!(ordersTies && last - first > 1) && !isTangled(edges, first, last, false)) continue;
      this.sweepAll(edges, swept, first);
      this.settleAll(edges, first, swept = last);
    }
    if (this.canSweep) this.sweepAll(edges, swept, length);
    else this.settleAll(edges, swept, length);
  }

  /** Forgets every occurrence that ends at or after `time`. */
  rewind(time: number): void {
    const { tree } = this;
    while (tree.size > tree.roots && tree.end[tree.size - 1] >= time) {
      const vertex = tree.pop();
      this.noteHead(vertex, tree.heads[vertex]);
    }
  }

  /** Follows its tree's `retain`. No edge to come leaves at a time that `isPast`. */
  thinned(_isPast: (time: number) => boolean): void {}

  protected carrierOf(e: number): number {
    return this.tree.carrier(this.edges.from[e], this.edges.time[e], this.strict);
  }

  protected take(parent: number, e: number): void {
    const { edges } = this;
    const vertex = edges.to[e];
    const row = this.tree.append(
      vertex,
      parent,
      edges.serialOf(e),
      edges.time[e],
      edges.arrival[e],
    );
    this.noteHead(vertex, row);
  }
}
