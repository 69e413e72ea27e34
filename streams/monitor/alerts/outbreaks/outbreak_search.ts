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
    this.#suspects = new Suspects(log, Math.min(...parts.rules.map((rule) => rule.forwarders)));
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
    const { watch: { cache, rules }, parts: { limit } } = this;
    const make = () => new TagCascades(this.#log, { ...rules, since: this.#since });
    const cascades = cache.get(CASCADES, this.#cacheKey, make);
    for (const tag of suspects) {
      const name = this.#log.tags.nameOf(tag);
      const open = this.#checks
        .filter(({ met, ignored }) => met.size <= limit && !met.has(tag) && !ignored.matches(name));
      const cascade = open.length > 0 && (yield* cascades.upTo(tag, this.#suspects.seen));
      const met = cascade ? newlyMet(open, cascade) : [];
      for (const check of met) {
        check.met.add(tag);
        const isBeyond = check.met.size > limit;
        const id = outbreakId(this.parts.topic, check.place, isBeyond ? undefined : name);
        this.due.add(id);
        if (!cascade || this.parts.book.stands(id)) continue;
        yield {
          ...{ id, watch: this.watch.id, rule: "forwarders" as const },
          ...outbreakEvidence({ log: this.#log, tag: name, cascade }, check.rule),
          ...isBeyond && { rule: "limit" as const, count: limit },
          raised: Date.now() / 1000,
        };
      }
      if (met.length === open.length) {
        this.#suspects.dismiss(tag);
        cascades.drop(tag);
      }
      yield;
    }
  }
}

function newlyMet(checks: readonly Check[], { passings }: CascadeTracker): Check[] {
  const from = passings.takeChanges();
  return checks.filter(({ rule }) => passings.hasNewBurst(rule.forwarders, rule.within, from));
}
