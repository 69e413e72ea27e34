import { stableOrder } from "../../collections/stable_order.ts";
import { EdgeColumns } from "../../graph/edge_columns.ts";
import type { Rules } from "../../rules.ts";
import { ArcFilter } from "../../trackers/arc_filter.ts";

// Past this many moves for each arc, a radix sort does better than insertion.
const MOVES_EACH = 16;

/**
 * A log that is read backwards, as one that runs forwards: times and serials are negated, and each
 * allowed arc is turned around. They are handed on in whole instants, in order of arrival.
 */
export class TurnedArcs {
  readonly #filter: ArcFilter;
  // Arcs wait here until no unread edge can come before them: slow edges leave out of order.
  readonly #waiting = new EdgeColumns({ excerpt: true });
  #heldBack = 0;

  /** `take` is given the arcs, of which it may use the first `count`. */
  constructor(
    rules: Rules<number>,
    vertexCount: number,
    private readonly take: (arcs: EdgeColumns, count: number) => void,
  ) {
    this.#filter = new ArcFilter(rules, vertexCount);
  }

  /** Adds positions [begin, end): whole instants, earlier than all before. */
  add(edges: EdgeColumns, begin: number, end: number): void {
    if (begin === end) return;
    if (this.#filter.affects(edges)) {
      const allowed = this.#filter.select(edges, begin, end);
      this.#turn(allowed, 0, allowed.length);
    } else this.#turn(edges, begin, end);
    // Waiting for as many new arcs as were held back keeps the sorting linear in all.
    if (this.#waiting.length >= 2 * this.#heldBack) this.#release(-edges.arrival[begin]);
  }

  /** Hands on all that is left. */
  finish(): void {
    this.#release(Infinity);
  }

  #turn(edges: EdgeColumns, begin: number, end: number): void {
    const arcs = this.#waiting;
    const first = arcs.length;
    if (first + end - begin > arcs.from.length) arcs.reserve(2 * (first + end - begin));
    if (edges.hasDurations) arcs.allowDurations();
    const { from, to, time, arrival } = edges;
    const { from: senders, to: recipients, time: times, arrival: arrivals } = arcs;
    const serials = arcs.serials!;
    for (let e = end - 1, a = first; e >= begin; e--, a++) {
      senders[a] = to[e];
      recipients[a] = from[e];
      times[a] = 0 - arrival[e];
      arrivals[a] = 0 - time[e];
      serials[a] = 0 - edges.serialOf(e);
    }
    arcs.length += end - begin;
  }

  #release(through: number): void {
    const arcs = this.#waiting;
    if (arcs.hasDurations) sortByArrival(arcs);
    const { from, to, time, arrival, length } = arcs;
    let ready = length;
    while (ready > 0 && arrival[ready - 1] > through) ready--;
    this.take(arcs, ready);
    arcs.length = 0;
    for (let a = ready; a < length; a++) {
      arcs.push(from[a], to[a], time[a], arrival[a], arcs.serialOf(a));
    }
    this.#heldBack = arcs.length;
  }
}

// Most durations are short, so most arcs are in place or near it, and insertion is quickest.
function sortByArrival(arcs: EdgeColumns): void {
  const { from, to, time, arrival, length } = arcs;
  const serials = arcs.serials!;
  let movesLeft = MOVES_EACH * length;
  for (let a = 1; a < length; a++) {
    if (arrival[a - 1] <= arrival[a]) continue;
    if (movesLeft < 0) return arcs.reorder(stableOrder(arrival.subarray(0, length)));
    const [sender, recipient, left, arrives, serial] = [
      from[a],
      to[a],
      time[a],
      arrival[a],
      serials[a],
    ];
    let at = a;
    for (; at > 0 && arrival[at - 1] > arrives; at--) {
      from[at] = from[at - 1];
      to[at] = to[at - 1];
      time[at] = time[at - 1];
      arrival[at] = arrival[at - 1];
      serials[at] = serials[at - 1];
    }
    from[at] = sender;
    to[at] = recipient;
    time[at] = left;
    arrival[at] = arrives;
    serials[at] = serial;
    movesLeft -= a - at;
  }
}
