import { atLeast, NONE } from "../collections/arrays.ts";
import { IntervalTree } from "../tree/interval_tree.ts";
import { OccurrenceTree } from "../tree/occurrence_tree.ts";
import type { Waiting, WaitingLimit } from "../tree/waiting_limit.ts";
import { Tracker } from "./tracker.ts";

/** The rules that a tracker obeys by itself. The others are applied to the edges that it gets. */
export interface TrackerRules extends Waiting {
  readonly strict: boolean;
  readonly maxHops: number;
}

/**
 * A tree under a waiting limit. An older occurrence expires first, so it cannot stand in for a
 * newer one: a vertex occurs at every instant at which a chain arrives, with the best such chain.
 */
abstract class WaitTracker<Tree extends OccurrenceTree> extends Tracker<Tree> {
  readonly #limit: WaitingLimit;
  // Per vertex, the end of its head: Infinity for a source, and -Infinity until it is reached.
  #heard: Float64Array = new Float64Array(0);

  constructor(tree: Tree, rules: TrackerRules) {
    super(tree, rules.strict);
    this.#limit = tree.limitWaiting(rules);
  }

  override reserveVertices(count: number): void {
    super.reserveVertices(count);
    this.#heard = atLeast(this.#heard, count, -Infinity);
  }

  hasReached(vertex: number): boolean {
    return vertex < this.#heard.length && this.#heard[vertex] !== -Infinity;
  }

  // The way back over an undirected edge restarts the sender's wait, so its arcs feed each other.
  protected override get canSweep(): boolean {
    return false;
  }

  protected admits(_parent: number, e: number): boolean {
    return this.#heard[this.edges.to[e]] < this.edges.arrival[e];
  }

  protected nextPromising(e: number, end: number): number {
    const { from, time } = this.edges;
    const heard = this.#heard;
    const limit = this.#limit;
    while (e < end && !limit.allows(heard[from[e]], time[e])) e++;
    return e;
  }

  protected noteHead(vertex: number, row: number): void {
    const { roots, end } = this.tree;
    this.#heard[vertex] = row === NONE ? -Infinity : row < roots ? Infinity : end[row];
  }
}

/** Under a waiting limit, each occurrence has the chain with the fewest hops. */
export class WaitHopTracker extends WaitTracker<OccurrenceTree> {
  readonly #maxHops: number;

  constructor(rules: TrackerRules) {
    super(new OccurrenceTree(), rules);
    this.#maxHops = rules.maxHops;
  }

  /** Fewer hops first, then the earlier edge, and for one edge the parent that waited less. */
  goesFirst(parentA: number, a: number, parentB: number, b: number): boolean {
    const { edges, tree: { depth } } = this;
    const order = depth[parentA] - depth[parentB] || edges.serialOf(a) - edges.serialOf(b);
    return (order || parentB - parentA) < 0;
  }

  protected override admits(parent: number, e: number): boolean {
    return super.admits(parent, e) && this.tree.depth[parent] < this.#maxHops;
  }
}

/** Under a waiting limit, each occurrence has the chain that starts latest. */
export class WaitStartTracker extends WaitTracker<IntervalTree> {
  constructor(rules: TrackerRules) {
    super(new IntervalTree(), rules);
  }

  /** Among equal starts it goes depth first, as DFS-v2 does. Round trips rely on that. */
  goesFirst(parentA: number, a: number, parentB: number, b: number): boolean {
    const { tree, edges } = this;
    const startA = tree.startBelow(parentA, edges.time[a]);
    const startB = tree.startBelow(parentB, edges.time[b]);
    return (startB - startA || parentB - parentA || edges.serialOf(a) - edges.serialOf(b)) < 0;
  }
}
