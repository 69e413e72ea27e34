import { IntList } from "../collections/arrays.ts";
import { TagIndex } from "../tags/tag_index.ts";

/** The tags of a graph's edges, by position. Each distinct list is kept once. */
export class EdgeTags {
  // Per edge, the number of its list. List 0 is the empty one.
  readonly #listOf = new IntList();
  #lists: (readonly string[])[] = [[]];
  readonly #numbers = new Map<string, number>();
  #index: TagIndex | undefined;

  /** No edge from this position on has tags. */
  get length(): number {
    return this.#listOf.length;
  }

  /** The edges of each tag, found on first use. */
  get index(): TagIndex {
    return this.#index ??= new TagIndex(this.#lists, this.#listOf.view());
  }

  at(position: number): readonly string[] | undefined {
    const list = position < this.length ? this.#listOf.items[position] : 0;
    return list > 0 ? this.#lists[list] : undefined;
  }

  /** Gives tags to an edge after all those that have some. */
  set(position: number, tags: readonly string[]): void {
    const list = this.#numberOf(tags);
    while (this.length < position) this.#listOf.push(0);
    this.#listOf.push(list);
  }

  /** The same tags, with those of the edge at `order[i]` in place `i`. */
  reordered(order: Int32Array): EdgeTags {
    if (this.length === 0) return this;
    const sorted = new EdgeTags();
    const { items, length } = this.#listOf;
    sorted.#lists = this.#lists;
    for (const position of order) sorted.#listOf.push(position < length ? items[position] : 0);
    return sorted;
  }

  /** Frees what only `set` needs. */
  finish(): this {
    this.#numbers.clear();
    return this;
  }

  #numberOf(tags: readonly string[]): number {
    // The edges of one message come together, so most lists are the one before.
    const previous = this.at(this.length - 1);
    if (previous?.length === tags.length && previous.every((tag, i) => tag === tags[i])) {
      return this.#listOf.items[this.length - 1];
    }
    const key = JSON.stringify(tags);
    const list = this.#numbers.get(key) ?? this.#lists.push(Object.freeze([...tags])) - 1;
    this.#numbers.set(key, list);
    return list;
  }
}
