import { bisect, IntList } from "../collections/arrays.ts";
import type { TagMatcher } from "./about.ts";

// Tags are joined this many at a time, since a string's length has a limit.
const TAGS_PER_BLOCK = 4096;

/** Consecutive tags as one text, and where each of them ends in it. */
interface Block {
  readonly first: number;
  readonly text: string;
  readonly ends: Int32Array;
}

/** The edges of each tag. Tags that differ only in case are one. */
export class TagIndex {
  /** The tags in lower case, by number. */
  readonly tags: string[] = [];
  readonly #numbers = new Map<string, number>();
  // Tag `t` owns `#edges` from `#offsets[t]` up to `#offsets[t + 1]`.
  readonly #offsets: Int32Array;
  readonly #edges: Int32Array;
  #blocks: Block[] | undefined;

  /** The edge at position `e` has the tags `lists[listOf[e]]`. */
  constructor(lists: readonly (readonly string[])[], listOf: Int32Array) {
    const numbered: number[][] = new Array(lists.length);
    for (const list of listOf) {
      numbered[list] ??= [...new Set(lists[list].map((tag) => this.#add(tag)))];
    }
    const offsets = this.#offsets = new Int32Array(this.tags.length + 1);
    for (const list of listOf) for (const tag of numbered[list]) offsets[tag + 1]++;
    for (let tag = 0; tag < this.tags.length; tag++) offsets[tag + 1] += offsets[tag];
    const edges = this.#edges = new Int32Array(offsets[this.tags.length]);
    const free = offsets.slice();
    for (let e = 0; e < listOf.length; e++) {
      for (const tag of numbered[listOf[e]]) edges[free[tag]++] = e;
    }
  }

  /** The positions of a tag's edges, ascending. */
  edgesOf(tag: number): Int32Array {
    return this.#edges.subarray(this.#offsets[tag], this.#offsets[tag + 1]);
  }

  /** The numbers of the tags that are about a topic. */
  matching(topic: TagMatcher): number[] {
    const found = new Set([...topic.wholeTags].flatMap((tag) => this.#numbers.get(tag) ?? []));
    for (const clue of topic.clues) {
      for (const tag of this.#candidates(clue)) if (topic.matches(this.tags[tag])) found.add(tag);
    }
    return [...found];
  }

  /** The positions of the edges that are about a topic, ascending. */
  edgesAbout(topic: TagMatcher): Int32Array {
    const found = new IntList();
    for (const tag of this.matching(topic)) for (const e of this.edgesOf(tag)) found.push(e);
    return found.view().sort().filter((e, i, sorted) => i === 0 || e !== sorted[i - 1]);
  }

  // The tags in which a text begins. One search of a joined text is far faster than one of each tag.
  *#candidates(clue: string): Generator<number> {
    for (const { first, text, ends } of this.#blocks ??= blocksOf(this.tags)) {
      for (let at = text.indexOf(clue); at !== -1;) {
        const index = bisect(0, ends.length, (other) => ends[other] > at);
        yield first + index;
        at = text.indexOf(clue, ends[index]);
      }
    }
  }

  #add(tag: string): number {
    const lower = tag.toLowerCase();
    const number = this.#numbers.get(lower) ?? this.tags.push(lower) - 1;
    this.#numbers.set(lower, number);
    return number;
  }
}

function blocksOf(tags: readonly string[]): Block[] {
  const blocks = [];
  for (let first = 0; first < tags.length; first += TAGS_PER_BLOCK) {
    const some = tags.slice(first, first + TAGS_PER_BLOCK);
    let end = 0;
    const ends = Int32Array.from(some, (tag) => end += tag.length);
    blocks.push({ first, text: some.join(""), ends });
  }
  return blocks;
}
