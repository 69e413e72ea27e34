import { NONE } from "../../../lib/collections/arrays.ts";
import { HashIndex } from "../../../lib/collections/hash_index.ts";
import { hashInt, mixText, SEED } from "../../../lib/collections/hashing.ts";
import { REMEMBERED_MESSAGES } from "./limits.ts";

/** A copy of a mail is taken in within this many seconds of its delivery at the server before. */
export const COPY_SECONDS = 3600;

/** When a mail was taken in, and when it was delivered. */
interface Span {
  readonly time: number;
  readonly arrival: number;
}

const ANY_TIME: Span = { time: -Infinity, arrival: Infinity };

/** A `Map` would need a joined string for each pair, which takes several times as long. */
class Pairs {
  readonly #index = new HashIndex();
  readonly #keys: string[] = [];
  readonly #recipients: string[] = [];
  readonly #times: number[] = [];
  readonly #arrivals: number[] = [];

  get size(): number {
    return this.#keys.length;
  }

  has(hash: number, key: string, recipient: string): boolean {
    return this.#index.entryAt(this.#slotOf(hash, key, recipient)) !== NONE;
  }

  spanOf(hash: number, key: string, recipient: string): Span | undefined {
    const entry = this.#index.entryAt(this.#slotOf(hash, key, recipient));
    return entry === NONE
      ? undefined
      : { time: this.#times[entry], arrival: this.#arrivals[entry] };
  }

  /** Tells whether the pair is new. */
  add(hash: number, key: string, recipient: string, span: Span): boolean {
    const slot = this.#slotOf(hash, key, recipient);
    if (this.#index.entryAt(slot) !== NONE) return false;
    this.#index.put(slot, hash, this.size);
    this.#keys.push(key);
    this.#recipients.push(recipient);
    this.#times.push(span.time);
    this.#arrivals.push(span.arrival);
    return true;
  }

  #slotOf(hash: number, key: string, recipient: string): number {
    for (let slot = this.#index.first(hash);; slot = this.#index.next(slot, hash)) {
      const entry = this.#index.entryAt(slot);
      if (entry === NONE) return slot;
      if (this.#keys[entry] === key && this.#recipients[entry] === recipient) return slot;
    }
  }
}

/** Who has had which message: at least the newest `remembered`, and at most twice that. */
export class Deliveries {
  #newer = new Pairs();
  #older = new Pairs();

  constructor(private readonly remembered: number = REMEMBERED_MESSAGES) {}

  /** Tells whether a delivery is new. The strings are kept, so they must be `detached`. */
  add(key: string, recipient: string, span = ANY_TIME): boolean {
    if (this.#newer.size >= this.remembered) {
      [this.#older, this.#newer] = [this.#newer, new Pairs()];
    }
    const hash = hashOf(key, recipient);
    return !this.#older.has(hash, key, recipient) && this.#newer.add(hash, key, recipient, span);
  }

  /** `add` for a server's log. Some devices give every mail one id, so hours apart it is another mail. */
  addLogged(id: string, recipient: string, span: Span): boolean {
    if (this.add(id, recipient, span)) return true;
    const hash = hashOf(id, recipient);
    const first = this.#newer.spanOf(hash, id, recipient) ??
      this.#older.spanOf(hash, id, recipient);
    const isCopy = first !== undefined && span.time <= first.arrival + COPY_SECONDS &&
      span.arrival >= first.time - COPY_SECONDS;
    return !isCopy && this.add(`${id}\n${Math.floor(span.time / COPY_SECONDS)}`, recipient);
  }
}

function hashOf(key: string, recipient: string): number {
  return hashInt(mixText(mixText(SEED, key), recipient));
}
