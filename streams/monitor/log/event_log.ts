import { atLeast, IntList, NONE } from "../../../lib/collections/arrays.ts";
import { type NamedEdge, namedEdge } from "../../../lib/edge.ts";
import { EdgeColumns } from "../../../lib/graph/edge_columns.ts";
import type { Receipt, StoredEvent } from "../contract/store.ts";
import { EventTags } from "./event_tags.ts";
import { KeyIndex } from "./key_index.ts";
import { NameTable } from "./name_table.ts";
import { endOfTraffic } from "./outliers.ts";
import { Provenance } from "./provenance.ts";
import { Timeline } from "./timeline.ts";
import { Tombstones } from "./tombstones.ts";

// Besides its texts: the columns, and a place in a hash table that is a third full.
const EVENT_BYTES = 48;
const VERTEX_BYTES = 28;

/** What no log of a monitor takes any more. All copies of a log share it. */
interface Removed {
  readonly vertices: Tombstones;
  readonly ids: Tombstones;
  /** The ids of the loads that were taken back. */
  readonly loads: Set<string>;
}

/**
 * The events that a monitor holds, all outside the JavaScript heap. An event's serial is its place
 * in the order of storing, and never moves. The log is also the timeline of all held
 * events. An erased event leaves that timeline, and its serial stays unused.
 */
export class EventLog extends Timeline {
  /** Every vertex that an event or a watch names. */
  readonly vertices: NameTable = new NameTable();
  readonly tags: EventTags = new EventTags((serial) => this.holds(serial));
  readonly provenance: Provenance = new Provenance(() => new EventLog());
  /** The store's revision as of the last event or erasure. */
  revision = 0;
  /** Events that arrive before this time are no longer taken. */
  horizon = -Infinity;
  /**
   * Set while an unshared store is read back. Such a store has nothing erased, and no repeats but
   * spares: if one sender of events has brought an id twice, the first had expired when the second came, and both count.
   */
  trustsIds = false;
  readonly #keys = new KeyIndex(this.edges);
  #hasPlainIds = false;
  #eventsByVertex: Int32Array = new Int32Array(0);
  #erasedBySerial: Uint8Array = new Uint8Array(0);

  constructor(
    readonly erased: Removed = {
      vertices: new Tombstones("vertex"),
      ids: new Tombstones("id"),
      loads: new Set(),
    },
  ) {
    super(new EdgeColumns());
  }

  /** Rises with each erasure, in all copies, so that sliced work can tell that it is outdated. */
  get erasures(): number {
    return this.erased.vertices.size + this.erased.ids.size + this.erased.loads.size;
  }

  /** About how much memory it takes. */
  get bytes(): number {
    const { edges, vertices: { names } } = this;
    const texts = this.#keys.ids.bytes + names.bytes + this.tags.bytes + this.provenance.bytes;
    return texts + EVENT_BYTES * edges.length + VERTEX_BYTES * names.length;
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
    return this.#originalOf(event) !== NONE;
  }

  /** Whether a repeat must be stored all the same, since the load of its original may be taken back. */
  needsAsSpare(event: StoredEvent): boolean {
    if (!this.provenance.hasLoads) return false;
    const load = this.provenance.loadAt(this.#originalOf(event));
    return load !== undefined && load !== event.load &&
      !this.provenance.hasSpare(event, this.horizon);
  }

  /** The serial of the event with this one's key, however old, or `NONE`. */
  serialOf(event: StoredEvent): number {
    if (event.key === undefined || this.#keys.isTooLateToRepeat(event)) return NONE;
    const from = this.vertices.indexOf(event.from);
    const to = this.vertices.indexOf(event.to);
    return from === NONE || to === NONE ? NONE : this.#keys.find(from, to, event);
  }

  /** Whether an event repeats one that lacks some of its tags. */
  lacksTagsOf(event: StoredEvent): boolean {
    if (event.tags === undefined || !this.has(event)) return false;
    const held = this.tags.at(this.serialOf(event))?.map((tag) => tag.toLowerCase());
    return event.tags.some((tag) => !held?.includes(tag.toLowerCase()));
  }

  /** Whether an event names an erased vertex or has a deleted id. */
  isErased({ from, to, key }: Pick<StoredEvent, "from" | "to" | "key">): boolean {
    const { vertices, ids } = this.erased;
    return vertices.covers(from) || vertices.covers(to) ||
      (typeof key === "string" && ids.covers(key));
  }

  /** When the event that this one repeats arrived, if it holds one and this is no spare. */
  firstArrival(event: StoredEvent): number | undefined {
    const serial = this.#originalOf(event);
    const isRepeat = serial !== NONE && this.provenance.loadAt(serial) === event.load;
    return isRepeat ? this.edges.arrival[serial] : undefined;
  }

  /** Adds the events that are new, and neither expired nor erased. */
  add(events: readonly StoredEvent[]): Receipt {
    const { edges, vertices, trafficEnd, trustsIds, size } = this;
    const first = edges.length;
    let [duplicates, late, expired, erased] = [0, 0, 0, 0];
    for (const event of events) {
      if (event.arrival < this.horizon) expired++;
      else if (!trustsIds && this.isErased(event)) erased++;
      else if (event.load !== undefined && this.erased.loads.has(event.load)) erased++;
      else {
        const from = vertices.add(event.from);
        const to = vertices.add(event.to);
        if (event.key !== undefined && this.#takeAsRepeat(from, to, event)) duplicates++;
        else {
          if (event.arrival < trafficEnd) late++;
          this.#push(from, to, event);
        }
      }
    }
    this.mergeFrom(size);
    return { accepted: edges.length - first, duplicates, late, expired, erased };
  }

  /** Adds events without looking for repeats or expired ones. */
  restore(events: readonly StoredEvent[]): void {
    const { vertices, size } = this;
    for (const event of events) this.#push(vertices.add(event.from), vertices.add(event.to), event);
    this.mergeFrom(size);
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
    this.provenance.erase(tombstone);
    const order = this.order.view();
    const gone = new IntList();
    this.order.length = 0;
    for (let position = 0; position < order.length; position++) {
      const serial = order[position];
      isErased[serial] |= isErasedVertex[from[serial]] | isErasedVertex[to[serial]];
      if (isErased[serial] === 0) this.order.push(serial);
      else {
        this.#count(from[serial], to[serial], -1);
        this.#keys.ids.wipe(serial);
        this.provenance.noteErased(serial);
        gone.push(serial);
      }
    }
    this.tags.wipe(gone.view());
    return true;
  }

  /** An event as it was stored. */
  eventAt(serial: number): StoredEvent {
    const { edges, vertices } = this;
    const tags = this.tags.at(serial);
    const load = this.provenance.loadAt(serial);
    let event: StoredEvent = {
      from: vertices.nameOf(edges.from[serial]),
      to: vertices.nameOf(edges.to[serial]),
      time: edges.time[serial],
      arrival: edges.arrival[serial],
      key: this.#keys.keyAt(serial),
    };
    if (this.#keys.hasPlainId(serial)) event = { ...event, isPlainId: true };
    if (load !== undefined) event = { ...event, load };
    return tags === undefined ? event : { ...event, tags };
  }

  /** An event as a user sees it. */
  edgeAt(serial: number): NamedEdge {
    const { from, to, time, arrival, key, tags } = this.eventAt(serial);
    return namedEdge(from, to, time, arrival, typeof key === "string" ? key : undefined, tags);
  }

  /** An event's message id. */
  idAt(serial: number): string | undefined {
    return this.#keys.ids.at(serial) || undefined;
  }

  #push(from: number, to: number, event: StoredEvent): void {
    const serial = this.edges.length;
    if (event.tags?.length) this.tags.push(serial, event.tags);
    if (event.load !== undefined) this.provenance.noteHeld(serial, event.load);
    if (event.isPlainId) this.#hasPlainIds = true;
    this.order.push(serial);
    this.#keys.push(from, to, event);
    this.edges.push(from, to, event.time, event.arrival);
    this.#count(from, to, 1);
  }

  #count(from: number, to: number, change: number): void {
    const counts = this.#eventsByVertex = atLeast(this.#eventsByVertex, this.vertices.size);
    counts[from] += change;
    if (to !== from) counts[to] += change;
  }

  // Says whether a keyed event is a repeat, and keeps it as a spare if it is one.
  #takeAsRepeat(from: number, to: number, event: StoredEvent): boolean {
    const { provenance } = this;
    const isTrusted = this.trustsIds && typeof event.key === "string" && !event.isPlainId;
    const isSimple = event.load === undefined && !provenance.hasLoads && !this.#hasPlainIds;
    if (isTrusted && isSimple) return false;
    const serial = this.#unlessExpired(this.#keys.find(from, to, event));
    if (serial === NONE) return false;
    if (provenance.loadAt(serial) === event.load) {
      return !isTrusted || this.#keys.hasPlainId(serial);
    }
    if (!provenance.hasSpare(event, this.horizon)) {
      provenance.addSpare({ event, after: this.edges.length });
    }
    return true;
  }

  #originalOf(event: StoredEvent): number {
    return this.#unlessExpired(this.serialOf(event));
  }

  // What is past the horizon counts as gone, whether or not it has been dropped yet.
  #unlessExpired(serial: number): number {
    return serial === NONE || this.edges.arrival[serial] < this.horizon ? NONE : serial;
  }
}
