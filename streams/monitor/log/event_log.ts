import { atLeast, bisect, IntList, NONE } from "../../../lib/collections/arrays.ts";
import { stableOrder } from "../../../lib/collections/stable_order.ts";
import { type NamedEdge, namedEdge } from "../../../lib/edge.ts";
import { EdgeColumns } from "../../../lib/graph/edge_columns.ts";
import type { Receipt, StoredEvent } from "../contract/store.ts";
import { KeyIndex } from "./key_index.ts";
import { NameTable } from "./name_table.ts";
import { endOfTraffic } from "./outliers.ts";
import { Tombstones } from "./tombstones.ts";

// Besides its texts: the columns, and a place in a hash table that is a third full.
const EVENT_BYTES = 48;
const VERTEX_BYTES = 28;

/**
 * The events that a monitor holds, all outside the JavaScript heap. An event's serial is its place
 * in the order of storing, and never moves. A separate list of serials keeps the chronological
 * order. An erased event leaves that list, and its serial stays unused.
 */
export class EventLog {
  /** Every vertex that an event or a watch names. */
  readonly vertices: NameTable = new NameTable();
  /** The events, by serial. */
  readonly edges: EdgeColumns = new EdgeColumns();
  /** The serials of the held events, by arrival. */
  readonly order: IntList = new IntList();
  /** The store's revision as of the last event or erasure. */
  revision = 0;
  /** Events that arrive before this time are no longer taken. */
  horizon = -Infinity;
  /**
   * Set while an unshared store is read back. Such a store has no repeats and nothing erased: if it
   * holds an id twice, the first had expired when the second came, and both count.
   */
  trustsIds = false;
  readonly #keys = new KeyIndex(this.edges);
  #eventsByVertex: Int32Array = new Int32Array(0);
  #erasedBySerial: Uint8Array = new Uint8Array(0);

  constructor(
    readonly erased: Readonly<Record<"vertices" | "ids", Tombstones>> = {
      vertices: new Tombstones("vertex"),
      ids: new Tombstones("id"),
    },
  ) {}

  get size(): number {
    return this.order.length;
  }

  /** Rises with each erasure, in all copies, so that sliced work can tell that it is outdated. */
  get erasures(): number {
    return this.erased.vertices.size + this.erased.ids.size;
  }

  /** About how much memory it takes. */
  get bytes(): number {
    const { edges, vertices: { names } } = this;
    const texts = this.#keys.ids.bytes + names.bytes;
    return texts + EVENT_BYTES * edges.length + VERTEX_BYTES * names.length;
  }

  /** The latest arrival, or `-Infinity`. */
  get newest(): number {
    return this.size === 0 ? -Infinity : this.arrivalAt(this.size - 1);
  }

  /** The latest arrival that is not a far-future outlier, or `-Infinity`. */
  get trafficEnd(): number {
    return endOfTraffic(this);
  }

  /** How many events arrive after `trafficEnd`. */
  get outliers(): number {
    const { trafficEnd } = this;
    return trafficEnd === this.newest ? 0 : this.size - this.countBy(trafficEnd);
  }

  /** The arrival at a chronological position. */
  arrivalAt(position: number): number {
    return this.edges.arrival[this.order.items[position]];
  }

  /** The first chronological position that arrives at or after a time. */
  positionOf(time: number): number {
    return bisect(0, this.size, (position) => this.arrivalAt(position) >= time);
  }

  /** How many events arrive at or before a time. */
  countBy(time: number): number {
    return bisect(0, this.size, (position) => this.arrivalAt(position) > time);
  }

  /** How many held events mention the vertex with an index. It is 0 for `NONE`. */
  eventsOf(vertex: number): number {
    return this.#eventsByVertex[vertex] ?? 0;
  }

  /** Whether the event with a serial is still there, and not erased. */
  holds(serial: number): boolean {
    return serial >= this.#erasedBySerial.length || this.#erasedBySerial[serial] === 0;
  }

  /** Whether it holds an event that this one repeats. */
  has(event: StoredEvent): boolean {
    return this.firstArrival(event) !== undefined;
  }

  /** Whether an event names an erased vertex or has a deleted id. */
  isErased({ from, to, key }: StoredEvent): boolean {
    const { vertices, ids } = this.erased;
    return vertices.covers(from) || vertices.covers(to) ||
      (typeof key === "string" && ids.covers(key));
  }

  /** When the event that this one repeats arrived, if it holds one. */
  firstArrival(event: StoredEvent): number | undefined {
    if (event.key === undefined) return undefined;
    const from = this.vertices.indexOf(event.from);
    const to = this.vertices.indexOf(event.to);
    return from === NONE || to === NONE ? undefined : this.#firstArrival(from, to, event);
  }

  /** Adds the events that are new, and neither expired nor erased. */
  add(events: readonly StoredEvent[]): Required<Receipt> {
    const { edges, vertices, trafficEnd, trustsIds } = this;
    const first = edges.length;
    let [duplicates, late, expired, erased] = [0, 0, 0, 0];
    for (const event of events) {
      if (event.arrival < this.horizon) expired++;
      else if (!trustsIds && this.isErased(event)) erased++;
      else {
        const from = vertices.add(event.from);
        const to = vertices.add(event.to);
        const isNew = event.key === undefined || (trustsIds && typeof event.key === "string");
        if (!isNew && this.#firstArrival(from, to, event) !== undefined) duplicates++;
        else {
          if (event.arrival < trafficEnd) late++;
          this.#push(from, to, event);
        }
      }
    }
    this.#merge(first);
    return { accepted: edges.length - first, duplicates, late, expired, erased };
  }

  /** Adds events without looking for repeats or expired ones. */
  restore(events: readonly StoredEvent[]): void {
    const { vertices, edges: { length: first } } = this;
    for (const event of events) this.#push(vertices.add(event.from), vertices.add(event.to), event);
    this.#merge(first);
  }

  /** Takes out what a tombstone covers, for good. Returns false if it knew the tombstone. */
  erase(tombstone: string): boolean {
    const { erased, edges: { from, to, length }, vertices: { names } } = this;
    const isErased = this.#erasedBySerial = atLeast(this.#erasedBySerial, length);
    const isErasedVertex = new Uint8Array(names.length);
    if (erased.ids.add(tombstone)) {
      for (const serial of erased.ids.coveredIn(this.#keys.ids)) isErased[serial] = 1;
    } else if (erased.vertices.add(tombstone)) {
      for (const vertex of erased.vertices.coveredIn(names)) {
        isErasedVertex[vertex] = 1;
        names.wipe(vertex);
      }
    } else return false;
    const order = this.order.view();
    this.order.length = 0;
    for (let position = 0; position < order.length; position++) {
      const serial = order[position];
      isErased[serial] |= isErasedVertex[from[serial]] | isErasedVertex[to[serial]];
      if (isErased[serial] === 0) this.order.push(serial);
      else {
        this.#count(from[serial], to[serial], -1);
        this.#keys.ids.wipe(serial);
      }
    }
    return true;
  }

  /** An event as it was stored. */
  eventAt(serial: number): StoredEvent {
    const { edges, vertices } = this;
    return {
      from: vertices.nameOf(edges.from[serial]),
      to: vertices.nameOf(edges.to[serial]),
      time: edges.time[serial],
      arrival: edges.arrival[serial],
      key: this.#keys.keyAt(serial),
    };
  }

  /** An event as a user sees it. */
  edgeAt(serial: number): NamedEdge {
    const { from, to, time, arrival, key } = this.eventAt(serial);
    return namedEdge(from, to, time, arrival, typeof key === "string" ? key : undefined);
  }

  /** An event's message id. */
  idAt(serial: number): string | undefined {
    return this.#keys.ids.at(serial) || undefined;
  }

  #push(from: number, to: number, event: StoredEvent): void {
    this.#keys.push(from, to, event);
    this.edges.push(from, to, event.time, event.arrival);
    this.#count(from, to, 1);
  }

  #count(from: number, to: number, change: number): void {
    const counts = this.#eventsByVertex = atLeast(this.#eventsByVertex, this.vertices.size);
    counts[from] += change;
    if (to !== from) counts[to] += change;
  }

  // What is past the horizon counts as gone, whether or not it has been dropped yet.
  #firstArrival(from: number, to: number, event: StoredEvent): number | undefined {
    const serial = this.#keys.find(from, to, event);
    if (serial === NONE || this.edges.arrival[serial] < this.horizon) return undefined;
    return this.edges.arrival[serial];
  }

  // Puts the serials from `first` on in their places. It merges from the back, so that only what
  // arrives after a new event has to move.
  #merge(first: number): void {
    const { order, size, edges: { arrival, length } } = this;
    let inOrder = true;
    for (let serial = first; serial < length; serial++) {
      inOrder &&= arrival[serial] >= this.newest;
      order.push(serial);
    }
    if (inOrder) return;
    const fresh = stableOrder(arrival.subarray(first, length));
    for (let i = fresh.length - 1, old = size; i >= 0; i--) {
      const serial = first + fresh[i];
      const place = bisect(0, old, (position) => this.arrivalAt(position) > arrival[serial]);
      order.items.copyWithin(place + i + 1, place, old);
      order.items[place + i] = serial;
      old = place;
    }
  }
}
