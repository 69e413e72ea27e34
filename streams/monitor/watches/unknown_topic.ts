import { TagMatcher } from "../../../lib/tags/about.ts";
import { NearestNames } from "../../values/nearest_names.ts";
import { askedKindOf } from "../../values/tags/choice.ts";
import { kindsAbout } from "../../values/tags/typed_about.ts";
import type { UnknownName } from "../contract/answers.ts";
import type { EventLog } from "../log/event_log.ts";

const TAGS_PER_STEP = 256;

/** Tells whether one text of a rule `about` matches no held event, and what may have been meant. */
export class UnknownTopic {
  readonly #topic: TagMatcher;
  readonly #nearest: NearestNames;
  readonly #erasures: number;
  #isKnown = false;
  #seenSerials = 0;
  #comparedTags = 0;

  constructor(private readonly log: EventLog, private readonly text: string) {
    this.#topic = new TagMatcher([text]);
    this.#nearest = new NearestNames(text);
    this.#erasures = log.erasures;
  }

  /** Whether what it has found still holds: a log that loses events needs a fresh look. */
  fits(log: EventLog): boolean {
    return log === this.log && log.erasures === this.#erasures;
  }

  /** Its entry in an answer's `unknown`, if it needs one. */
  get entries(): UnknownName[] {
    if (this.#matchesSome()) return [];
    return [{ vertex: this.text, role: "about", nearest: this.#nearest.names }];
  }

  /** Compares it with the tags that the log has gained since the last time. */
  *compare(): Generator<void> {
    if (this.#matchesSome()) return;
    const { tags } = this.log;
    // A digest or a thread's id is near only to another of its kind.
    const kinds = kindsAbout([this.text, "any plain text"]);
    while (this.#comparedTags < tags.size) {
      const tag = this.#comparedTags++;
      const name = tags.nameOf(tag);
      if (kinds.includes(askedKindOf(name)) && tags.isHeld(tag)) this.#nearest.offer(name);
      if (tag % TAGS_PER_STEP === TAGS_PER_STEP - 1) yield;
    }
  }

  #matchesSome(): boolean {
    const { tags, edges } = this.log;
    this.#isKnown ||= this.#seenSerials === 0
      ? tags.matching(this.#topic).some((tag) => tags.isHeld(tag))
      : tags.serialsAbout(this.#topic, this.#seenSerials).length > 0;
    this.#seenSerials = edges.length;
    return this.#isKnown;
  }
}
