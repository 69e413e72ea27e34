import { NONE } from "../../collections/arrays.ts";
import { SOURCE, StartRanks } from "../../trackers/start_ranks.ts";
import type { Query } from "../query.ts";
import { Scan } from "./scan.ts";
import { NO_COST, SlidingMinima } from "./sliding_minima.ts";

// A lower cost is better: it is the hops, or how far the rank of a start is below SOURCE.
// A source's is 0 either way.

/** Admits what the trackers under a waiting limit would, by hops or by starts. */
export class WaitScan extends Scan {
  readonly #costs: SlidingMinima;
  readonly #ranks: StartRanks | undefined;
  readonly #maxWait: number;
  readonly #tooCostly: number;
  readonly #undirected: boolean;

  constructor(query: Query, by: "hops" | "starts") {
    const ranks = by === "starts" ? new StartRanks() : undefined;
    super(query, ranks?.starts);
    this.#ranks = ranks;
    this.#maxWait = query.maxWait;
    this.#tooCostly = Math.min(query.maxHops + 1, NO_COST) | 0;
    this.#undirected = query.undirected;
    this.#costs = new SlidingMinima(query.graph.vertices.size);
    for (const source of query.sources) this.#costs.add(source, 0, Infinity, -Infinity);
  }

  countReached(): number {
    return this.#costs.countUsed();
  }

  goesFirst(costA: number, a: number, costB: number, b: number): boolean {
    return (costA - costB || a - b) < 0;
  }

  protected carrierOf(e: number): number {
    const { from, time } = this.edges;
    return this.#costBelow(this.#costs.lowest(from[e], time[e]), time[e]);
  }

  // Only the best chain of an instant counts, and a source never hears.
  protected admits(cost: number, e: number): boolean {
    return this.#costs.outlasts(this.edges.to[e], cost, this.edges.time[e] + this.#maxWait);
  }

  protected take(cost: number, e: number): void {
    const { edges } = this;
    this.#costs.add(edges.to[e], cost, edges.time[e] + this.#maxWait, edges.time[e]);
    this.rows.add(edges, e, this.#valueOf(cost));
  }

  protected nextPromising(e: number, end: number): number {
    const { from, time } = this.edges;
    while (e < end && this.#costs.lowest(from[e], time[e]) === NO_COST) e++;
    return e;
  }

  protected override sweep(begin: number, end: number): void {
    const { admitted, edges } = this;
    const { from, to, time } = edges;
    const costs = this.#costs;
    const maxWait = this.#maxWait;
    costs.preload(edges, begin, end, admitted.positions);
    for (let e = begin; e < end; e++) {
      if (!this.#undirected && (e = costs.nextSender(from, e, end)) === end) break;
      if (this.#undirected && e + 1 < end && edges.serialOf(e + 1) === edges.serialOf(e)) {
        this.#takeBothWays(e++);
        continue;
      }
      const now = time[e];
      const cost = this.#costBelow(costs.lowest(from[e], now), now);
      if (cost === NONE || !costs.add(to[e], cost, now + maxWait, now)) continue;
      admitted.add(e, this.#valueOf(cost));
    }
    this.rows.addAll(edges, admitted);
  }

  // The two arcs of an undirected edge: the cheaper goes first, and may make the other cheaper.
  #takeBothWays(e: number): void {
    const [there, back] = [this.carrierOf(e), this.carrierOf(e + 1)];
    const first = back === NONE || (there !== NONE && there <= back) ? e : e + 1;
    const second = first === e ? e + 1 : e;
    this.#list(first === e ? there : back, first);
    this.#list(this.strict ? (first === e ? back : there) : this.carrierOf(second), second);
  }

  #list(cost: number, e: number): void {
    const { to, time } = this.edges;
    if (cost === NONE || !this.#costs.add(to[e], cost, time[e] + this.#maxWait, time[e])) return;
    this.admitted.add(e, this.#valueOf(cost));
  }

  // The cost of a chain that goes on from a vertex at `now`, or NONE.
  #costBelow(cost: number, now: number): number {
    const ranks = this.#ranks;
    if (ranks === undefined) return cost + 1 < this.#tooCostly ? cost + 1 : NONE;
    if (cost === NO_COST) return NONE;
    return cost === 0 ? SOURCE - ranks.rankOf(now) : cost;
  }

  #valueOf(cost: number): number {
    return this.#ranks === undefined ? cost : SOURCE - cost;
  }
}
