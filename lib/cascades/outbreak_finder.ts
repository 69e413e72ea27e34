import { CascadeTracker } from "./cascade_tracker.ts";

// A tag that has too few senders for an outbreak keeps up to this many edges, and no cascade.
const MOST_WAITING = 64;

/** When a tag is an outbreak, and after how long a silence it is forgotten. */
export interface OutbreakRule {
  readonly forwarders: number;
  readonly within: number;
  readonly forgetAfter: number;
}

/** What a finder must know of its caller's tags `T`, vertices `V` and edges `E`. */
export interface OutbreakSource<T, V, E> {
  /** Pushes an edge into a cascade. */
  feed(cascade: CascadeTracker<V, E>, edge: E): void;
  /** It is asked once for each tag, and again if that has been forgotten. */
  isIgnored(tag: T): boolean;
}

interface Followed<T, V, E> {
  readonly tag: T;
  lastArrival: number;
  lastSender: V;
  changesOfSender: number;
  /** It has `waiting` at first and then `cascade`. One that is ignored or was found has neither. */
  waiting: E[] | undefined;
  cascade: CascadeTracker<V, E> | undefined;
  isTouched: boolean;
}

/** Follows every tag's cascade at once. Edges come in order of arrival, and without self-loops. */
export class OutbreakFinder<T, V = number, E = number> {
  readonly #followed = new Map<T, Followed<T, V, E>>();
  readonly #touched: Followed<T, V, E>[] = [];
  #nextSweep = -Infinity;

  constructor(
    private readonly rule: OutbreakRule,
    private readonly source: OutbreakSource<T, V, E>,
  ) {}

  /** How many tags it remembers. */
  get size(): number {
    return this.#followed.size;
  }

  push(tag: T, edge: E, sender: V, arrival: number): void {
    if (arrival > this.#nextSweep) this.#sweep(arrival);
    const known = this.#followed.get(tag);
    if (known === undefined || this.#isForgotten(known, arrival)) {
      return this.#begin(tag, edge, sender, arrival);
    }
    known.lastArrival = arrival;
    if (known.waiting !== undefined) this.#wait(known, edge, sender);
    else if (known.cascade !== undefined) this.source.feed(known.cascade, edge);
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

  /** Drops what is known of a tag, so that its edges can be pushed again from the first. */
  forget(tag: T): void {
    const followed = this.#followed.get(tag);
    if (followed !== undefined) followed.cascade = undefined;
    this.#followed.delete(tag);
  }

  #begin(tag: T, edge: E, sender: V, arrival: number): void {
    this.#followed.set(tag, {
      tag,
      lastArrival: arrival,
      lastSender: sender,
      changesOfSender: 0,
      waiting: this.source.isIgnored(tag) ? undefined : [edge],
      cascade: undefined,
      isTouched: false,
    });
  }

  // An outbreak needs an origin beside its forwarders, and most tags never have so many senders.
  #wait(followed: Followed<T, V, E>, edge: E, sender: V): void {
    const waiting = followed.waiting!;
    if (sender !== followed.lastSender) followed.changesOfSender++;
    followed.lastSender = sender;
    const count = waiting.push(edge);
    if (count <= MOST_WAITING && followed.changesOfSender < this.rule.forwarders) return;
    followed.waiting = undefined;
    followed.cascade = new CascadeTracker();
    for (const edge of waiting) this.source.feed(followed.cascade, edge);
  }

  #isForgotten({ lastArrival }: Followed<T, V, E>, now: number): boolean {
    return now > lastArrival + this.rule.forgetAfter;
  }

  // A tag outlives at most one sweep for each of its edges, so sweeping costs O(1) an edge.
  #sweep(now: number): void {
    this.#nextSweep = now + this.rule.forgetAfter;
    for (const followed of this.#followed.values()) {
      if (this.#isForgotten(followed, now)) this.#followed.delete(followed.tag);
    }
  }
}
