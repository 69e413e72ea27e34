import { hashText } from "../../lib/collections/hashing.ts";
import { TextMap } from "./text_map.ts";

/** A map that holds at least its `capacity` newest keys, and never more than twice that. */
export class RecentMap<Value> {
  #newer = new TextMap<Value>();
  #older = new TextMap<Value>();

  constructor(private readonly capacity: number) {}

  get(key: string): Value | undefined {
    const hash = hashText(key);
    return this.#newer.get(key, hash) ?? this.#older.get(key, hash);
  }

  set(key: string, value: Value): void {
    if (this.#newer.size >= this.capacity) {
      this.#older = this.#newer;
      this.#newer = new TextMap();
    }
    this.#newer.set(detached(key), hashText(key), value);
  }

  delete(key: string): void {
    const hash = hashText(key);
    this.#newer.delete(key, hash);
    this.#older.delete(key, hash);
  }

  /** All that it holds, in no order. */
  toMap(): Map<string, Value> {
    return new Map([...this.#older.entries(), ...this.#newer.entries()]);
  }
}

/** V8 makes a substring of this length or more a view, which keeps its whole parent alive. */
const SHORTEST_VIEW = 13;

/** A copy of `text` that can be kept without keeping the chunk of input it was cut from. */
export function detached(text: string): string {
  return text.length < SHORTEST_VIEW ? text : (" " + text).slice(1);
}
