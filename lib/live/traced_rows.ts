import type { EdgeInput, NamedEdge } from "../edge.ts";
import type { IntervalTree } from "../tree/interval_tree.ts";
import type { Arrival, Interval } from "../tree/rows.ts";
import type { Chains } from "./chains.ts";

/** Something that an operator emits, at the end of a chain of edges. */
export interface Traceable<Link = NamedEdge> {
  /** The sender of the chain's last edge. */
  readonly via: string;
  /** Builds the chain, first edge to last. It can be called at any later time, up to `forgetAfter`. */
  readonly path: () => Link[];
}

// `path` is a getter on a class. So it costs nothing until it is used, stays out of JSON, and still
// works when it is taken off its row, as in `({ vertex, path }) => path()`.
// Fields are only declared, so that each is written once.

/** An occurrence, told as an arrival. */
export class TracedArrival implements Arrival, Traceable<EdgeInput> {
  declare readonly vertex: string;
  declare readonly arrival: number;
  declare readonly hops: number;
  declare readonly via: string;
  declare readonly source?: string;
  readonly #chains: Chains;
  readonly #ordinal: number;
  readonly #foundAt: number;

  constructor(chains: Chains, row: number, vertex: string, via: string) {
    this.vertex = vertex;
    this.arrival = chains.tree.end[row];
    this.hops = chains.tree.depth[row];
    this.via = via;
    if (chains.tree.roots > 1) this.source = chains.name(chains.tree.rootOf(row));
    this.#chains = chains;
    this.#ordinal = row + chains.dropped;
    this.#foundAt = chains.now;
  }

  get path(): () => EdgeInput[] {
    return () => this.#chains.recentPath(this.#ordinal, this.#foundAt);
  }
}

/** A DFS-v2 occurrence, told as an interval. */
export class TracedInterval implements Interval, Traceable<EdgeInput> {
  declare readonly vertex: string;
  declare readonly start: number;
  declare readonly end: number;
  declare readonly dominated: boolean;
  declare readonly via: string;
  readonly #chains: Chains;
  readonly #ordinal: number;
  readonly #foundAt: number;

  constructor(chains: Chains<IntervalTree>, row: number, vertex: string, via: string) {
    this.vertex = vertex;
    this.start = chains.tree.start[row];
    this.end = chains.tree.end[row];
    this.dominated = chains.tree.isDominated(row);
    this.via = via;
    this.#chains = chains;
    this.#ordinal = row + chains.dropped;
    this.#foundAt = chains.now;
  }

  get path(): () => EdgeInput[] {
    return () => this.#chains.recentPath(this.#ordinal, this.#foundAt);
  }
}
