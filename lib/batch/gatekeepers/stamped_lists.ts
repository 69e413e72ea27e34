import { atLeast, type IntList, keepLoaded } from "../../collections/arrays.ts";

// A vertex's record: its newest arrival in the first two words, and then these.
const OFFSET = 2;
const SHAPE = 3;
// The shape holds the list's length in a byte, its room in the next, and then a flag.
const BYTE = 0xff;
const ROOM_SHIFT = 8;
const DOUBTFUL = 1 << 16;

/** The most vertices that a list can hold. */
export const LONGEST = 128;

/**
 * Per vertex, the list of its newest arrival alone. Each member is stamped with the last arrival
 * whose list lacked it, so what all lists since some time have in common is the members with an
 * older stamp. If v heard through `b` at 1 and through `b c` at 5, then `c` has the stamp 1.
 *
 * A list is doubtful if chains may meet its members in different orders.
 */
export class StampedLists {
  /** How many members all lists have room for. */
  room = 0;
  readonly #heard: Float64Array;
  readonly #records: Int32Array;
  // Each member is followed by its stamp.
  #pool: Float64Array;
  readonly #stamps = new Float64Array(LONGEST);

  constructor(vertexCount: number, private readonly maxWait: number) {
    this.#heard = new Float64Array(2 * vertexCount);
    this.#records = new Int32Array(this.#heard.buffer);
    for (let v = 0; v < vertexCount; v++) this.#heard[2 * v] = -Infinity;
    this.#pool = new Float64Array(32 * vertexCount);
  }

  /** A vertex's newest arrival: `Infinity` for a source, and `-Infinity` until it is reached. */
  heard(vertex: number): number {
    return this.#heard[2 * vertex];
  }

  addSource(vertex: number): void {
    this.#heard[2 * vertex] = Infinity;
  }

  isDoubtful(vertex: number): boolean {
    return (this.#records[4 * vertex + SHAPE] & DOUBTFUL) !== 0;
  }

  /** Loads the lists of the first `count` of these vertices, in loops whose cache misses overlap. */
  preload(vertices: Int32Array, count: number): void {
    const records = this.#records;
    const words = new Int32Array(this.#pool.buffer);
    let loaded = 0;
    for (let i = 0; i < count; i++) loaded ^= records[4 * vertices[i]];
    for (let i = 0; i < count; i++) loaded ^= words[2 * records[4 * vertices[i] + OFFSET]];
    keepLoaded(loaded);
  }

  /** Appends the members that all of a vertex's lists hold, of those unexpired at `time`. */
  appendCommon(vertex: number, time: number, into: IntList): void {
    const pool = this.#pool;
    const first = this.#records[4 * vertex + OFFSET];
    const last = first + 2 * (this.#records[4 * vertex + SHAPE] & BYTE);
    for (let at = first; at < last; at += 2) {
      if (pool[at + 1] === -Infinity || time > pool[at + 1] + this.maxWait) into.push(pool[at] | 0);
    }
  }

  /** How many members a vertex's list has. */
  lengthOf(vertex: number): number {
    return this.#records[4 * vertex + SHAPE] & BYTE;
  }

  /**
   * Notes that a chain through `members[first..last)` reached a vertex. Within one instant the list
   * keeps only what its chains share.
   */
  hear(
    vertex: number,
    arrival: number,
    members: Int32Array,
    first: number,
    last: number,
    isDoubtful: boolean,
  ): void {
    const records = this.#records;
    const stamps = this.#stamps;
    const before = this.#heard[2 * vertex];
    let shared = 0;
    let lastPlace = -1;
    for (let i = first; i < last; i++) {
      const place = this.#placeOf(vertex, members[i]);
      stamps[i - first] = place < 0 ? before : this.#pool[place + 1];
      if (place < 0) continue;
      if (place < lastPlace) isDoubtful = true;
      lastPlace = place;
      shared++;
    }
    if (shared > 1 && this.isDoubtful(vertex)) isDoubtful = true;

    let room = (records[4 * vertex + SHAPE] >> ROOM_SHIFT) & BYTE;
    if (before < arrival && last - first > room) room = this.#move(vertex, last - first);
    const pool = this.#pool;
    const offset = records[4 * vertex + OFFSET];
    let at = offset;
    for (let i = first; i < last; i++) {
      // A member that an earlier chain of this instant lacked is no member.
      if (stamps[i - first] === arrival) continue;
      pool[at++] = members[i];
      pool[at++] = stamps[i - first];
    }
    records[4 * vertex + SHAPE] = (at - offset) >> 1 | room << ROOM_SHIFT |
      (isDoubtful ? DOUBTFUL : 0);
    this.#heard[2 * vertex] = arrival;
  }

  /** Whether `members[first..last)` lack anyone in a vertex's list. */
  wouldShrink(vertex: number, members: Int32Array, first: number, last: number): boolean {
    let shared = 0;
    for (let i = first; i < last; i++) shared += Number(this.#placeOf(vertex, members[i]) >= 0);
    return shared < this.lengthOf(vertex);
  }

  #placeOf(vertex: number, member: number): number {
    const pool = this.#pool;
    const first = this.#records[4 * vertex + OFFSET];
    const last = first + 2 * this.lengthOf(vertex);
    for (let at = first; at < last; at += 2) if (pool[at] === member) return at;
    return -1;
  }

  // Gives a vertex new room for a list of this length, and says how much.
  #move(vertex: number, length: number): number {
    const room = Math.max(4, 1 << (32 - Math.clz32(length - 1)));
    this.#records[4 * vertex + OFFSET] = 2 * this.room;
    this.room += room;
    this.#pool = atLeast(this.#pool, 2 * this.room);
    return room;
  }
}
