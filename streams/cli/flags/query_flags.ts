import { CASCADE_RULES } from "../../../lib/cascades/options.ts";
import type { Sighting } from "../../../lib/batch/origins/targets.ts";
import { mapRules, type Rule, type RuleKind, RULES } from "../../../lib/rule_table.ts";
import type { Limit, Rules } from "../../../lib/rules.ts";
import { type Command, Option } from "../../deps/commander.ts";
import { Aliases } from "../../values/aliases.ts";
import { normalizeIdentity } from "../../values/identity.ts";
import { parseDuration, parseTime } from "../../values/time.ts";
import { quoted } from "../../values/escape.ts";
import { checkUsage, UsageError } from "../usage_error.ts";
import { repeated } from "./command_parts.ts";
import { type InputFlags, readOptionsFrom } from "./input_flags.ts";
import { type TopicFlags, topicsFrom } from "./topic_flags.ts";

/** What `addQueryFlags` parses, as typed. Each rule has a flag too, which `typedFor` finds. */
export interface QueryFlags extends TopicFlags {
  readonly source?: readonly string[];
  readonly target?: readonly string[];
  readonly seen?: readonly string[];
  readonly since?: string;
  readonly until?: string;
  readonly maxHops?: string;
}

/** Which query flags a command has, and what they mean there. */
export interface QueryShape {
  /** The flag that it cannot do without. If there is none, the rules need `--source`. */
  readonly requires?: "source" | "target";
  /** The help of `--source`, if not the usual. */
  readonly source?: string;
  /** The help of `--target`. Without it there is no such flag. */
  readonly target?: string;
  /** Whether `--seen` names targets too, each with a time. */
  readonly takesSightings?: boolean;
  /** Whether a chain may end where it began. */
  readonly targetMayBeSource?: boolean;
  /** Whether it has only the rules that pick edges: `--about`, `--since` and `--until`. */
  readonly windowOnly?: boolean;
  /** Whether `--about` means something without `--source`, though the other rules do not. */
  readonly narrowsToTopic?: boolean;
  /** Whether it has the rules but no `--source`. */
  readonly sourceless?: boolean;
  /** The limits that it cannot obey. The help hides their flags, and using one is an error. */
  readonly refuses?: readonly Limit[];
}

/** The query flags, checked, with names and times read as the input's are. */
export interface QueryArguments {
  /** The distinct `--source` vertices. */
  readonly sources: readonly string[];
  /** The distinct vertices of `--target` and `--seen`. */
  readonly targets: readonly string[];
  /** The same, each with its time if it has one. */
  readonly sightings: readonly Sighting[];
  /** The id of `--message`. `settleTopic` makes rules of it. */
  readonly message?: string;
  /** The rules of a path. A window's open end is infinite. */
  readonly rules: Omit<Rules<string>, "sources">;
}

const ARGUMENTS: Record<RuleKind, string> = {
  time: " <time>",
  duration: " <duration>",
  count: " <count>",
  switch: "",
  names: " <vertex>",
  texts: " <text>",
};
const OBEYING = {
  maxWait:
    "foremost, fastest, shortest, origins, common-origins, gatekeepers, rank, report and watches",
  maxHops: "foremost, shortest, origins, common-origins, report and watch",
};

/** Adds the flags that say whose chains to follow, and by which rules. */
export function addQueryFlags(command: Command, shape: QueryShape = {}): Command {
  const isRequired = (flag: string) => shape.requires === flag && !shape.takesSightings;
  const vertices = (flag: string, help: string) =>
    new Option(`--${flag} <vertex>`, help + (isRequired(flag) ? " (required)" : ""))
      .argParser(repeated);
  const {
    source = "who said it first; repeat it for several that act as one",
    target,
    windowOnly,
    refuses = [],
  } = shape;
  command.optionsGroup("Query:");
  if (!windowOnly && !shape.sourceless) command.addOption(vertices("source", source));
  if (target !== undefined) command.addOption(vertices("target", target));
  if (shape.takesSightings) {
    command.option("--seen <vertex=time>", "someone who knew by this time; repeatable", repeated);
  }
  command.option(
    "--message <id>",
    "follow this mail's subject, thread and attachments from its sender and time",
  );
  for (const { name, kind, unset, cli: [flag, help] } of RULES) {
    if (windowOnly && !CASCADE_RULES.some((own) => own === name)) continue;
    const option = new Option(flag + ARGUMENTS[kind], help);
    if (Array.isArray(unset)) option.argParser(repeated);
    command.addOption(option.hideHelp(refuses.some((limit) => limit === name)));
  }
  return command;
}

/** Reads the query flags of a command with this shape. Throws a `UsageError` if they clash. */
export function queryFrom(flags: QueryFlags & InputFlags, shape: QueryShape = {}): QueryArguments {
  // Commander would check this before it looks for unknown flags, and so hide a mistyped one.
  const { message } = flags;
  if (message?.trim() === "") throw new UsageError("--message needs an id, got an empty one");
  const hasDefault = shape.requires === "source" && message !== undefined;
  if (shape.requires && !hasDefault && (flags[shape.requires] ?? flags.seen) === undefined) {
    const needed = shape.takesSightings ? "--target or --seen" : `--${shape.requires}`;
    throw new UsageError(`${needed} is required; name a vertex with it`);
  }
  const reading = readOptionsFrom(flags);
  const aliases = new Aliases(reading.aliases, reading.region);
  const nameOf = (text: string) => aliases.personOf(normalizeIdentity(text, reading.region));
  const names = (typed: readonly string[] | undefined, flag: string) => {
    const distinct = new Set(typed?.map(nameOf));
    if (distinct.has("")) throw new UsageError(`${flag} needs a name, got an empty one`);
    return [...distinct];
  };
  const readers: Record<RuleKind, (typed: string[], flag: string) => unknown> = {
    time: ([text], flag) => checkUsage(() => parseTime(text, reading), flag),
    duration: ([text], flag) => checkUsage(() => parseDuration(text), flag),
    count([text], flag) {
      if (/^[1-9]\d*$/.test(text)) return Number(text);
      throw new UsageError(`${flag} must be a whole number, 1 or more, got ${quoted(text)}`);
    },
    switch: () => true,
    names,
    texts: topicsFrom,
  };
  const rules = mapRules((rule) => {
    const [typed, [flag]] = [typedFor(rule, flags), rule.cli];
    if (typed.length === 0) return rule.unset;
    const refused = shape.refuses?.find((limit) => limit === rule.name);
    if (refused === undefined) return readers[rule.kind](typed, flag);
    throw new UsageError(`this command cannot obey ${flag}; it is for ${OBEYING[refused]}`);
  }) as QueryArguments["rules"];
  if (rules.since > rules.until) {
    throw new UsageError(`--since ${flags.since} is after --until ${flags.until}; swap them`);
  }
  const seen = (flags.seen ?? []).map((text) => {
    const [, name = "", by] = /^(.*)=([^=]*)$/s.exec(text) ?? [];
    if (nameOf(name) === "") {
      throw new UsageError(`--seen must look like VERTEX=TIME, got ${quoted(text)}`);
    }
    return { vertex: nameOf(name), by: checkUsage(() => parseTime(by, reading), "--seen") };
  });
  const sightings = [...names(flags.target, "--target").map((vertex) => ({ vertex })), ...seen];
  const targets = [...new Set(sightings.map(({ vertex }) => vertex))];
  const query = { sources: names(flags.source, "--source"), targets, sightings, message, rules };
  checkRoles(query, shape);
  const idle = RULES.filter(({ name }) => name !== "about" || !shape.narrowsToTopic).find((rule) =>
    typedFor(rule, flags).length > 0
  )?.cli[0];
  const needsSource = !shape.requires && !shape.windowOnly && !shape.sourceless;
  if (idle && needsSource && query.sources.length === 0 && message === undefined) {
    throw new UsageError(`${idle} is a rule for the chains from a sender; add --source`);
  }
  return query;
}

/** What was typed after a rule's flag, each time that it counts. */
function typedFor({ cli: [flag] }: Rule, flags: QueryFlags): string[] {
  const key = new Option(flag).attributeName() as keyof QueryFlags;
  return [flags[key] ?? []].flat();
}

/** Throws a `UsageError` if a source has another role too. */
export function checkRoles({ sources, targets, rules }: QueryArguments, shape: QueryShape): void {
  for (const source of sources) {
    const alsoTarget = targets.includes(source) && !shape.targetMayBeSource;
    const other = rules.blocked.includes(source) ? "--block" : alsoTarget && "--target";
    if (other) throw new UsageError(`${quoted(source)} is both --source and ${other}; keep one`);
  }
}
