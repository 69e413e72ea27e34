import type { EventLog } from "../log/event_log.ts";
import type { Watch } from "./watch.ts";

// A watch whose cone is larger than this sees every event: listing its vertices would cost more.
const NARROW = 1024;
const NO_WATCHES: ReadonlySet<Watch> = new Set();

/** Shows each new event only to the watches that it could matter to. */
export class Router {
  readonly #byVertex = new Map<number, Set<Watch>>();
  // For each narrow watch, the vertices of its cone under which it is listed so far.
  readonly #listed = new Map<Watch, number[]>();
  readonly #broad = new Set<Watch>();
  // Watches whose window ends before the newest event, and the latest of those ends.
  readonly #ended = new Set<Watch>();
  #latestEnd = -Infinity;

  /** Shows a watch every event, for as long as its cone may be growing. */
  broaden(watch: Watch): void {
    this.#broad.add(watch);
  }

  /** Shows a current watch no more than it needs: only late events, or only its cone's. */
  narrow(watch: Watch): void {
    const { senders: vertices } = watch.trees;
    if (watch.rules.until < watch.trees.log.newest) return this.#showOnlyLate(watch);
    if (vertices === undefined || vertices.size > NARROW) return this.#unlist(watch);
    const listed = this.#listed.get(watch) ?? [];
    this.#listed.set(watch, listed);
    this.#broad.delete(watch);
    while (listed.length < vertices.size) {
      const vertex = vertices.numberOf(listed.length);
      listed.push(vertex);
      this.#byVertex.set(vertex, (this.#byVertex.get(vertex) ?? new Set<Watch>()).add(watch));
    }
  }

  /** Shows a watch nothing more. */
  remove(watch: Watch): void {
    this.#unlist(watch);
    this.#broad.delete(watch);
    this.#ended.delete(watch);
  }

  /** Shows the events from serial `first` on, and adds the watches they made stale to a set. */
  route(log: EventLog, first: number, stale: Set<Watch>): void {
    const { from, to, arrival, length } = log.edges;
    function show(watch: Watch, begin: number, end = begin + 1): void {
      for (let serial = begin; serial < end; serial++) watch.markStaleIfAffected(serial);
      if (!watch.isCurrent) stale.add(watch);
    }

    let earliest = Infinity;
    for (let serial = first; serial < length; serial++) {
      earliest = Math.min(earliest, arrival[serial]);
    }
    for (const watch of this.#broad) show(watch, first, length);
    for (const watch of earliest <= this.#latestEnd ? this.#ended : []) {
      if (earliest <= watch.rules.until) show(watch, first, length);
    }

    const behind = new Set<Watch>();
    for (let serial = first; serial < length && this.#byVertex.size > 0; serial++) {
      for (const watch of this.#byVertex.get(from[serial]) ?? NO_WATCHES) {
        if (arrival[serial] > watch.rules.until) behind.add(watch);
        else show(watch, serial);
      }
      for (const watch of this.#byVertex.get(to[serial]) ?? NO_WATCHES) {
        if (watch.stored.undirected) show(watch, serial);
      }
    }
    for (const watch of behind) if (watch.isCurrent) this.#showOnlyLate(watch);
  }

  #showOnlyLate(watch: Watch): void {
    this.remove(watch);
    this.#ended.add(watch);
    this.#latestEnd = Math.max(this.#latestEnd, watch.rules.until);
  }

  #unlist(watch: Watch): void {
    for (const vertex of this.#listed.get(watch) ?? []) {
      const watches = this.#byVertex.get(vertex)!;
      watches.delete(watch);
      if (watches.size === 0) this.#byVertex.delete(vertex);
    }
    this.#listed.delete(watch);
  }
}
