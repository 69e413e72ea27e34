import { NONE } from "../../collections/arrays.ts";
import { stableOrder } from "../../collections/stable_order.ts";
import { EdgeColumns } from "../../graph/edge_columns.ts";
import type { Rules } from "../../rules.ts";
import { ArcFilter } from "../../trackers/arc_filter.ts";
import { hopTrackerFor } from "../../trackers/for_rules.ts";
import type { Tracker } from "../../trackers/tracker.ts";
import type { ChainLink, OriginSearch } from "./origin_search.ts";

/**
 * The search for origins under `maxWait` or `maxHops`. With time negated and every edge turned
 * around, a latest departure is a foremost arrival from the targets, and a tracker finds those.
 */
export class LimitedOriginScan implements OriginSearch {
  readonly departure: Float64Array;
  readonly #firstRow: Int32Array;
  readonly #filter: ArcFilter;
  readonly #tracker: Tracker;
  // Turned arcs wait here until no unread edge can come before them: slow edges leave out of order.
  readonly #waiting = new EdgeColumns({ excerpt: true });
  #heldBack = 0;

  constructor(rules: Rules<number>, vertexCount: number) {
    this.departure = new Float64Array(vertexCount).fill(-Infinity);
    this.#firstRow = new Int32Array(vertexCount).fill(NONE);
    this.#filter = new ArcFilter(rules, vertexCount);
    this.#tracker = hopTrackerFor({ ...rules, backwards: true });
    this.#tracker.reserveVertices(vertexCount);
    for (const target of rules.sources) {
      this.#tracker.addSource(target);
      this.departure[target] = Infinity;
    }
  }

  retreat(edges: EdgeColumns, begin: number, end: number): void {
    if (begin === end) return;
    const arcs = this.#filter.select(edges, begin, end);
    const { from, to, time, arrival } = arcs;
    for (let a = arcs.length - 1; a >= 0; a--) {
      this.#waiting.push(to[a], from[a], 0 - arrival[a], 0 - time[a], -arcs.serialOf(a));
    }
    // Waiting for as many new arcs as were held back keeps the sorting linear in all.
    if (this.#waiting.length >= 2 * this.#heldBack) this.#release(-edges.arrival[begin]);
  }

  finish(): void {
    this.#release(Infinity);
  }

  *steps(vertex: number): IterableIterator<ChainLink> {
    const { tree } = this.#tracker;
    for (let row = this.#firstRow[vertex]; row >= tree.roots; row = tree.parent[row]) {
      yield { edge: -tree.edge[row], from: tree.vertex[row], to: tree.vertex[tree.parent[row]] };
    }
  }

  #release(through: number): void {
    const arcs = this.#waiting;
    const { tree } = this.#tracker;
    if (arcs.hasDurations) arcs.reorder(stableOrder(arcs.arrival.subarray(0, arcs.length)));
    const { from, to, time, arrival, length } = arcs;
    let ready = length;
    while (ready > 0 && arrival[ready - 1] > through) ready--;
    const firstNew = tree.size;
    this.#tracker.advance(arcs, 0, ready);
    for (let row = firstNew; row < tree.size; row++) {
      if (tree.previous[row] !== NONE) continue;
      this.#firstRow[tree.vertex[row]] = row;
      this.departure[tree.vertex[row]] = 0 - tree.end[row];
    }
    arcs.length = 0;
    for (let a = ready; a < length; a++) {
      arcs.push(from[a], to[a], time[a], arrival[a], arcs.serialOf(a));
    }
    this.#heldBack = arcs.length;
  }
}
