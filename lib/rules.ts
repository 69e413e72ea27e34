import { isVertex, show, showTime, type Vertex } from "./edge.ts";
import { refuseMisspelt } from "./option_names.ts";
import { mapRules, RULE_NAMES } from "./rule_table.ts";
import type { PathOptions, Rule, RuleKind, Source, TimeWindow } from "./rule_table.ts";
import { type About, checkAbout } from "./tags/about.ts";

export type { PathOptions, Source, TimeWindow };

/** A source and its options, checked and with defaults filled in. What is unbounded is infinite. */
export interface Rules<V extends Vertex = Vertex>
  extends Required<Omit<PathOptions, "blocked" | "about">> {
  /** Empty if there is no topic. */
  readonly about: readonly string[];
  readonly sources: readonly V[];
  readonly blocked: readonly V[];
}

/** The two rules that not every query can obey. */
export type Limit = "maxWait" | "maxHops";

const OBEYING = {
  maxWait: "the path queries, temporalReach and the operators",
  maxHops: "foremost and shortest paths, reach, origins, foremostArrivals and hopDistances",
};

const CHECKS: Record<RuleKind, (value: unknown, rule: Rule) => unknown> = {
  time(value, rule) {
    if (typeof value === "number" && !Number.isNaN(value)) return value;
    throw new TypeError(mustBe(rule, "a number", showTime(value)));
  },
  duration(value, rule) {
    if (typeof value === "number" && value >= 0) return value;
    throw new RangeError(
      mustBe(rule, "a number in the edges' unit of time, 0 or more", show(value)),
    );
  },
  count(value, rule) {
    if (value === Infinity || (Number.isInteger(value) && Number(value) >= 1)) return value;
    throw new RangeError(mustBe(rule, "a whole number, 1 or more", show(value)));
  },
  switch(value, rule) {
    if (value === null || typeof value === "boolean") return value ?? false;
    throw new TypeError(mustBe(rule, "true or false", show(value)));
  },
  names: (value, { name }) => [...distinctNames(value ?? [], `${name} vertex`)],
  // Rules that were resolved before may come again. A user's own empty list is a mistake.
  texts: (value, { name, unset }) =>
    value === null || value === unset ? unset : checkAbout(value as About, name),
};

/** Checks a query and fills in its defaults. */
export function resolveRules(source: Source, options?: PathOptions): Rules<string> {
  const rules = resolveOptions(options);
  const sources = distinctNames(source, "source");
  if (sources.size === 0) throw new RangeError("Cannot search: name at least one source");
  for (const name of rules.blocked) {
    if (sources.has(name)) throw new RangeError(`Cannot block ${show(name)}: it is a source`);
  }
  return { sources: [...sources], ...rules };
}

/** `resolveRules` for a query without a source. */
export function resolveOptions(options: PathOptions = {}): Omit<Rules<string>, "sources"> {
  refuseMisspelt(options, RULE_NAMES, "Cannot search");
  const rules = mapRules((rule) => {
    const value = options[rule.name];
    return value === undefined ? rule.unset : CHECKS[rule.kind](value, rule);
  }) as Omit<Rules<string>, "sources">;
  const { since, until } = rules;
  if (since <= until) return rules;
  throw new RangeError(`Cannot search: "since" (${since}) must not be after "until" (${until})`);
}

/** Throws if `query` is given a limit that it cannot obey. */
export function refuseLimits(
  options: PathOptions | undefined,
  { query, limits }: { query: string; limits: readonly Limit[] },
): void {
  for (const limit of limits) {
    if ((options?.[limit] ?? Infinity) === Infinity) continue;
    throw new TypeError(
      `Cannot search: ${query} cannot obey "${limit}", which is for ${OBEYING[limit]}`,
    );
  }
}

/** Checks a window and fills in its open ends. */
export function resolveWindow(window: TimeWindow = {}): Required<TimeWindow> {
  refuseMisspelt(window, ["since", "until"], "Cannot search");
  const { since, until } = resolveOptions({ since: window.since, until: window.until });
  return { since, until };
}

/** The same rules, about the indices that `indexOf` gives. */
export function numberRules(
  rules: Rules<string>,
  indexOf: (name: string) => number,
): Rules<number> {
  const indices = (names: readonly string[]) => names.map(indexOf).filter((index) => index >= 0);
  return { ...rules, sources: indices(rules.sources), blocked: indices(rules.blocked) };
}

function distinctNames(vertices: unknown, role: string): Set<string> {
  const list: readonly unknown[] = Array.isArray(vertices) ? vertices : [vertices];
  for (const vertex of list) {
    if (isVertex(vertex)) continue;
    throw new TypeError(`Cannot search: a ${role} must be a name or a number, got ${show(vertex)}`);
  }
  return new Set(list.map(String));
}

function mustBe({ name }: Rule, needed: string, got: string): string {
  return `Cannot search: "${name}" must be ${needed}, got ${got}`;
}
