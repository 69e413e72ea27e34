import type { Aliases } from "../../values/aliases.ts";
import type { AlertRule } from "../contract/store.ts";
import type { Alert } from "../contract/alert.ts";
import { isOutbreakRule, type OutbreakRule } from "./outbreak_rules.ts";
import { PatternSet } from "./patterns.ts";

/** Why an alert is due. */
export type Reason = Pick<Alert, "rule" | "pattern" | "count" | "maxHops">;

type VertexRule = Exclude<AlertRule, Pick<OutbreakRule, "forwarders">>;

interface Check {
  readonly maxHops: number;
  /** Gets all names of each vertex once, when it first comes within `maxHops`. */
  reasonFor(names: readonly string[]): Reason | undefined;
}

/** Applies alert rules to the occurrences of a BFS tree, in any order and however often they come. */
export class RuleMatcher {
  readonly #checks: Check[];
  readonly #aliases: Aliases | undefined;

  /** A rule that has been met `limit` times gives one last reason, which says so. */
  constructor(
    rules: readonly AlertRule[],
    { aliases, limit = Infinity }: { aliases?: Aliases; limit?: number },
  ) {
    this.#aliases = aliases;
    this.#checks = rules.filter(isAboutVertices).map((rule) => ({
      maxHops: rule.maxHops ?? Number.MAX_SAFE_INTEGER,
      reasonFor: limited(testOf(rule), limit),
    }));
  }

  /** The rules that a vertex meets in `hops`, and did not in the `fewest` hops that it had before. */
  reasonsFor(name: string, hops: number, fewest: number): Reason[] {
    const names = this.#aliases?.namesOf(name) ?? [name];
    const reasons = [];
    for (const { maxHops, reasonFor } of this.#checks) {
      const reason = hops <= maxHops && fewest > maxHops ? reasonFor(names) : undefined;
      if (reason !== undefined) reasons.push(reason);
    }
    return reasons;
  }
}

function isAboutVertices(rule: AlertRule): rule is VertexRule {
  return !isOutbreakRule(rule);
}

function testOf(rule: VertexRule): Check["reasonFor"] {
  const held = rule.maxHops === undefined ? {} : { maxHops: rule.maxHops };
  if ("count" in rule) {
    const { count } = rule;
    let reached = 0;
    return () => ++reached === count ? { rule: "count", count, ...held } : undefined;
  }
  if ("outside" in rule) {
    const inside = new PatternSet(rule.outside);
    return (names) =>
      firstMatch(inside, names) === undefined ? { rule: "outside", ...held } : undefined;
  }
  const wanted = new PatternSet(rule.reaches);
  return (names) => {
    const pattern = firstMatch(wanted, names);
    return pattern === undefined ? undefined : { rule: "reaches", pattern, ...held };
  };
}

function firstMatch(patterns: PatternSet, names: readonly string[]): string | undefined {
  let pattern: string | undefined;
  for (const name of names) pattern ??= patterns.match(name);
  return pattern;
}

function limited(test: Check["reasonFor"], limit: number): Check["reasonFor"] {
  let met = 0;
  return (names) => {
    const reason = met > limit ? undefined : test(names);
    if (reason === undefined || ++met <= limit) return reason;
    return { rule: "limit", count: limit };
  };
}
