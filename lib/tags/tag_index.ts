import { IntList } from "../collections/arrays.ts";
import type { TagMatcher } from "./about.ts";

/** The edges of each tag. Tags that differ only in case are one. */
export class TagIndex {
  /** The tags in lower case, by number. */
  readonly tags: string[] = [];
  readonly #numbers = new Map<string, number>();
  // Tag `t` owns `#edges` from `#offsets[t]` up to `#offsets[t + 1]`.
  readonly #offsets: Int32Array;
  readonly #edges: Int32Array;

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
    if (!topic.needsSearch) {
      return [...topic.wholeTags].flatMap((tag) => this.#numbers.get(tag) ?? []);
    }
    return [...this.tags.keys()].filter((tag) => topic.matches(this.tags[tag]));
  }

  /** The positions of the edges that are about a topic, ascending. */
  edgesAbout(topic: TagMatcher): Int32Array {
    const found = new IntList();
    for (const tag of this.matching(topic)) for (const e of this.edgesOf(tag)) found.push(e);
    return found.view().sort().filter((e, i, sorted) => i === 0 || e !== sorted[i - 1]);
  }

  #add(tag: string): number {
    const lower = tag.toLowerCase();
    const number = this.#numbers.get(lower) ?? this.tags.push(lower) - 1;
    this.#numbers.set(lower, number);
    return number;
  }
}
