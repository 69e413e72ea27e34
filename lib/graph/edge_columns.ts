import { resized } from "../collections/arrays.ts";

/** A growable list of edges between numbered vertices, a typed array a field. */
export class EdgeColumns {
  /** How many edges there are. Set it to 0 to use the memory again. */
  length = 0;
  from: Int32Array = new Int32Array(8);
  to: Int32Array = new Int32Array(8);
  time: Float64Array = new Float64Array(8);
  /** Arrivals: the very same array as `time`, until an edge has a duration. */
  arrival: Float64Array = this.time;
  /** An excerpt remembers each edge's number in the whole, which also breaks ties. */
  serials: Int32Array | undefined;

  /** An `excerpt` holds edges picked from another list. */
  constructor({ excerpt = false }: { excerpt?: boolean } = {}) {
    this.serials = excerpt ? new Int32Array(8) : undefined;
  }

  /** Whether any edge ever added arrives later than it leaves. */
  get hasDurations(): boolean {
    return this.arrival !== this.time;
  }

  /** The number that the edge at a position has in the whole list. */
  serialOf(position: number): number {
    return this.serials === undefined ? position : this.serials[position];
  }

  /** Adds an edge. Only an excerpt keeps `serial`. */
  push(from: number, to: number, time: number, arrival: number, serial = 0): void {
    const e = this.length;
    if (e === this.from.length) this.reserve(2 * e + 8);
    if (arrival !== time) this.allowDurations();
    this.from[e] = from;
    this.to[e] = to;
    this.time[e] = time;
    this.arrival[e] = arrival;
    if (this.serials !== undefined) this.serials[e] = serial;
    this.length = e + 1;
  }

  /** Gives arrivals a column of their own, unless they have one. */
  allowDurations(): void {
    if (this.hasDurations) return;
    this.arrival = resized(this.time.subarray(0, this.length), this.time.length);
  }

  /** Makes room for `capacity` edges in all. */
  reserve(capacity: number): void {
    if (capacity <= this.from.length) return;
    this.#replaceEach((column) =>
      resized(column.subarray(0, this.length) as typeof column, capacity)
    );
  }

  /** Puts the edge at `order[i]` in place `i`, a column at a time to keep the peak low. */
  reorder(order: Int32Array): void {
    this.#replaceEach((column) => {
      const sorted = resized(column.subarray(0, 0) as typeof column, order.length);
      for (let i = 0; i < order.length; i++) sorted[i] = column[order[i]];
      return sorted;
    });
  }

  #replaceEach(replace: <T extends Int32Array | Float64Array>(column: T) => T): void {
    const { hasDurations } = this;
    this.time = replace(this.time);
    this.arrival = hasDurations ? replace(this.arrival) : this.time;
    this.from = replace(this.from);
    this.to = replace(this.to);
    this.serials &&= replace(this.serials);
  }
}
