import { atLeast, NONE } from "../collections/arrays.ts";
import type { Vertex } from "../edge.ts";
import { EdgeColumns } from "../graph/edge_columns.ts";
import { VertexIds } from "../graph/vertex_ids.ts";
import type { Rules } from "../rules.ts";
import type { Tracker } from "./tracker.ts";

/**
 * The part of a stream that the sources can influence. It applies the rules of a path to each edge
 * and feeds trackers the rest, in whole instants. It numbers only the vertices that it meets on
 * the way, so its memory and the trackers' follow the reach and not the stream.
 */
export class Cone {
  /** The sources, then the blocked vertices, then everyone who was written to. */
  readonly vertices: VertexIds;
  /** The arcs that the trackers have yet to take in. Their senders are in the cone. */
  readonly arcs: EdgeColumns = new EdgeColumns({ excerpt: true });
  readonly #firstBlocked: number;
  readonly #firstFree: number;
  // Arcs from outside, which count only if this same instant reaches their sender.
  readonly #waitingFrom: Vertex[] = [];
  readonly #waitingTo: Vertex[] = [];
  readonly #waitingSerial: number[] = [];
  #waiting = 0;
  // Where the open instant's arcs begin.
  #open = 0;
  // Per vertex, the last round in which an arc before the open instant led to it.
  #writtenIn: Int32Array = new Int32Array(0);
  #round = 1;

  constructor(
    private readonly rules: Rules,
    private readonly trackers: readonly Tracker[],
    vertices: VertexIds = new VertexIds(),
  ) {
    this.vertices = vertices;
    for (const vertex of [...rules.sources, ...rules.blocked]) this.vertices.add(vertex);
    this.#firstBlocked = rules.sources.length;
    this.#firstFree = this.vertices.size;
    for (const tracker of trackers) {
      tracker.reserveVertices(this.vertices.size);
      for (let source = 0; source < this.#firstBlocked; source++) tracker.addSource(source);
    }
  }

  /** Adds an edge to the open instant. Among ties, `serial` ascends in input order. */
  push(from: Vertex, to: Vertex, time: number, arrival: number, serial: number): void {
    const { since, until, undirected } = this.rules;
    if (time < since || arrival > until) return;
    this.#pushArc(from, to, time, arrival, serial);
    if (undirected) this.#pushArc(to, from, time, arrival, serial);
  }

  /** Ends the open instant, and leaves its arcs for a later `close`. */
  endInstant(): void {
    const { arcs } = this;
    if (this.#waiting > 0 && arcs.length > this.#open) this.#releaseWaiting();
    const writtenIn = this.#writtenIn = atLeast(this.#writtenIn, this.vertices.size);
    for (; this.#open < arcs.length; this.#open++) writtenIn[arcs.to[this.#open]] = this.#round;
    this.#waiting = 0;
  }

  /** Ends the open instant, and has the trackers take in all arcs. */
  close(): void {
    this.settle();
    this.discard();
  }

  /** The first half of `close`: `arcs` stay readable, and take no more edges. */
  settle(): void {
    const { arcs, trackers } = this;
    if (arcs.length === 0) return;
    if (this.#waiting > 0 && arcs.length > this.#open) this.#releaseWaiting();
    const { size } = this.vertices;
    for (let i = 0; i < trackers.length; i++) {
      if (size > trackers[i].tree.heads.length) trackers[i].reserveVertices(size);
      trackers[i].advanceInstants(arcs);
    }
  }

  /** Drops the arcs. */
  discard(): void {
    if (this.#open > 0) this.#round = (this.#round + 1) | 0;
    this.arcs.length = this.#waiting = this.#open = 0;
  }

  /**
   * Whether an edge leaves a vertex that the cone has met. An instant with no such edge can be
   * skipped.
   */
  meets(from: Vertex, to: Vertex): boolean {
    const { vertices } = this;
    return vertices.indexOf(from) !== NONE ||
      (this.rules.undirected && vertices.indexOf(to) !== NONE);
  }

  /** Whether the trees, as they stand, could use this edge. If not, it changes nothing alone. */
  touches(from: Vertex, to: Vertex, time: number, arrival: number): boolean {
    const { since, until, undirected } = this.rules;
    if (time < since || arrival > until) return false;
    return this.#couldSend(from, time) || (undirected && this.#couldSend(to, time));
  }

  #isBlocked(index: number): boolean {
    return index >= this.#firstBlocked && index < this.#firstFree;
  }

  #hasReached(index: number): boolean {
    return index !== NONE && this.trackers[0].hasReached(index);
  }

  #mayBeReached(index: number): boolean {
    return this.#open > 0 && index !== NONE && this.#writtenIn[index] === this.#round;
  }

  #couldSend(vertex: Vertex, time: number): boolean {
    const index = this.vertices.indexOf(vertex);
    if (!this.#hasReached(index) || this.#isBlocked(index)) return false;
    return this.trackers[0].tree.carrier(index, time, this.rules.strict) !== NONE;
  }

  #pushArc(from: Vertex, to: Vertex, time: number, arrival: number, serial: number): void {
    const sender = this.vertices.indexOf(from);
    if (this.#isBlocked(sender)) return;
    if (this.#hasReached(sender) || this.#mayBeReached(sender)) {
      this.arcs.push(sender, this.vertices.add(to), time, arrival, serial);
    } else if (time === arrival && !this.rules.strict) {
      const slot = this.#waiting++;
      this.#waitingFrom[slot] = from;
      this.#waitingTo[slot] = to;
      this.#waitingSerial[slot] = serial;
    }
  }

  #releaseWaiting(): void {
    const { arcs, vertices } = this;
    const senders = this.#waitingFrom;
    let slot = 0;
    while (slot < this.#waiting && vertices.indexOf(senders[slot]) === NONE) slot++;
    if (slot === this.#waiting) return;

    // Each sender's slots form a chain.
    const outsiders = new VertexIds();
    const lastSlot = new Int32Array(this.#waiting).fill(NONE);
    const slotBefore = new Int32Array(this.#waiting);
    for (slot = 0; slot < this.#waiting; slot++) {
      const outsider = outsiders.add(senders[slot]);
      slotBefore[slot] = lastSlot[outsider];
      lastSlot[outsider] = slot;
    }
    const now = arcs.arrival[this.#open];
    for (let e = this.#open; e < arcs.length; e++) {
      const sender = arcs.to[e];
      const outsider = outsiders.indexOf(vertices.keyOf(sender));
      if (outsider === NONE) continue;
      for (slot = lastSlot[outsider]; slot !== NONE; slot = slotBefore[slot]) {
        arcs.push(sender, vertices.add(this.#waitingTo[slot]), now, now, this.#waitingSerial[slot]);
      }
      lastSlot[outsider] = NONE;
    }
  }
}
