import { atLeast, NONE } from "../../collections/arrays.ts";
import { BitSet } from "../../collections/bit_set.ts";
import type { Rules } from "../../rules.ts";
import { Sweeper } from "../../trackers/sweeper.ts";
import { HeldLists } from "./held_lists.ts";
import { ListHistory } from "./list_history.ts";
import { EMPTY, type VertexLists } from "./vertex_lists.ts";

/**
 * Finds, in one pass, whom all chains to each vertex go through. An edge carries its sender's
 * gatekeepers and the sender itself, and the recipient keeps what all its edges have in common.
 *
 * Without a waiting limit a vertex's list only shrinks, and the newest one counts. With one, each
 * instant at which a chain arrives has a list of its own, and an edge carries the intersection of
 * those that have not expired.
 */
export class GatekeeperScan extends Sweeper {
  readonly #held: HeldLists;
  readonly #lists: VertexLists;
  readonly #sources: BitSet;
  readonly #reached: BitSet;
  // Those whose list is empty for good, so that no edge can tell them anything.
  readonly #settled: BitSet;
  // Only a slow edge or a waiting limit ever asks for an older list.
  readonly #history: ListHistory | undefined;
  readonly #maxWait: number;
  #wanted: Int32Array = new Int32Array(0);

  constructor(
    { strict, maxWait, sources }: Rules<number>,
    { vertexCount, hasDurations }: { vertexCount: number; hasDurations: boolean },
  ) {
    super(strict);
    this.#held = new HeldLists(vertexCount);
    this.#lists = this.#held.lists;
    this.#sources = new BitSet(vertexCount);
    this.#reached = new BitSet(vertexCount);
    this.#settled = new BitSet(vertexCount);
    const needsHistory = hasDurations || maxWait < Infinity;
    this.#history = needsHistory ? new ListHistory(this.#lists, vertexCount) : undefined;
    this.#maxWait = maxWait;
    for (const set of [this.#sources, this.#reached, this.#settled]) {
      for (const source of sources) set.add(source);
    }
  }

  /** Once all edges are taken in: per vertex, how many it cuts off, and how many are reached. */
  finish(): { cutOff: Int32Array; reached: number } {
    const held = this.#held;
    const windows = this.#maxWait < Infinity ? this.#history : undefined;
    const guarded = new Int32Array(held.spare);
    let [count, reached] = [0, 0];
    for (let v = 0; v < guarded.length; v++) {
      guarded[count] = v;
      count += this.#reached.bit(v) & ~this.#settled.bit(v);
      reached += this.#reached.bit(v) & ~this.#sources.bit(v);
    }
    for (let i = 0; windows !== undefined && i < count; i++) {
      held.set(guarded[i], windows.intersectBack(windows.newest(guarded[i]), () => true));
    }
    return { cutOff: held.countHolders(guarded.subarray(0, count)), reached };
  }

  /** After `finish`, a vertex's gatekeepers. Nothing for a source, or one that is not reached. */
  gatekeepersOf(vertex: number): number[] | undefined {
    const isReached = this.#reached.has(vertex) && !this.#sources.has(vertex);
    return isReached ? this.#held.verticesOf(vertex) : undefined;
  }

  /** The order of ties does not change the result, but short lists first save work. */
  goesFirst(listA: number, a: number, listB: number, b: number): boolean {
    return (this.#lists.lengthOf(listA) - this.#lists.lengthOf(listB) || a - b) < 0;
  }

  protected override get canSweep(): boolean {
    return this.#maxWait === Infinity;
  }

  protected carrierOf(e: number): number {
    const sender = this.edges.from[e];
    const history = this.#history;
    if (!this.#reached.has(sender)) return NONE;
    if (history === undefined || this.#sources.has(sender)) return this.#carriedBy(sender);
    const time = this.edges.time[e];
    const entry = history.lastBy(sender, time, this.strict);
    if (entry === NONE) return NONE;
    if (this.#maxWait === Infinity) return this.#lists.append(history.listOf(entry), sender);
    const isFresh = (arrival: number) => time <= arrival + this.#maxWait;
    if (!isFresh(history.timeOf(entry))) return NONE;
    return this.#lists.include(history.intersectBack(entry, isFresh), sender);
  }

  protected admits(list: number, e: number): boolean {
    if (this.#settled.has(this.edges.to[e])) return false;
    const known = this.#listToShrink(e);
    return known === NONE || this.#lists.intersect(known, list) !== known;
  }

  protected take(carried: number, e: number): void {
    const known = this.#listToShrink(e);
    const list = known === NONE ? carried : this.#lists.intersect(known, carried);
    if (list !== known) this.#setList(e, list);
  }

  protected nextPromising(e: number, end: number): number {
    const { from, to } = this.edges;
    while (e < end && (this.#settled.has(to[e]) || !this.#reached.has(from[e]))) e++;
    return e;
  }

  protected override sweep(begin: number, end: number): void {
    if (this.#history !== undefined) return super.sweep(begin, end);
    const { from, to } = this.edges;
    const { positions } = this.admitted;
    const [held, reached, settled] = [this.#held, this.#reached, this.#settled];
    const count = this.#listUnsettled(begin, end);
    for (let i = 0; i < count; i++) {
      const e = positions[i];
      const sender = from[e];
      const recipient = to[e];
      if ((reached.bit(sender) & ~settled.bit(recipient)) === 0) continue;
      // The spare list is as empty as a settled sender's, and is always in the cache.
      const holder = sender + settled.bit(sender) * (held.spare - sender);
      if (this.#sources.has(sender)) this.#setList(e, EMPTY);
      else if (reached.has(recipient)) {
        held.shrink(recipient, holder, sender);
        if (held.isEmpty(recipient)) settled.add(recipient);
      } else {
        held.follow(recipient, holder, sender);
        reached.add(recipient);
      }
    }
  }

  // Lists the edges whose recipients can still learn, and loads their lists while no branch waits.
  #listUnsettled(begin: number, end: number): number {
    const { from, to } = this.edges;
    const { positions } = this.admitted;
    const [reached, settled] = [this.#reached, this.#settled];
    let count = 0;
    for (let e = begin; e < end; e++) {
      positions[count] = e;
      count += 1 - settled.bit(to[e]);
    }
    const wanted = this.#wanted = atLeast(this.#wanted, 2 * count + 1);
    let wants = 0;
    for (let i = 0; i < count; i++) {
      const sender = from[positions[i]];
      wanted[wants] = to[positions[i]];
      wants += reached.bit(sender);
      wanted[wants] = sender;
      wants += reached.bit(sender) & ~settled.bit(sender);
    }
    this.#held.preload(wanted, wants);
    return count;
  }

  // The list that an edge carries if it leaves after the sender's newest arrival.
  #carriedBy(sender: number): number {
    return this.#sources.has(sender) ? EMPTY : this.#lists.append(this.#held.get(sender), sender);
  }

  #setList(e: number, list: number): void {
    const vertex = this.edges.to[e];
    this.#held.set(vertex, list);
    this.#reached.add(vertex);
    if (list === EMPTY && this.#maxWait === Infinity) this.#settled.add(vertex);
    this.#history?.set(vertex, this.edges.arrival[e], list);
  }

  // The recipient's list that edge `e` bears on, or NONE if the edge begins one.
  #listToShrink(e: number): number {
    const vertex = this.edges.to[e];
    if (!this.#reached.has(vertex)) return NONE;
    const windows = this.#maxWait < Infinity ? this.#history : undefined;
    if (windows && windows.timeOf(windows.newest(vertex)) < this.edges.arrival[e]) return NONE;
    return this.#held.get(vertex);
  }
}
