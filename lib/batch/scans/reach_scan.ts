import { NONE } from "../../collections/arrays.ts";
import { BitSet } from "../../collections/bit_set.ts";
import { Sweeper } from "../../trackers/sweeper.ts";
import type { Query } from "../query.ts";

/** Who is reached and nothing else, where there are no limits: a bit a vertex. */
export class ReachScan extends Sweeper {
  /** How many vertices are reached, sources left out. */
  size = 0;
  readonly #reached: BitSet;

  constructor({ strict, sources, graph }: Query) {
    super(strict);
    this.#reached = new BitSet(graph.vertices.size);
    for (const source of sources) this.#reached.add(source);
  }

  /** Whether a vertex is reached or a source. */
  has(vertex: number): boolean {
    return this.#reached.has(vertex);
  }

  goesFirst(): boolean {
    return false;
  }

  protected carrierOf(e: number): number {
    return this.has(this.edges.from[e]) ? 0 : NONE;
  }

  protected admits(_: number, e: number): boolean {
    return !this.has(this.edges.to[e]);
  }

  protected take(_: number, e: number): void {
    this.#reached.add(this.edges.to[e]);
    this.size++;
  }

  protected nextPromising(e: number, end: number): number {
    const { from, to } = this.edges;
    while (e < end && (this.has(to[e]) || !this.has(from[e]))) e++;
    return e;
  }

  protected override sweep(begin: number, end: number): void {
    const { from, to } = this.edges;
    const reached = this.#reached;
    let { size } = this;
    for (let e = begin; e < end; e++) {
      if ((reached.bit(from[e]) & ~reached.bit(to[e])) === 0) continue;
      reached.add(to[e]);
      size++;
    }
    this.size = size;
  }
}
