import { NONE } from "./arrays.ts";

/**
 * Finds entries of a list, kept elsewhere, by a 32-bit hash; the caller tells a match from a
 * collision. Unlike a `Map` it has no ceiling at 2^24 entries, and needs no object as a key.
 */
export class HashIndex {
  // Pairs of hash and entry + 1, so that fresh, zeroed memory reads as empty.
  #slots = new Int32Array(16);
  #size = 0;

  /** The first slot that is empty or has this hash. */
  first(hash: number): number {
    return this.next(hash - 2, hash);
  }

  /** The next such slot. */
  next(slot: number, hash: number): number {
    const slots = this.#slots;
    const mask = slots.length - 2;
    do slot = (slot + 2) & mask; while (slots[slot] !== hash && slots[slot + 1] !== 0);
    return slot;
  }

  /** The entry in a slot, or `NONE`. */
  entryAt(slot: number): number {
    return this.#slots[slot + 1] + NONE;
  }

  /** Puts an entry in a slot that `first` or `next` gave. All slots are void afterwards. */
  put(slot: number, hash: number, entry: number): void {
    const slots = this.#slots;
    if (slots[slot + 1] === 0) this.#size++;
    slots[slot] = hash;
    slots[slot + 1] = entry + 1;
    if (this.#size * 3 > slots.length) this.#grow();
  }

  #grow(): void {
    const old = this.#slots;
    const slots = this.#slots = new Int32Array(2 * old.length);
    const mask = slots.length - 2;
    for (let i = 0; i < old.length; i += 2) {
      if (old[i + 1] === 0) continue;
      let slot = old[i] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[i];
      slots[slot + 1] = old[i + 1];
    }
  }
}
