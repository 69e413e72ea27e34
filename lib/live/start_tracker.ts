import { atLeast, NONE } from "../collections/arrays.ts";
import { IntervalTree } from "../tree/interval_tree.ts";
import { picks } from "../tree/picks.ts";
import { Tracker } from "./tracker.ts";

// Keeps the compiler from dropping loads whose only purpose is to fill the cache.
const unused = new Float64Array(1);

/**
 * DFS-v2's undominated intervals alone: a vertex occurs again whenever a chain with a later start
 * reaches it. That is all a fastest path needs, and it never has to compare branches.
 */
export class StartTracker extends Tracker<IntervalTree> {
  /** Per vertex, its head's start: `Infinity` for a source, `-Infinity` until it is reached. */
  protected starts: Float64Array = new Float64Array(0);

  /** A tracker without sources. */
  constructor(strict: boolean) {
    super(new IntervalTree(), strict);
  }

  /** Makes room for vertices below `count`. */
  override reserveVertices(count: number): void {
    super.reserveVertices(count);
    this.starts = atLeast(this.starts, count, -Infinity);
  }

  /** The later start first. */
  goesFirst(parentA: number, a: number, parentB: number, b: number): boolean {
    const startA = this.startOf(parentA, a);
    const startB = this.startOf(parentB, b);
    return startA === startB ? this.breaksTie(parentA, a, parentB, b) : startA > startB;
  }

  /** Orders two candidates with one start. */
  protected breaksTie(_parentA: number, a: number, _parentB: number, b: number): boolean {
    return this.edges.tagOf(a) < this.edges.tagOf(b);
  }

  /** The start that edge `e` would have below `parent`. */
  protected startOf(parent: number, e: number): number {
    return this.tree.startBelow(parent, this.edges.time[e]);
  }

  /** Loads what a sweep will read. With no branch to wait for, the cache misses overlap. */
  protected preload(begin: number, end: number): void {
    const { from, to } = this.edges;
    const { starts } = this;
    let differences = 0;
    for (let e = begin; e < end; e++) differences += starts[from[e]] - starts[to[e]];
    unused[0] = differences;
  }

  protected admits(parent: number, e: number): boolean {
    return this.startOf(parent, e) > this.starts[this.edges.to[e]];
  }

  protected sweep(begin: number, end: number): void {
    const { from, to, time } = this.edges;
    const { starts } = this;
    this.preload(begin, end);
    for (let e = begin; e < end; e++) {
      const start = starts[from[e]] === Infinity ? time[e] : starts[from[e]];
      if (start <= starts[to[e]]) continue;
      starts[to[e]] = start;
      picks.add(e, start);
    }
    this.tree.appendWithStarts(this.edges, picks);
  }

  protected noteHead(vertex: number, row: number): void {
    this.starts[vertex] = row === NONE ? -Infinity : this.tree.start[row];
  }
}
