import { NONE } from "../../../lib/collections/arrays.ts";
import { show } from "../../../lib/edge.ts";
import { NearestNames } from "../../values/nearest_names.ts";
import type { UnknownName } from "../contract/answers.ts";
import { MonitorError } from "../contract/monitor_error.ts";
import type { EventLog } from "../log/event_log.ts";
import { UnknownTopic } from "./unknown_topic.ts";

// Each costs a comparison with every known name, and a long list of strangers is no typing error.
const MOST_EXPLAINED = 5;
const NAMES_PER_STEP = 256;

interface Search {
  readonly log: EventLog;
  readonly nearest: Map<string, NearestNames>;
  compared: number;
  /** The vertices that only watches had named when their turn came. An event may yet do so. */
  readonly unmentioned: number[];
}

/** The names in a question that no event has mentioned, and the topics that none is about. */
export class UnknownNames {
  #unknown: Omit<UnknownName, "nearest">[];
  #search: Search | undefined;
  #topics: UnknownTopic[] = [];

  constructor(
    names: Partial<Record<UnknownName["role"], readonly string[]>>,
    private readonly about: readonly string[] = [],
  ) {
    const roles = Object.keys(names) as UnknownName["role"][];
    this.#unknown = roles.flatMap((role) => names[role]!.map((vertex) => ({ vertex, role })));
  }

  /** An answer's `unknown`, if it needs one, with the nearest names that `compare` has found. */
  field(log: EventLog): { unknown?: UnknownName[] } {
    const unknown = this.#stillUnknown(log).map((name): UnknownName => {
      const nearest = this.#search?.nearest.get(name.vertex)?.names ?? [];
      return { ...name, nearest: nearest.filter((other) => isMentioned(log, other)) };
    });
    unknown.unshift(...this.#topicsIn(log).flatMap(({ entries }) => entries));
    return unknown.length > 0 ? { unknown } : {};
  }

  /** Compares them with the names that the log has gained since the last time. */
  *compare(log: EventLog): Generator<void> {
    for (const topic of this.#topicsIn(log).slice(0, MOST_EXPLAINED)) yield* topic.compare();
    const names = this.#stillUnknown(log).slice(0, MOST_EXPLAINED).map(({ vertex }) => vertex);
    if (names.length === 0) return void (this.#search = undefined);
    if (this.#search?.log !== log || !names.every((name) => this.#search!.nearest.has(name))) {
      const nearest = new Map(names.map((name) => [name, new NearestNames(name)]));
      this.#search = { log, compared: 0, nearest, unmentioned: [] };
    }
    const search = this.#search;
    const offer = (index: number) => {
      if (log.eventsOf(index) === 0) return void search.unmentioned.push(index);
      const known = log.vertices.nameOf(index);
      for (const nearest of search.nearest.values()) nearest.offer(known);
    };
    search.unmentioned.splice(0).forEach(offer);
    while (search.compared < log.vertices.size) {
      const index = search.compared++;
      offer(index);
      if (index % NAMES_PER_STEP === NAMES_PER_STEP - 1) yield;
    }
  }

  #topicsIn(log: EventLog): UnknownTopic[] {
    if (this.#topics[0]?.fits(log)) return this.#topics;
    return this.#topics = this.about.map((text) => new UnknownTopic(log, text));
  }

  #stillUnknown(log: EventLog): Omit<UnknownName, "nearest">[] {
    if (this.#search?.log !== log) this.#search = undefined;
    return this.#unknown = this.#unknown.filter(({ vertex }) => !isMentioned(log, vertex));
  }
}

/** For an answer that has no place for `unknown`: throws if no event at all is about a topic. */
export function* refuseUnknownTopic(log: EventLog, about: readonly string[]): Generator<void> {
  const topics = new UnknownNames({}, about);
  yield* topics.compare(log);
  const { unknown = [] } = topics.field(log);
  if (unknown.length === 0 || unknown.length < about.length) return;
  const [{ vertex, nearest }] = unknown;
  const hint = nearest.length > 0 ? `; the nearest tags are ${nearest.map(show).join(", ")}` : "";
  throw new MonitorError("not-found", `No event is about ${show(vertex)}${hint}`);
}

function isMentioned(log: EventLog, name: string): boolean {
  const index = log.vertices.indexOf(name);
  return index !== NONE && log.eventsOf(index) > 0;
}
