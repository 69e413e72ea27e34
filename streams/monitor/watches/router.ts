import type { EventLog } from "../log/event_log.ts";
import type { Watch } from "./watch.ts";

// A cone larger than this is not worth an entry for each vertex.
const NARROW = 1024;

/** Shows each new event only to the watches that it could matter to. */
export class Router {
  readonly #byVertex = new Map<number, Set<Watch>>();
  // For each narrow watch, the vertices under which it is listed: the first few of its cone.
  readonly #listed = new Map<Watch, number[]>();
  readonly #broad = new Set<Watch>();

  /** Shows a watch every event, for as long as its cone may be growing. */
  broaden(watch: Watch): void {
    this.#broad.add(watch);
  }

  /** Shows a current watch only the events that touch its cone, if that is narrow. */
  narrow(watch: Watch): void {
    const { vertices } = watch.trees.cone;
    if (vertices.size > NARROW) return this.#unlist(watch);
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
  }

  /** Shows the events from serial `first` on, and adds the watches they made stale to a set. */
  route(log: EventLog, first: number, stale: Set<Watch>): void {
    for (const watch of this.#broad) {
      for (let serial = first; serial < log.size; serial++) watch.notice(serial);
      if (!watch.isCurrent) stale.add(watch);
    }
    if (this.#byVertex.size === 0) return;
    const show = (watch: Watch, serial: number) => {
      watch.notice(serial);
      if (!watch.isCurrent) stale.add(watch);
    };
    const { from, to } = log.edges;
    for (let serial = first; serial < log.size; serial++) {
      const sending = this.#byVertex.get(from[serial]);
      const receiving = this.#byVertex.get(to[serial]);
      if (sending !== undefined) { for (const watch of sending) show(watch, serial); }
      if (receiving === undefined) continue;
      for (const watch of receiving) if (watch.stored.undirected) show(watch, serial);
    }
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
