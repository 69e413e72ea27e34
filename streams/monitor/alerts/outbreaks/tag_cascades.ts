import { CascadeTracker } from "../../../../lib/cascades/cascade_tracker.ts";
import type { CascadeRules } from "../../../../lib/cascades/options.ts";
import { TagMatcher } from "../../../../lib/tags/about.ts";
import type { EventLog } from "../../log/event_log.ts";
import { CHUNK } from "../../resources/pacing.ts";
import { HOLDER_BYTES } from "../../watches/cascade_trees.ts";

// Looking through so many events again costs less than keeping their cascade on the heap.
const FEW_EVENTS = 32;
// In holders: what a cascade weighs beside its own, and what the recent ones may always weigh.
const OVERHEAD = 3;
const LEAST_ROOM = 100_000;
// The tags of one message spread together, so several as large as the largest must fit.
const LARGE_ONES = 4;

interface Followed {
  readonly tracker: CascadeTracker;
  /** The newest arrival that it has, and the first serial that it has not been offered. */
  arrival: number;
  seen: number;
}

/**
 * The cascades of a log's tags. Those that were asked for lately are fed on. Any other, and one
 * that gets a late event, is worked out again from that tag's events alone.
 */
export class TagCascades {
  readonly #about: TagMatcher | undefined;
  #recent = new Map<number, Followed>();
  #older = new Map<number, Followed>();
  #weights = { recent: 0, older: 0, largest: 0 };

  constructor(
    private readonly log: EventLog,
    private readonly rules: CascadeRules & { forwarders: number },
  ) {
    if (rules.about.length > 0) this.#about = new TagMatcher(rules.about);
  }

  get bytes(): number {
    return HOLDER_BYTES * (this.#weights.recent + this.#weights.older);
  }

  /** A tag's cascade over the serials below `end`, or nothing if it plainly has too few forwarders. */
  *upTo(tag: number, end: number): Generator<void, CascadeTracker | undefined> {
    const { edges } = this.log;
    let followed = this.#take(tag) ?? unfed();
    let serials = this.#serialsOf(tag, followed.seen, end);
    if (edges.arrival[serials[0]] < followed.arrival) {
      [followed, serials] = [unfed(), this.#serialsOf(tag, 0, end)];
    }
    const isSmall = followed.seen === 0 && serials.length <= FEW_EVENTS;
    if (isSmall && this.#mostForwarders(serials) < this.rules.forwarders) return undefined;
    for (const [i, e] of serials.entries()) {
      followed.arrival = edges.arrival[e];
      followed.tracker.push(edges.from[e], edges.to[e], edges.time[e], followed.arrival, e);
      if (i % CHUNK === CHUNK - 1) yield;
    }
    followed.seen = end;
    this.#keep(tag, followed);
    return followed.tracker;
  }

  drop(tag: number): void {
    this.#take(tag);
  }

  // Each forwarder is a recipient, and sent someone's first edge.
  #mostForwarders(serials: readonly number[]): number {
    const { from, to, arrival } = this.log.edges;
    const recipients = serials.map((e) => to[e]);
    const isFirstEdge = (e: number) => arrival[serials[recipients.indexOf(to[e])]] === arrival[e];
    return serials.filter((e) => recipients.includes(from[e]) && isFirstEdge(e)).length;
  }

  #serialsOf(tag: number, first: number, end: number): number[] {
    const { log: { tags, edges: { from, to, time, arrival } }, rules: { since, until } } = this;
    const serials = [];
    for (const e of tags.serialsOf(tag, first)) {
      if (e >= end || time[e] < since || arrival[e] > until || from[e] === to[e]) continue;
      if (this.#about?.matchesAny(tags.at(e)!) ?? true) serials.push(e);
    }
    return serials.reverse().sort((a, b) => arrival[a] - arrival[b]);
  }

  #take(tag: number): Followed | undefined {
    const followed = this.#recent.get(tag) ?? this.#older.get(tag);
    if (this.#recent.delete(tag)) this.#weights.recent -= weightOf(followed!);
    if (this.#older.delete(tag)) this.#weights.older -= weightOf(followed!);
    return followed;
  }

  #keep(tag: number, followed: Followed): void {
    const weights = this.#weights;
    this.#recent.set(tag, followed);
    weights.recent += weightOf(followed);
    weights.largest = Math.max(weights.largest, weightOf(followed));
    if (weights.recent <= Math.max(LEAST_ROOM, LARGE_ONES * weights.largest)) return;
    [this.#recent, this.#older] = [new Map(), this.#recent];
    this.#weights = { recent: 0, older: weights.recent, largest: 0 };
  }
}

function unfed(): Followed {
  return { tracker: new CascadeTracker(), arrival: -Infinity, seen: 0 };
}

function weightOf({ tracker }: Followed): number {
  return tracker.size + OVERHEAD;
}
