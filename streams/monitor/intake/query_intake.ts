import { resolveTargets, type Sighting } from "../../../lib/batch/origins/targets.ts";
import { type CascadeRules, cascadeRules, DEFAULT_WITHIN } from "../../../lib/cascades/options.ts";
import { show, type Vertex } from "../../../lib/edge.ts";
import { mapRules, type RuleKind, rulesInForce } from "../../../lib/rule_table.ts";
import {
  type PathOptions,
  resolveOptions,
  resolveRules,
  resolveWindow,
  type Rules,
  type Source,
} from "../../../lib/rules.ts";
import { checkAbout } from "../../../lib/tags/about.ts";
import { oneLine } from "../../values/tags/text.ts";
import { normalAbout } from "../../values/tags/typed_about.ts";
import { durationOf } from "../alert_rules/numbers.ts";
import { isOutbreakRule } from "../alert_rules/outbreak_rules.ts";
import { checkAlertRules } from "../alert_rules/rules.ts";
import { type Intake, isRecord } from "./intake.ts";
import type { Limits } from "../contract/limits.ts";
import { checked, MonitorError, needs } from "../contract/monitor_error.ts";
import { checkOptions, WATCH_FIELDS } from "./option_names.ts";
import type { TopicsQuery } from "../questions/cascades.ts";
import { MOST_TARGETS, type SummaryQuery } from "../questions/summary.ts";
import type {
  EventsOptions,
  HoldersOptions,
  OriginsOptions,
  Sighted,
  SnapshotOptions,
  Time,
  TopicListOptions,
  VertexOptions,
  WatchSpec,
} from "../contract/requests.ts";
import type { AlertRule, StoredWatch } from "../contract/store.ts";

// Each may cost a search among all tags.
const MOST_TOPICS = 200;
// Programs send a watch back as they got it, with the fields that only answers have.
const PASSED_OVER = ["maxHops", "version", "warnings"];
const LONGEST_TITLE = 200;
const WATCH_ID = /^[\p{L}\p{N}_@+][\p{L}\p{N}\p{M}_@+.:~ -]{0,127}$/u;

/** The options of all the ways to read a watch. */
export type WatchReadOptions = SnapshotOptions & VertexOptions & {
  readonly vertex?: Vertex;
  readonly without?: Vertex;
};

/** What a report on a watch may be asked for. */
export type SummaryOptions = Pick<SnapshotOptions, "asOf" | "maxHops"> & {
  readonly targets?: readonly Vertex[];
};

/** Checks the watches and questions that users send, and normalises their names and times. */
export class QueryIntake {
  constructor(private readonly limits: Limits, private readonly intake: Intake) {}

  watch(id: string, spec: WatchSpec): StoredWatch {
    return checked(() => {
      if (typeof id !== "string" || !WATCH_ID.test(id)) {
        throw needs("its id", "1 to 128 letters, digits, spaces and _@+.:~-", id);
      }
      if (!isRecord(spec)) throw needs("it", 'an object such as {"sources": ["ann"]}', spec);
      if (countOf((spec as OriginsOptions).maxHops, "maxHops") !== undefined) {
        throw new Error('a watch keeps chains of any length; ask for "maxHops" when you read it');
      }
      const stray = Object.keys(spec).find((key) =>
        !PASSED_OVER.includes(key) && !WATCH_FIELDS.includes(key)
      );
      if (stray !== undefined) {
        throw needs("each field", `one of ${WATCH_FIELDS.join(", ")}`, stray);
      }
      const alerts = checkAlertRules(spec.alerts, (text) => this.intake.name(text, "a pattern"));
      const rules = this.#watchRules(spec, alerts ?? []);
      // Every release expects these four. Any other rule is stored only while it is in force.
      const { sources, blocked, strict, undirected } = rules;
      const inForce = Object.fromEntries(
        rulesInForce(rules).map(({ name }) => [name, rules[name]]),
      );
      return {
        sources,
        blocked,
        strict,
        undirected,
        ...inForce,
        ...alerts && { alerts },
        ...titleOf(spec),
      };
    }, () => "Cannot make the watch");
  }

  rules(sources: Source, spec: OriginsOptions): Rules<string> {
    const listed = [sources].flat();
    const options = this.#options(spec, listed.length);
    const names = listed.map((vertex) => this.intake.name(vertex, 'each of "sources"'));
    return checked(() => resolveRules(names, options));
  }

  /** The targets and rules of a search for common origins. */
  sightings(
    targets: Sighted | readonly Sighted[],
    spec: OriginsOptions,
  ): { targets: Sighting[]; rules: Omit<Rules<string>, "sources"> } {
    const { intake } = this;
    const listed = [targets].flat();
    const options = this.#options(spec, listed.length);
    const normal = listed.map((target) => {
      const { by, ...fields } = typeof target === "object" && target ? target : { vertex: target };
      const vertex = intake.name(fields.vertex, "each target");
      return { ...fields, vertex, ...by !== undefined && { by: intake.time(by, "by") } };
    });
    return checked(() => ({ targets: resolveTargets(normal), rules: resolveOptions(options) }));
  }

  /** What to read from a watch, as plain JSON that can travel to the watch's owner. */
  read(method: "snapshot" | "vertex" | "outline" | "gatekeepers", options: WatchReadOptions) {
    checkOptions(method, options);
    const { intake } = this;
    if (topicOf((options as OriginsOptions).about).length > 0) {
      throw cannotObey("about", "it is a rule of the watch, so give it when you make the watch");
    }
    const { limit, cursor, search, vertex, without, wait } = options;
    const maxHops = countOf(options.maxHops, "maxHops");
    if (durationOf((options as OriginsOptions).maxWait, "maxWait") !== undefined) {
      throw cannotObey("maxWait", "it is a rule of the watch, so give it when you make the watch");
    }
    if (maxHops !== undefined && method === "gatekeepers") {
      throw cannotObey("maxHops", "gatekeepers are found over chains of any length");
    }
    if (wait !== undefined && typeof wait !== "boolean") {
      throw needs('"wait"', "true or false", wait);
    }
    if (wait === false && method !== "snapshot") {
      throw cannotObey("wait", "only a snapshot can be read while a repair is under way");
    }
    const takesVertex = method === "outline" || method === "gatekeepers";
    const takesWindow = method === "vertex" || method === "outline";
    const isTrial = method === "outline" && without !== undefined;
    return {
      limit,
      cursor,
      search,
      wait,
      maxHops,
      asOf: intake.time(options.asOf, "asOf"),
      since: takesWindow ? intake.time(options.since, "since") : undefined,
      until: takesWindow ? intake.time(options.until, "until") : undefined,
      vertex: takesVertex && vertex !== undefined ? intake.name(vertex, "the vertex") : undefined,
      without: isTrial ? intake.name(without, '"without"') : undefined,
    };
  }

  summary({ targets = [], asOf, maxHops }: SummaryOptions): SummaryQuery {
    const names = new Set(targets.map((target) => this.intake.name(target, "each target")));
    if (names.size > MOST_TARGETS) {
      throw needs("the targets", `at most ${MOST_TARGETS}`, names.size);
    }
    const limits = { asOf: this.intake.time(asOf, "asOf"), maxHops: countOf(maxHops, "maxHops") };
    return { targets: [...names], ...limits };
  }

  cascade(options: HoldersOptions): CascadeRules & { vertex?: string } {
    checkOptions("cascade", options);
    const rules = checked(() => cascadeRules(this.#options(options, 0), "a cascade"));
    const { vertex } = options;
    return vertex === undefined
      ? rules
      : { ...rules, vertex: this.intake.name(vertex, "the vertex") };
  }

  topics(options: TopicListOptions): TopicsQuery {
    checkOptions("topics", options);
    const rules = checked(() => cascadeRules(this.#options(options, 0), "a list of topics"));
    const within = durationOf(options.within ?? DEFAULT_WITHIN, "within") ?? Infinity;
    // An empty search box lists everything, as it does for names.
    return { ...rules, within, search: topicOf(options.search || undefined, "search") };
  }

  window(options: EventsOptions): { since: number; until: number; about: string[] } {
    const since = this.intake.time(options.since, "since");
    const until = this.intake.time(options.until, "until");
    return { ...checked(() => resolveWindow({ since, until })), about: topicOf(options.about) };
  }

  #watchRules(spec: WatchSpec, alerts: readonly AlertRule[]): Rules<string> {
    const hasSources = [spec.sources ?? []].flat().length > 0;
    const hasTopic = !isUnset(spec.about);
    if (hasSources || !(hasTopic || alerts.some(isOutbreakRule))) {
      return this.rules(spec.sources!, spec);
    }
    const options = this.#options(spec, 0);
    cascadeRules(options, "a watch with no source");
    if (hasTopic || alerts.every(isOutbreakRule)) {
      return { sources: [], ...resolveOptions(options) };
    }
    throw new Error(
      'the rules reaches, outside and count are about one piece of news; add "sources" or "about"',
    );
  }

  #options(spec: OriginsOptions, sources: number): PathOptions {
    const { intake, limits: { verticesPerWatch } } = this;
    if (sources + [spec.blocked ?? []].flat().length > verticesPerWatch) {
      const limit = `the limit "verticesPerWatch" (${verticesPerWatch})`;
      throw new MonitorError("too-large", `The sources and blocked vertices exceed ${limit}`);
    }
    const readers: Record<RuleKind, (value: unknown, name: string) => unknown> = {
      time: (value, name) => intake.time(value as Time, name),
      duration: durationOf,
      count: countOf,
      switch: (value) => value,
      names: (value, name) =>
        [value ?? []].flat().map((vertex) => intake.name(vertex as Vertex, `each of "${name}"`)),
      texts: (value) => isUnset(value) ? undefined : topicOf(value),
    };
    return mapRules(({ name, kind }) => readers[kind](spec[name], name)) as PathOptions;
  }
}

function countOf(value: unknown, name: string): number | undefined {
  if (value === undefined || value === null || value === Infinity) return undefined;
  if (typeof value === "number" && Number.isInteger(value) && value >= 1) return value;
  throw needs(`"${name}"`, "a whole number from 1", value);
}

// Rules that were resolved before may come again. A user's own empty list is a mistake.
function isUnset(about: unknown): boolean {
  return about === undefined || about === null || about === resolveOptions({}).about;
}

function topicOf(about: unknown, name = "about"): string[] {
  if (isUnset(about)) return [];
  const texts = checked(() => checkAbout(about as string[], name));
  if (texts.length > MOST_TOPICS) {
    throw needs(`"${name}"`, `at most ${MOST_TOPICS} texts`, texts.length);
  }
  return [...new Set(texts.map(normalAbout))];
}

function cannotObey(option: string, reason: string): MonitorError {
  return new MonitorError("invalid", `Cannot obey ${show(option)} here: ${reason}`);
}

function titleOf({ title }: WatchSpec): { title?: string } {
  if (title === undefined || title === null) return {};
  if (typeof title !== "string" || title.length > LONGEST_TITLE) {
    throw needs('"title"', `text of at most ${LONGEST_TITLE} characters`, title);
  }
  return oneLine(title) === "" ? {} : { title: oneLine(title) };
}
