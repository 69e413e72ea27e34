import { TagMatcher } from "../../../lib/tags/about.ts";
import type { EventLog } from "./event_log.ts";
import { Timeline } from "./timeline.ts";

/** The events of a log that are about a topic. It follows the log only when it is told to. */
export class TopicTimeline extends Timeline {
  readonly #topic: TagMatcher;
  #seen = 0;
  #erasures = 0;

  constructor(private readonly log: EventLog, about: readonly string[]) {
    super(log.edges);
    this.#topic = new TagMatcher(about);
  }

  /** Whether an event of the log belongs here, whether or not it has been taken in yet. */
  admits(serial: number): boolean {
    return this.#topic.matchesAny(this.log.tags.at(serial) ?? []);
  }

  /** Takes in what the log has gained, and drops what it has lost. */
  catchUp(): this {
    const { log, order } = this;
    if (this.#erasures !== log.erasures) {
      const held = order.view().filter((serial) => log.holds(serial));
      order.items.set(held);
      order.length = held.length;
      this.#erasures = log.erasures;
    }
    const { size } = this;
    for (const serial of log.tags.serialsAbout(this.#topic, this.#seen)) order.push(serial);
    this.#seen = log.edges.length;
    this.mergeFrom(size);
    return this;
  }
}

/** The events that a rule `about` allows now: all of them, if it is empty. */
export function timelineOf(log: EventLog, about: readonly string[]): Timeline {
  return about.length === 0 ? log : new TopicTimeline(log, about).catchUp();
}
