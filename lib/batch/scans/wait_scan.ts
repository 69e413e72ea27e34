import { NONE } from "../../collections/arrays.ts";
import type { EdgeColumns } from "../../graph/edge_columns.ts";
import type { Rules } from "../../rules.ts";
import type { StartRanks } from "../../trackers/start_ranks.ts";
import { Sweeper } from "../../trackers/sweeper.ts";
import type { AdmittedEdges } from "../../tree/admitted_edges.ts";
import { type DirectedWaiting, FreshRows } from "./fresh_rows.ts";

/** Keeps what a scan admits, a row for each, with its hops or the rank of its start. */
export interface RowList {
  add(edges: EdgeColumns, e: number, value: number): void;
  /** Adds what a sweep admitted, and empties that list. */
  addAll(edges: EdgeColumns, admitted: AdmittedEdges): void;
}

/** How a `WaitScan` is set up. */
export interface WaitScanOptions {
  readonly vertexCount: number;
  /** How many rows to expect. */
  readonly room: number;
  /** With these, the best chain is the one that starts latest. Without, it has the fewest hops. */
  readonly ranks?: StartRanks;
  /** Among equally good chains, take the newest parent first, as `WaitStartTracker` does. */
  readonly depthFirst?: boolean;
}

/**
 * Admits what the trackers under a waiting limit would. An edge's carrier is the row that it would
 * hang from. A row's cost is its hops, or the negated rank of its start.
 */
export class WaitScan extends Sweeper {
  readonly #rows: FreshRows;
  readonly #roots: number;
  readonly #ranks: StartRanks | undefined;
  readonly #maxHops: number;
  readonly #undirected: boolean;
  readonly #depthFirst: boolean;

  constructor(
    rules: Rules<number> & DirectedWaiting,
    private readonly list: RowList,
    options: WaitScanOptions,
  ) {
    super(rules.strict);
    this.#rows = new FreshRows(rules, options);
    this.#roots = rules.sources.length;
    this.#ranks = options.ranks;
    this.#maxHops = Math.min(rules.maxHops, 2 ** 30 - 1) | 0;
    this.#undirected = rules.undirected;
    this.#depthFirst = options.depthFirst ?? false;
  }

  /** Per row, the row that passed it on. */
  get parents(): Int32Array {
    return this.#rows.parent.subarray(0, this.#rows.size);
  }

  goesFirst(parentA: number, a: number, parentB: number, b: number): boolean {
    const { edges } = this;
    const byCost = this.#costBelow(parentA, a) - this.#costBelow(parentB, b);
    if (byCost !== 0) return byCost < 0;
    const byEdge = edges.serialOf(a) - edges.serialOf(b);
    return (this.#depthFirst ? parentB - parentA || byEdge : byEdge || a - b || parentB - parentA) <
      0;
  }

  // Which parent is the newest depends on the order of all rows of an instant.
  protected override get canSweep(): boolean {
    return !this.#depthFirst;
  }

  protected override prepare(begin: number, end: number): void {
    this.#rows.expect(this.edges, begin, end);
  }

  protected carrierOf(e: number): number {
    return this.#rows.carrier(this.edges.from[e], this.edges.time[e], this.strict);
  }

  protected admits(parent: number, e: number): boolean {
    const { to, arrival } = this.edges;
    return this.#rows.cost[parent] < this.#maxHops && this.#rows.canHear(to[e], arrival[e]);
  }

  protected take(parent: number, e: number): void {
    this.list.add(this.edges, e, this.#addRow(parent, e));
  }

  protected nextPromising(e: number, end: number): number {
    return this.#rows.nextSender(this.edges.from, e, end);
  }

  protected override sweep(begin: number, end: number): void {
    const { edges } = this;
    for (let e = begin; (e = this.#rows.nextSender(edges.from, e, end)) < end; e++) {
      // Undirected arcs come in pairs, unless a rule has cut one off.
      const pair = e & ~1;
      if (this.#undirected && pair >= begin && pair + 1 < end) {
        this.#sweepBothWays(pair);
        e = pair + 1;
      } else this.#sweepArc(this.carrierOf(e), e);
    }
    this.list.addAll(edges, this.admitted);
  }

  // The two arcs of an undirected edge: the cheaper goes first, and may make the other cheaper.
  #sweepBothWays(e: number): void {
    const there = this.carrierOf(e);
    const back = this.carrierOf(e + 1);
    const isForwards = back === NONE ||
      (there !== NONE && this.#costBelow(there, e) <= this.#costBelow(back, e + 1));
    const second = isForwards ? e + 1 : e;
    this.#sweepArc(isForwards ? there : back, isForwards ? e : e + 1);
    this.#sweepArc(this.carrierOf(second), second);
  }

  #sweepArc(parent: number, e: number): void {
    if (parent !== NONE && this.admits(parent, e)) this.admitted.add(e, this.#addRow(parent, e));
  }

  // It gives the row's hops, or the rank of its start.
  #addRow(parent: number, e: number): number {
    const cost = this.#costBelow(parent, e);
    this.#rows.add(this.edges.to[e], parent, cost, this.edges.arrival[e]);
    return Math.abs(cost);
  }

  #costBelow(parent: number, e: number): number {
    const ranks = this.#ranks;
    if (ranks === undefined) return this.#rows.cost[parent] + 1;
    return parent < this.#roots ? 0 - ranks.rankOf(this.edges.time[e]) : this.#rows.cost[parent];
  }
}
