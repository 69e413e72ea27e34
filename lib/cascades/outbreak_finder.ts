import { CascadeTracker } from "./cascade_tracker.ts";

// A tag that is sent too seldom for an outbreak keeps up to this many messages, and no cascade.
const MOST_WAITING = 64;

/** When a tag is an outbreak, and after how long a silence it is forgotten. */
export interface OutbreakRule {
  readonly forwarders: number;
  readonly within: number;
  readonly forgetAfter: number;
}

/** What a finder must know of its caller's tags `T`, vertices `V`, edges `E` and messages `M`. */
export interface OutbreakSource<T, V, E, M> {
  /** Pushes a message's edges into a cascade. */
  feed(cascade: CascadeTracker<V, E>, message: M): void;
  /** It is asked once for each tag, and again if that has been forgotten. */
  isIgnored(tag: T): boolean;
}

interface Timed {
  readonly time: number;
  readonly arrival: number;
}

interface Followed<T, V, E, M> {
  readonly tag: T;
  lastArrival: number;
  /** It has `waiting` at first and then `cascade`. One that is ignored or was found has neither. */
  waiting: M[] | undefined;
  cascade: CascadeTracker<V, E> | undefined;
  isTouched: boolean;
}

/** Follows every tag's cascade at once. Messages come in order of arrival, and without self-loops. */
export class OutbreakFinder<T, V, E, M extends Timed> {
  // The tags that have come since the last sweep, and those of the period before.
  #followed = new Map<T, Followed<T, V, E, M>>();
  #older = new Map<T, Followed<T, V, E, M>>();
  readonly #touched: Followed<T, V, E, M>[] = [];
  #nextSweep = -Infinity;

  constructor(
    private readonly rule: OutbreakRule,
    private readonly source: OutbreakSource<T, V, E, M>,
  ) {}

  /** How many tags it remembers. */
  get size(): number {
    return this.#followed.size + this.#older.size;
  }

  push(tag: T, message: M): void {
    const { arrival } = message;
    if (arrival > this.#nextSweep) this.#sweep(arrival);
    const known = this.#followed.get(tag) ?? this.#renew(tag);
    if (known === undefined || this.#isForgotten(known, arrival)) return this.#begin(tag, message);
    known.lastArrival = arrival;
    if (known.waiting !== undefined) this.#wait(known, message);
    else if (known.cascade !== undefined) this.source.feed(known.cascade, message);
    if (known.cascade === undefined || known.isTouched) return;
    known.isTouched = true;
    this.#touched.push(known);
  }

  /** Ends an instant, and tells of each tag that it made an outbreak. Its cascade is fed no more. */
  close(onOutbreak: (tag: T, cascade: CascadeTracker<V, E>) => void): void {
    const { forwarders, within } = this.rule;
    for (let followed; (followed = this.#touched.pop()) !== undefined;) {
      const { tag, cascade } = followed;
      followed.isTouched = false;
      if (!cascade?.passings.hasNewBurst(forwarders, within)) continue;
      followed.cascade = undefined;
      onOutbreak(tag, cascade);
    }
  }

  #begin(tag: T, message: M): void {
    this.#followed.set(tag, {
      tag,
      lastArrival: message.arrival,
      waiting: this.source.isIgnored(tag) ? undefined : [message],
      cascade: undefined,
      isTouched: false,
    });
  }

  // When the last message of a burst comes, the others have arrived at most `within` before it left.
  // Most tags are never sent that often.
  #wait(followed: Followed<T, V, E, M>, message: M): void {
    const { forwarders, within } = this.rule;
    const waiting = followed.waiting!;
    const count = waiting.push(message);
    const mayBurst = count >= forwarders &&
      message.time <= waiting[count - forwarders].arrival + within;
    if (count <= MOST_WAITING && !mayBurst) return;
    followed.waiting = undefined;
    followed.cascade = new CascadeTracker();
    for (const message of waiting) this.source.feed(followed.cascade, message);
  }

  #isForgotten({ lastArrival }: Followed<T, V, E, M>, now: number): boolean {
    return now > lastArrival + this.rule.forgetAfter;
  }

  #renew(tag: T): Followed<T, V, E, M> | undefined {
    const followed = this.#older.get(tag);
    if (followed !== undefined) this.#followed.set(tag, followed);
    return followed;
  }

  // Whatever has not come for a whole period is dropped at once.
  #sweep(now: number): void {
    this.#nextSweep = now + this.rule.forgetAfter;
    this.#older = this.#followed;
    this.#followed = new Map();
  }
}
