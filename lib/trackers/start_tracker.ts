import { NONE } from "../collections/arrays.ts";
import { IntervalTree } from "../tree/interval_tree.ts";
import { SOURCE, StartRanks } from "./start_ranks.ts";
import { Tracker } from "./tracker.ts";

/**
 * DFS-v2's undominated intervals alone: a vertex occurs again whenever a chain with a later start
 * reaches it. That is all a fastest path needs, and it never has to compare branches.
 */
export class StartTracker extends Tracker<IntervalTree> {
  protected readonly ranks: StartRanks = new StartRanks();

  constructor(strict: boolean) {
    super(new IntervalTree(), strict);
  }

  override reserveVertices(count: number): void {
    super.reserveVertices(count);
    this.ranks.reserve(count);
  }

  /** Forgets every occurrence that ends at or after `time`. */
  override rewind(time: number): void {
    super.rewind(time);
    this.ranks.rewind(time);
  }

  /** Drops the starts that no chain can have again. */
  override thinned(isPast: (time: number) => boolean): void {
    const { size, roots, start, vertex, heads } = this.tree;
    const used = new Set<number>();
    for (let row = roots; row < size; row++) used.add(start[row]);
    this.ranks.retain((start) => !isPast(start) || used.has(start));
    for (let row = roots; row < size; row++) {
      if (heads[vertex[row]] === row) this.noteHead(vertex[row], row);
    }
  }

  hasReached(vertex: number): boolean {
    const { rank } = this.ranks;
    return vertex < rank.length && rank[vertex] !== NONE;
  }

  /** The later start first. */
  goesFirst(parentA: number, a: number, parentB: number, b: number): boolean {
    const startA = this.startOf(parentA, a);
    const startB = this.startOf(parentB, b);
    return startA === startB ? this.breaksTie(parentA, a, parentB, b) : startA > startB;
  }

  /** Orders two candidates with one start. */
  protected breaksTie(_parentA: number, a: number, _parentB: number, b: number): boolean {
    return this.edges.serialOf(a) < this.edges.serialOf(b);
  }

  /** The start that edge `e` would have below `parent`. */
  protected startOf(parent: number, e: number): number {
    return this.tree.startBelow(parent, this.edges.time[e]);
  }

  /** The start of the head of an edge's recipient. */
  protected startToBeat(e: number): number {
    const head = this.tree.heads[this.edges.to[e]];
    return head === NONE ? -Infinity : this.tree.start[head];
  }

  protected override get canSweep(): boolean {
    return this.ranks.areExact;
  }

  protected admits(parent: number, e: number): boolean {
    return this.startOf(parent, e) > this.startToBeat(e);
  }

  protected nextPromising(e: number, end: number): number {
    // Two starts can share an inexact rank, and DFS-v2 also admits some equal ones.
    return this.ranks.nextLeading(this.edges, e, end, 0);
  }

  protected override sweep(begin: number, end: number): void {
    const { admitted, edges, ranks } = this;
    ranks.sweep(edges, begin, end, admitted);
    this.tree.appendWithStarts(edges, admitted, ranks.starts);
  }

  protected noteHead(vertex: number, row: number): void {
    const { ranks, tree: { roots, start } } = this;
    if (row >= roots) ranks.rank[vertex] = ranks.rankOf(start[row]);
    else ranks.rank[vertex] = row === NONE ? NONE : SOURCE;
  }
}
