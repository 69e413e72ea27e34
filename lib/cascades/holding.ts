/** The generation of someone who is yet to be placed. */
export const UNPLACED = 2 ** 30 - 1;

/** An edge that arrives at its recipient's first arrival. */
export interface FirstEdge<V, E> {
  readonly sender: Holding<V, E>;
  readonly recipient: Holding<V, E>;
  readonly time: number;
  readonly edge: E;
  /** The recipient's first edge before this one. */
  readonly previous: FirstEdge<V, E> | undefined;
}

/** What a cascade knows of one vertex. A time that has not come is `Infinity`. */
export class Holding<V, E> {
  /** Its first arrival. */
  heard = Infinity;
  /** The earliest `time` of its edges. */
  sent = Infinity;
  passedOn = Infinity;
  generation = UNPLACED;
  /** The last edge of its chain. An origin has none. */
  via: FirstEdge<V, E> | undefined = undefined;
  /** The newest of its first edges. Whoever sent before hearing has none. */
  firstEdge: FirstEdge<V, E> | undefined = undefined;
  /** Whether it ever sent a first edge. */
  hasTold = false;

  constructor(readonly vertex: V) {}

  /** Since when it has had the news. */
  get arrival(): number {
    return Math.min(this.heard, this.sent);
  }

  *firstEdges(): IterableIterator<FirstEdge<V, E>> {
    for (let edge = this.firstEdge; edge !== undefined; edge = edge.previous) yield edge;
  }
}
