import { NONE } from "../../collections/arrays.ts";
import { HopCounts } from "../../trackers/hop_counts.ts";
import { Sweeper } from "../../trackers/sweeper.ts";
import type { Query } from "../query.ts";
import { AdmittedArcs } from "./admitted_arcs.ts";

/** Admits what `HopTracker` would, without its tree. An edge's carrier is the hops that it brings. */
export class HopScan extends Sweeper {
  readonly rows: AdmittedArcs;
  readonly #hops: HopCounts;

  constructor(query: Query) {
    super(query.strict);
    this.rows = new AdmittedArcs(query);
    this.#hops = new HopCounts(query.maxHops);
    this.#hops.reserve(query.graph.vertices.size);
    for (const source of query.sources) this.#hops.set(source, 0);
  }

  goesFirst(hopsA: number, a: number, hopsB: number, b: number): boolean {
    return (hopsA - hopsB || a - b) < 0;
  }

  protected carrierOf(e: number): number {
    const hops = this.#hops.get(this.edges.from[e]);
    return hops === NONE ? NONE : hops + 1;
  }

  protected admits(hops: number, e: number): boolean {
    return this.#hops.isImprovedBy(this.edges.to[e], hops);
  }

  protected take(hops: number, e: number): void {
    this.#hops.set(this.edges.to[e], hops);
    this.rows.add(this.edges, e, hops);
  }

  protected nextPromising(e: number, end: number): number {
    return this.#hops.nextImproving(this.edges, e, end);
  }

  protected override sweep(begin: number, end: number): void {
    this.#hops.sweep(this.edges, begin, end, this.admitted);
    this.rows.addAll(this.edges, this.admitted);
  }
}
