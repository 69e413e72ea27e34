import { NONE } from "./arrays.ts";
import { hashInt } from "./hashing.ts";

/**
 * A map between integers in [0, 2^31). Unlike a `Map` it has no ceiling at 2^24 entries, and a
 * lookup touches one cache line.
 */
export class IntMap {
  // Pairs of key and value + 1, so that fresh, zeroed memory reads as empty.
  #slots = new Int32Array(16);
  #size = 0;

  /** The value of a key, or `NONE`. */
  get(key: number): number {
    const slots = this.#slots;
    return slots[slotOf(slots, key) + 1] + NONE;
  }

  /** Sets or replaces the value of a key. */
  set(key: number, value: number): void {
    const slots = this.#slots;
    const slot = slotOf(slots, key);
    if (slots[slot + 1] === 0) this.#size++;
    slots[slot] = key;
    slots[slot + 1] = value + 1;
    if (this.#size * 3 > slots.length) this.#grow();
  }

  #grow(): void {
    const old = this.#slots;
    const slots = this.#slots = new Int32Array(2 * old.length);
    for (let i = 0; i < old.length; i += 2) {
      if (old[i + 1] === 0) continue;
      const slot = slotOf(slots, old[i]);
      slots[slot] = old[i];
      slots[slot + 1] = old[i + 1];
    }
  }
}

function slotOf(slots: Int32Array, key: number): number {
  const mask = slots.length - 2;
  let slot = hashInt(key) & mask;
  while (slots[slot] !== key && slots[slot + 1] !== 0) slot = (slot + 2) & mask;
  return slot;
}
