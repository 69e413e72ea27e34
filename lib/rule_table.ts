import type { Vertex } from "./edge.ts";

/** One vertex, or several that act as one. */
export type Source = Vertex | readonly Vertex[];

/** A span of time. Both ends count, and each is unbounded by default. */
export interface TimeWindow {
  /** Use only edges that leave at or after this time. */
  readonly since?: number;
  /** Use only edges that arrive at or before this time. */
  readonly until?: number;
}

/** The rules that a path must follow. */
export interface PathOptions extends TimeWindow {
  /** An edge must leave later than its sender was reached. By default equal times chain. */
  readonly strict?: boolean;
  /** An edge also leads from its recipient to its sender. */
  readonly undirected?: boolean;
  /** Vertices that receive and never pass on. */
  readonly blocked?: Source;
  /**
   * A vertex passes on at most this long after a message of the chain reached it. A source may send
   * at any time. A chain may visit a vertex again, which restarts its wait.
   */
  readonly maxWait?: number;
  /**
   * Only chains of at most this many edges. It is for foremost and shortest paths, reach, origins,
   * `foremostArrivals` and `hopDistances`; the other queries refuse it.
   */
  readonly maxHops?: number;
  /**
   * Use only edges with a tag that matches: a pattern for whole tags such as `file:*.xlsx`, a text
   * that a tag's value holds, or a list of which any will do. Case never matters.
   */
  readonly about?: string | readonly string[];
}

export type RuleName = keyof PathOptions;

/** What a rule's value is. Whatever reads or writes rules knows the kinds, and not the rules. */
export type RuleKind = "time" | "duration" | "count" | "switch" | "names" | "texts";

/** A row of the table. In its words, `{}` is the value, and `otherwise` is said if it has none. */
export interface Rule {
  readonly name: RuleName;
  readonly kind: RuleKind;
  /** The value that limits nothing. */
  readonly unset: number | false | readonly [];
  /** A watch does not keep it: it is asked when the watch is read. */
  readonly isPerRead?: true;
  readonly cli: readonly [flag: string, help: string];
  readonly page: RuleWording & { readonly label: string; readonly hint?: string };
  readonly report: RuleWording;
}

type RuleWording = { readonly says: string; readonly otherwise?: string };

const TABLE: Record<RuleName, Omit<Rule, "name">> = {
  about: {
    kind: "texts",
    unset: [],
    cli: ["--about", "only messages with this subject, file, link or tag; repeatable"],
    page: { label: "About", hint: "a subject, a file's name, a link or a tag", says: "about {}" },
    report: { says: "Only messages about {} count." },
  },
  since: {
    kind: "time",
    unset: -Infinity,
    cli: ["--since", "only edges that leave at or after this date or number"],
    page: { label: "Since", says: "Since {}", otherwise: "From the first event" },
    report: { says: "were sent at or after {}" },
  },
  until: {
    kind: "time",
    unset: Infinity,
    cli: ["--until", "only edges that arrive at or before it; a bare date is its 00:00"],
    page: { label: "Until", says: "until {}" },
    report: { says: "had arrived by {}" },
  },
  maxWait: {
    kind: "duration",
    unset: Infinity,
    cli: ["--max-wait", "pass on at most this long after hearing, such as 1h"],
    page: { label: "Passed on within", hint: "such as 1h or 2d", says: "passed on within {}" },
    report: {
      says: "Whoever hears it passes it on within {}, or not at all.",
      otherwise: "Whoever hears it may pass it on after any wait.",
    },
  },
  maxHops: {
    kind: "count",
    unset: Infinity,
    isPerRead: true,
    cli: ["--max-hops", "only chains of at most this many messages"],
    page: { label: "Most hops", hint: "any", says: "at most {}" },
    report: { says: "A chain has at most {}." },
  },
  blocked: {
    kind: "names",
    unset: [],
    cli: ["--block", "who receives and never passes on; repeatable"],
    page: { label: "Blocked", hint: "they receive, and never pass on", says: "{} blocked" },
    report: { says: "{} may hear it, but not pass it on." },
  },
  strict: {
    kind: "switch",
    unset: false,
    cli: ["--strict", "pass on only later than received; by default equal times chain"],
    page: {
      label: "Strict",
      hint: "nothing is passed on in the instant it arrives",
      says: "strict",
    },
    report: { says: "Nobody passes it on at the very instant of hearing it." },
  },
  undirected: {
    kind: "switch",
    unset: false,
    cli: ["--undirected", "use each edge in both directions"],
    page: { label: "Undirected", hint: "news goes both ways, as in a call", says: "undirected" },
    report: { says: "Each message counts in both directions." },
  },
};

export const RULE_NAMES = Object.keys(TABLE) as readonly RuleName[];
export const RULES: readonly Rule[] = RULE_NAMES.map((name) => ({ name, ...TABLE[name] }));
export const WATCH_RULES: readonly Rule[] = RULES.filter(({ isPerRead }) => !isPerRead);

/** An object with a value for each rule. */
export function mapRules<Value>(valueOf: (rule: Rule) => Value): Record<RuleName, Value> {
  const values = {} as Record<RuleName, Value>;
  for (const rule of RULES) values[rule.name] = valueOf(rule);
  return values;
}

/** The rules to which the options give a value that makes a difference. */
export function rulesInForce(options: PathOptions): Rule[] {
  return RULES.filter(({ name, unset }) => {
    const value = options[name] ?? unset;
    return Array.isArray(value) ? value.length > 0 : value !== unset;
  });
}
