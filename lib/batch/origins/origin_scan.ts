import { IntList, keepLoaded, NONE } from "../../collections/arrays.ts";
import type { EdgeColumns } from "../../graph/edge_columns.ts";
import type { Rules } from "../../rules.ts";
import { InstantIndex } from "../../trackers/instant_index.ts";
import type { ChainLink, OriginSearch } from "./origin_search.ts";

/**
 * The search for origins without limits, which needs one number a vertex. It reads a log backwards:
 * whatever an edge leads on to arrives no earlier than it does, and so was read first.
 */
export class OriginScan implements OriginSearch {
  readonly departure: Float64Array;
  // Per vertex, the number of the edge to leave by, and that edge's other end.
  readonly #edge: Int32Array;
  readonly #next: Int32Array;
  readonly #blocked: ReadonlySet<number>;
  // Vertices that leave in the very instant being read, which may let its other edges through.
  readonly #leavingNow = new IntList();
  readonly #byRecipient = new InstantIndex();
  readonly #bySender = new InstantIndex();

  /** The `sources` of the rules are the targets. */
  constructor(private readonly rules: Rules<number>, vertexCount: number) {
    this.departure = new Float64Array(vertexCount).fill(-Infinity);
    this.#edge = new Int32Array(vertexCount);
    this.#next = new Int32Array(vertexCount);
    this.#blocked = new Set(rules.blocked);
    for (const target of rules.sources) this.departure[target] = Infinity;
  }

  retreat(edges: EdgeColumns, begin: number, end: number): void {
    const { from, to, arrival } = edges;
    const { undirected, strict } = this.rules;
    this.#preload(edges, begin, end);
    for (let last = end, e = end - 1; e >= begin; e--) {
      this.#relax(edges, e, from[e], to[e]);
      if (undirected) this.#relax(edges, e, to[e], from[e]);
      if (e > begin && arrival[e - 1] === arrival[e]) continue;
      if (last - e > 1 && !strict && this.#leavingNow.length > 0) this.#cascade(edges, e, last);
      this.#leavingNow.length = 0;
      last = e;
    }
  }

  finish(): void {}

  *steps(from: number): IterableIterator<ChainLink> {
    for (; Number.isFinite(this.departure[from]); from = this.#next[from]) {
      yield { edge: this.#edge[from], from, to: this.#next[from] };
    }
  }

  // With no branch to wait for, the cache misses overlap.
  #preload({ from, to }: EdgeColumns, begin: number, end: number): void {
    const words = new Int32Array(this.departure.buffer);
    let loaded = 0;
    for (let e = begin; e < end; e++) loaded ^= words[2 * from[e]] ^ words[2 * to[e]];
    keepLoaded(loaded);
  }

  #cascade(edges: EdgeColumns, first: number, last: number): void {
    const { from, to } = edges;
    const { undirected } = this.rules;
    this.#byRecipient.build(to, first, last);
    if (undirected) this.#bySender.build(from, first, last);
    const relaxInto = (vertex: number, index: InstantIndex, farEnds: Int32Array) => {
      for (let e = index.first(vertex); e !== NONE; e = index.next(e)) {
        this.#relax(edges, e, farEnds[e], vertex);
      }
    };
    while (this.#leavingNow.length > 0) {
      const vertex = this.#leavingNow.pop();
      relaxInto(vertex, this.#byRecipient, from);
      if (undirected) relaxInto(vertex, this.#bySender, to);
    }
  }

  #relax(edges: EdgeColumns, e: number, sender: number, recipient: number): void {
    const { departure, rules } = this;
    const time = edges.time[e];
    const arrival = edges.arrival[e];
    if (time <= departure[sender] || arrival > departure[recipient]) return;
    if (rules.strict && arrival === departure[recipient]) return;
    if (time < rules.since || (this.#blocked.size > 0 && this.#blocked.has(sender))) return;
    departure[sender] = time;
    this.#edge[sender] = edges.serialOf(e);
    this.#next[sender] = recipient;
    if (time === arrival) this.#leavingNow.push(sender);
  }
}
