import type { CascadeTracker } from "../../../../lib/cascades/cascade_tracker.ts";
import { TagMatcher } from "../../../../lib/tags/about.ts";
import { outbreakId } from "../../alert_rules/ids.ts";
import type { OutbreakRule } from "../../alert_rules/outbreak_rules.ts";
import type { Alert } from "../../contract/alert.ts";
import type { EventLog } from "../../log/event_log.ts";
import type { Watch } from "../../watches/watch.ts";
import type { AlertBook } from "../alert_book.ts";
import { outbreakEvidence } from "./outbreak_evidence.ts";
import { Suspects } from "./suspects.ts";
import { TagCascades } from "./tag_cascades.ts";

export interface SearchParts {
  readonly rules: readonly OutbreakRule[];
  /** How many alerts a rule may raise. */
  readonly limit: number;
  readonly topic: string;
  readonly book: AlertBook;
}

interface Check {
  readonly rule: OutbreakRule;
  readonly place: number;
  readonly ignored: TagMatcher;
  /** The tags that have met it. */
  readonly met: Set<number>;
}

const CASCADES = { most: 1, bytesOf: ({ bytes }: TagCascades) => bytes };

/** Applies a watch's outbreak rules to one log, for as long as that log only gains events. */
export class OutbreakSearch {
  /** The ids of all alerts that the events read so far call for. */
  readonly due: Set<string> = new Set();
  readonly #log: EventLog;
  readonly #erasures: number;
  readonly #since: number;
  readonly #checks: Check[];
  readonly #fewest: number;
  readonly #suspects: Suspects;
  readonly #cacheKey = crypto.randomUUID();

  constructor(private readonly watch: Watch, private readonly parts: SearchParts) {
    const log = this.#log = watch.trees.log;
    this.#erasures = log.erasures;
    // Before the horizon there is only what some watch needed, which would make false cascades.
    this.#since = Math.max(watch.rules.since, log.horizon);
    this.#checks = parts.rules.map((rule, place) => (
      { rule, place, ignored: new TagMatcher(rule.ignore ?? []), met: new Set() }
    ));
    this.#fewest = Math.min(...parts.rules.map((rule) => rule.forwarders));
    this.#suspects = new Suspects(log, this.#fewest);
  }

  /** Whether an erasure has made it wrong. */
  get isVoid(): boolean {
    return this.#log.erasures !== this.#erasures;
  }

  /** Whether it can read on. */
  get fits(): boolean {
    return this.#log === this.watch.trees.log && !this.isVoid;
  }

  /** Reads the new events. It yields often, and then any alert that is due and not yet stored. */
  *readOn(): Generator<Alert | void> {
    const suspects = yield* this.#suspects.readOn();
    if (suspects.size === 0) return;
    const rules = { ...this.watch.rules, since: this.#since, forwarders: this.#fewest };
    const make = () => new TagCascades(this.#log, rules);
    const cascades = this.watch.cache.get(CASCADES, this.#cacheKey, make);
    for (const tag of suspects) {
      const open = this.#checks.filter((check) => this.#mayMeet(tag, check));
      const cascade = open.length > 0 ? yield* cascades.upTo(tag, this.#suspects.seen) : undefined;
      const met = cascade ? newlyMet(open, cascade) : [];
      for (const check of met) yield this.#unstored(tag, cascade!, check);
      if (met.length === open.length) {
        this.#suspects.dismiss(tag);
        cascades.drop(tag);
      }
      yield;
    }
  }

  #mayMeet(tag: number, { rule, met, ignored }: Check): boolean {
    if (met.size > this.parts.limit || met.has(tag)) return false;
    return rule.ignore === undefined || !ignored.matches(this.#log.tags.nameOf(tag));
  }

  #unstored(tag: number, cascade: CascadeTracker, { rule, place, met }: Check): Alert | undefined {
    const [log, { limit, topic, book }] = [this.#log, this.parts];
    const name = log.tags.nameOf(tag);
    const isBeyond = met.add(tag).size > limit;
    const id = outbreakId(topic, place, isBeyond ? undefined : name);
    this.due.add(id);
    if (book.stands(id)) return undefined;
    return {
      ...{ id, watch: this.watch.id, rule: "forwarders" as const },
      ...outbreakEvidence({ log, tag: name, cascade }, rule),
      ...isBeyond && { rule: "limit" as const, count: limit },
      raised: Date.now() / 1000,
    };
  }
}

function newlyMet(checks: readonly Check[], { passings }: CascadeTracker): Check[] {
  const from = passings.takeChanges();
  return checks.filter(({ rule }) => passings.hasNewBurst(rule.forwarders, rule.within, from));
}
