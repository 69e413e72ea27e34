import { atLeast, IntList, NONE } from "../../collections/arrays.ts";
import { BitSet } from "../../collections/bit_set.ts";
import { Sweeper } from "../../trackers/sweeper.ts";
import type { Query } from "../query.ts";
import { LONGEST, StampedLists } from "./stamped_lists.ts";

// Past this much memory or work for each edge, lists that share their beginnings do better.
const MEMBERS_EACH = 4;
const COMPARISONS_EACH = 128;
const SMALLEST_LOG = 1 << 14;
// A carried list begins with its length, and whether it is doubtful.
const HEADER = 2;

/**
 * Finds what `GatekeeperScan` does under a waiting limit, with no history of lists. Each list is
 * copied whole, so it gives up on long chains. An edge's carrier is where its list stands.
 */
export class StampScan extends Sweeper {
  /** Whether the lists grew too long, so that the result is void. */
  gaveUp = false;
  readonly #lists: StampedLists;
  // Most vertices cannot pass on at any one time, and a bit each says so from within the cache.
  readonly #mayBeFresh: BitSet;
  readonly #carried = new IntList();
  readonly #mostMembers: number;
  readonly #keepsCarried: boolean;
  readonly #maxWait: number;
  #comparisonsLeft: number;
  #wanted: Int32Array = new Int32Array(0);

  constructor(private readonly query: Query) {
    super(query.strict);
    const { graph, maxWait, sources, undirected } = query;
    this.#lists = new StampedLists(graph.vertices.size, maxWait);
    this.#mayBeFresh = new BitSet(graph.vertices.size);
    for (const source of sources) {
      this.#lists.addSource(source);
      this.#mayBeFresh.add(source);
    }
    const edges = Math.max(graph.edges.length, SMALLEST_LOG);
    this.#mostMembers = MEMBERS_EACH * edges;
    this.#comparisonsLeft = COMPARISONS_EACH * edges;
    this.#keepsCarried = graph.obstacles(undirected).overtaken !== undefined;
    this.#maxWait = maxWait;
  }

  /** Once all edges are taken in: per vertex, how many it cuts off, and how many are reached. */
  finish(): { cutOff: Int32Array; reached: number } {
    const cutOff = new Int32Array(this.query.graph.vertices.size);
    const keepers = new IntList();
    let reached = 0;
    for (let v = 0; v < cutOff.length; v++) {
      if (!Number.isFinite(this.#lists.heard(v))) continue;
      reached++;
      this.#lists.appendCommon(v, -Infinity, keepers);
      while (keepers.length > 0) cutOff[keepers.pop()]++;
    }
    return { cutOff, reached };
  }

  /** A vertex's gatekeepers. Nothing for a source, or one that is not reached. */
  gatekeepersOf(vertex: number): number[] | undefined {
    if (!Number.isFinite(this.#lists.heard(vertex))) return undefined;
    const keepers = new IntList();
    this.#lists.appendCommon(vertex, -Infinity, keepers);
    return [...keepers.view()];
  }

  /** Whether the chains to a vertex may meet its gatekeepers in different orders. */
  isInDoubt(vertex: number): boolean {
    return this.#lists.isDoubtful(vertex) && this.gatekeepersOf(vertex)!.length > 1;
  }

  /** The order of ties does not change the result, but short lists first save work. */
  goesFirst(listA: number, a: number, listB: number, b: number): boolean {
    const { items } = this.#carried;
    return (items[listA] - items[listB] || a - b) < 0;
  }

  // The way back over an undirected edge restarts the sender's wait, so its arcs feed each other.
  protected override get canSweep(): boolean {
    return !this.query.undirected;
  }

  protected override prepare(begin: number, end: number): void {
    const { from, to } = this.edges;
    const mayBeFresh = this.#mayBeFresh;
    if (!this.#keepsCarried) this.#carried.length = 0;
    const wanted = this.#wanted = atLeast(this.#wanted, 2 * (end - begin));
    let count = 0;
    for (let e = begin; e < end; e++) {
      wanted[count] = from[e];
      wanted[count + 1] = to[e];
      count += 2 * mayBeFresh.bit(from[e]);
    }
    this.#lists.preload(wanted, count);
  }

  protected carrierOf(e: number): number {
    const lists = this.#lists;
    const carried = this.#carried;
    const sender = this.edges.from[e];
    const time = this.edges.time[e];
    const heard = lists.heard(sender);
    const isSource = heard === Infinity;
    // A newer arrival is one of this instant, and the edge was offered before it.
    const isInTime = isSource || (this.strict ? heard < time : heard <= time);
    if (!isInTime || time > heard + this.#maxWait || this.gaveUp) return NONE;

    const list = carried.length;
    for (let i = 0; i < HEADER; i++) carried.push(0);
    lists.appendCommon(sender, time, carried);
    let holdsSender = isSource;
    for (let i = list + HEADER; i < carried.length; i++) {
      holdsSender ||= carried.items[i] === sender;
    }
    const isDoubtful = carried.length - list - HEADER > 1 && lists.isDoubtful(sender);
    if (!holdsSender) carried.push(sender);
    const length = carried.items[list] = carried.length - list - HEADER;
    carried.items[list + 1] = Number(isDoubtful);
    this.#comparisonsLeft -= length * length;
    this.gaveUp = length > LONGEST || this.#comparisonsLeft < 0 ||
      lists.room + (carried.length >> 2) > this.#mostMembers;
    return this.gaveUp ? NONE : list;
  }

  protected admits(list: number, e: number): boolean {
    const recipient = this.edges.to[e];
    const heard = this.#lists.heard(recipient);
    if (heard !== this.edges.arrival[e]) return heard !== Infinity;
    const { items } = this.#carried;
    return this.#lists.wouldShrink(recipient, items, list + HEADER, list + HEADER + items[list]);
  }

  protected take(list: number, e: number): void {
    const { to, arrival } = this.edges;
    const { items } = this.#carried;
    const first = list + HEADER;
    this.#lists.hear(to[e], arrival[e], items, first, first + items[list], items[list + 1] === 1);
    this.#mayBeFresh.add(to[e]);
  }

  protected nextPromising(e: number, end: number): number {
    const { from, time, hasDurations } = this.edges;
    const mayBeFresh = this.#mayBeFresh;
    for (; e < end; e++) {
      if (!mayBeFresh.has(from[e])) continue;
      if (time[e] <= this.#lists.heard(from[e]) + this.#maxWait) break;
      // A slow edge that is still to come may have left in time.
      if (!hasDurations) mayBeFresh.delete(from[e]);
    }
    return this.gaveUp ? end : e;
  }

  protected override sweep(begin: number, end: number): void {
    for (let e = begin; (e = this.nextPromising(e, end)) < end; e++) {
      const list = this.carrierOf(e);
      if (list === NONE) continue;
      if (this.admits(list, e)) this.take(list, e);
      this.#carried.length = list;
    }
  }
}
