import { bisect, IntList, NONE } from "../../../lib/collections/arrays.ts";
import type { TagMatcher } from "../../../lib/tags/about.ts";
import { areSame } from "../../../lib/tags/tag.ts";
import { CHUNK } from "../resources/pacing.ts";
import { NameTable } from "./name_table.ts";

// With the slack of lists that double, and for a tag its place in a hash table.
const RUN_BYTES = 18;
const ENTRY_BYTES = 12;
const TAG_BYTES = 30;

/**
 * The tags of a log's events, outside the JavaScript heap. Consecutive serials with the same tags,
 * such as those of one message, are a run, so an event without tags takes no room. A run has an
 * entry for each of its tags, and the entries of one tag are chained, the newest first.
 *
 * A tag's number is that of its text in lower case. Other spellings are kept only to be given back.
 */
export class EventTags {
  readonly #texts = new NameTable();
  readonly #newestEntry = new IntList();
  readonly #runs = { start: new IntList(), end: new IntList(), firstEntry: new IntList() };
  readonly #entries = { spelling: new IntList(), previous: new IntList() };
  #pushed: readonly string[] = [];
  // So that the edges of one message share an array.
  #lastRead: { run: number; tags: readonly string[] } | undefined;

  /** `holds` tells the serials that have not been erased. */
  constructor(private readonly holds: (serial: number) => boolean) {}

  /** All tags' numbers are below this. Some numbers have no events. */
  get size(): number {
    return this.#texts.size;
  }

  /** About how much memory it takes. */
  get bytes(): number {
    return this.#texts.names.bytes + TAG_BYTES * this.size + RUN_BYTES * this.#runs.end.length +
      ENTRY_BYTES * this.#entries.spelling.length;
  }

  /** The numbers that there are now. */
  *numbers(): Generator<number> {
    for (let tag = 0, { size } = this; tag < size; tag++) yield tag;
  }

  /** A tag in lower case. */
  nameOf(tag: number): string {
    return this.#texts.nameOf(tag);
  }

  /** The number of a tag in any spelling, or `NONE`. */
  numberOf(text: string): number {
    return this.#texts.indexOf(text.toLowerCase());
  }

  /** Gives the log's newest event its tags. */
  push(serial: number, tags: readonly string[]): void {
    const [{ start, end, firstEntry }, { spelling, previous }] = [this.#runs, this.#entries];
    const last = end.length - 1;
    if (end.items[last] === serial && areSame(tags, this.#pushed)) return void end.items[last]++;
    this.#pushed = tags;
    start.push(serial);
    end.push(serial + 1);
    firstEntry.push(spelling.length);
    for (const text of tags) {
      const lower = text.toLowerCase();
      const tag = this.#add(lower);
      if (this.#newestEntry.items[tag] >= firstEntry.items[last + 1]) continue;
      previous.push(this.#newestEntry.items[tag]);
      this.#newestEntry.items[tag] = spelling.length;
      spelling.push(lower === text ? tag : this.#add(text));
    }
  }

  /** An event's tags as they were given, if it has any. */
  at(serial: number): readonly string[] | undefined {
    const run = this.#runFrom(serial);
    const { start } = this.#runs;
    if (run === start.length || start.items[run] > serial || !this.holds(serial)) return undefined;
    if (this.#lastRead?.run !== run) this.#lastRead = { run, tags: this.#tagsOf(run) };
    return this.#lastRead.tags;
  }

  /** The held serials that have a tag, from `first` on, descending. */
  *serialsOf(tag: number, first = 0): Generator<number, undefined> {
    const [{ start, end, firstEntry }, { previous }] = [this.#runs, this.#entries];
    let run = end.length;
    for (let entry = this.#newestEntry.items[tag]; entry >= 0; entry = previous.items[entry]) {
      run = bisect(0, run, (other) => firstEntry.items[other] > entry) - 1;
      for (let serial = end.items[run] - 1; serial >= start.items[run]; serial--) {
        if (serial < first) return;
        if (this.holds(serial)) yield serial;
      }
    }
  }

  /** Calls `visit` for each tag of each held event from `first` up to `end`. */
  visitEach(first: number, end: number, visit: (tag: number, serial: number) => void): void {
    const [runs, { spelling }] = [this.#runs, this.#entries];
    const { length } = runs.start;
    for (let run = this.#runFrom(first); run < length && runs.start.items[run] < end; run++) {
      const stop = Math.min(end, runs.end.items[run]);
      const lastEntry = run + 1 < length ? runs.firstEntry.items[run + 1] : spelling.length;
      for (let entry = runs.firstEntry.items[run]; entry < lastEntry; entry++) {
        const text = spelling.items[entry];
        const tag = this.#newestEntry.items[text] >= 0 ? text : this.numberOf(this.nameOf(text));
        for (let serial = Math.max(first, runs.start.items[run]); serial < stop; serial++) {
          if (this.holds(serial)) visit(tag, serial);
        }
      }
    }
  }

  /** Whether some held event has a tag. */
  isHeld(tag: number): boolean {
    return !this.serialsOf(tag).next().done;
  }

  /** Whether some held event with a tag, in any spelling, passes a test. */
  someWith(text: string, test: (serial: number) => boolean): boolean {
    const tag = this.numberOf(text);
    return tag !== NONE && this.serialsOf(tag).some(test);
  }

  /** The numbers of the tags that match a topic. One may come twice. */
  *matching(topic: TagMatcher): Generator<number> {
    yield* topic.wholeTags.values().map((text) => this.numberOf(text)).filter((n) => n !== NONE);
    for (const clue of topic.clues) {
      for (const tag of this.#texts.names.containing(clue)) {
        if (topic.matches(this.nameOf(tag))) yield tag;
      }
    }
  }

  /** The held serials from `first` on that are about a topic, ascending. */
  serialsAbout(topic: TagMatcher, first = 0): Int32Array {
    const { start, end } = this.#runs;
    const found = new IntList();
    const firstRun = this.#runFrom(first);
    // Looking at a few new messages costs less than a search among all tags.
    if (topic.needsSearch && first > 0 && end.length - firstRun < CHUNK) {
      for (let run = firstRun; run < end.length; run++) {
        if (!topic.matchesAny(this.#tagsOf(run))) continue;
        for (let serial = Math.max(first, start.items[run]); serial < end.items[run]; serial++) {
          if (this.holds(serial)) found.push(serial);
        }
      }
      return found.view();
    }
    for (const tag of this.matching(topic)) {
      for (const serial of this.serialsOf(tag, first)) found.push(serial);
    }
    return found.view().sort().filter((serial, i, all) => i === 0 || serial !== all[i - 1]);
  }

  /** Overwrites the tags that only these events had, which have just been erased. */
  wipe(serials: Iterable<number>): void {
    const runs = new Set(Iterator.from(serials).map((serial) => this.#runFrom(serial)));
    const texts = new Set(runs.values().flatMap((run) => this.#tagsOf(run)));
    const unused = [...texts].filter((text) => !this.isHeld(this.numberOf(text)));
    for (const text of unused.flatMap((text) => [text, text.toLowerCase()])) {
      const index = this.#texts.indexOf(text);
      if (index !== NONE) this.#texts.names.wipe(index);
    }
    [this.#pushed, this.#lastRead] = [[], undefined];
  }

  // The first run that has this serial or later ones.
  #runFrom(serial: number): number {
    const { end } = this.#runs;
    return bisect(0, end.length, (run) => end.items[run] > serial);
  }

  #tagsOf(run: number): readonly string[] {
    const [{ firstEntry }, { spelling }] = [this.#runs, this.#entries];
    if (run === firstEntry.length) return [];
    const end = run + 1 < firstEntry.length ? firstEntry.items[run + 1] : spelling.length;
    const spellings = spelling.items.subarray(firstEntry.items[run], end);
    return Object.freeze(Array.from(spellings, (index) => this.#texts.nameOf(index)));
  }

  #add(text: string): number {
    const index = this.#texts.add(text);
    if (index === this.#newestEntry.length) this.#newestEntry.push(NONE);
    return index;
  }
}
