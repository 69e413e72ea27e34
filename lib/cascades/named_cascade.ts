import type { NamedEdge, Vertex } from "../edge.ts";
import type { Paths } from "../tree/paths.ts";
import type { CascadeTracker } from "./cascade_tracker.ts";
import type { Holding } from "./holding.ts";

/** Someone who had the news. */
export interface Holder {
  /** Who. */
  readonly vertex: string;
  /** When it first arrived, or for an origin when they first sent it. */
  readonly arrival: number;
  /** 0 for an origin, and else 1 more than that of `via`. */
  readonly generation: number;
  /** From whom they had it. An origin has `null`. */
  readonly via: string | null;
  /** When they first sent it to someone who did not have it. Origins have `null` too. */
  readonly passedOn: number | null;
}

/** Translates between a tracker's vertices and edges, and the user's. */
export interface CascadeNaming<V, E> {
  indexOf(vertex: Vertex): V;
  nameOf(vertex: V): string;
  edgeAt(edge: E): NamedEdge;
}

/** A cascade in the user's terms. It lists holders by arrival, then generation, then name. */
export class NamedCascade<V, E> implements Paths<Holder> {
  readonly #tracker: CascadeTracker<V, E>;
  readonly #naming: CascadeNaming<V, E>;

  constructor(tracker: CascadeTracker<V, E>, naming: CascadeNaming<V, E>) {
    this.#tracker = tracker;
    this.#naming = naming;
  }

  get size(): number {
    return this.#tracker.size;
  }

  has(vertex: Vertex): boolean {
    return this.get(vertex) !== undefined;
  }

  get(vertex: Vertex): Holder | undefined {
    const holding = this.#tracker.get(this.#naming.indexOf(vertex));
    return holding && this.#describe(holding);
  }

  path(vertex: Vertex): NamedEdge[] | undefined {
    const naming = this.#naming;
    return this.#tracker.path(naming.indexOf(vertex))?.map((edge) => naming.edgeAt(edge));
  }

  [Symbol.iterator](): IterableIterator<Holder> {
    return this.#tracker.holders.map((holding) => this.#describe(holding)).sort(byArrival).values();
  }

  #describe({ vertex, arrival, generation, via, passedOn }: Readonly<Holding<V, E>>): Holder {
    return {
      vertex: this.#naming.nameOf(vertex),
      arrival,
      generation,
      via: via === undefined ? null : this.#naming.nameOf(via.sender.vertex),
      passedOn: passedOn === Infinity ? null : passedOn,
    };
  }
}

function byArrival(a: Holder, b: Holder): number {
  return a.arrival - b.arrival || a.generation - b.generation || (a.vertex < b.vertex ? -1 : 1);
}
