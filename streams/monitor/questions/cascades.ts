import { CascadeTracker } from "../../../lib/cascades/cascade_tracker.ts";
import { NamedCascade } from "../../../lib/cascades/named_cascade.ts";
import type { CascadeRules } from "../../../lib/cascades/options.ts";
import { byBurst, type Topic, topicOf } from "../../../lib/cascades/topic.ts";
import { show } from "../../../lib/edge.ts";
import { TagMatcher } from "../../../lib/tags/about.ts";
import type { CascadeReport, TopicList } from "../contract/answers.ts";
import { MonitorError } from "../contract/monitor_error.ts";
import { limitOf, type Page, rankedPage, readCursor } from "../contract/paging.ts";
import type { EventLog } from "../log/event_log.ts";
import type { LiveLog } from "../log/live_log.ts";
import { timelineOf } from "../log/topic_timeline.ts";
import { CHUNK } from "../resources/pacing.ts";
import { UnknownNames } from "../watches/unknown_names.ts";

/** The cascade of some events, given in order of arrival. */
export function* cascadeOf(
  log: EventLog,
  serials: Int32Array,
): Generator<void, NamedCascade<number, number>> {
  return new NamedCascade(yield* tracked(log, serials), {
    indexOf: (vertex) => log.vertices.indexOf(vertex),
    nameOf: (index) => log.vertices.nameOf(index),
    edgeAt: (serial) => log.edgeAt(serial),
  });
}

/** Reads the log, as it is now, for who had the news. */
export function* readCascade(
  log: EventLog,
  { vertex, ...rules }: CascadeRules & { readonly vertex?: string },
  page: Page,
): Generator<void, CascadeReport> {
  const pageOf = rankedPage(page);
  const { revision, horizon } = log;
  const window = { since: Math.max(rules.since, horizon), until: rules.until };
  const found = yield* cascadeOf(log, timelineOf(log, rules.about).serialsIn(window));
  const unknown = new UnknownNames({}, rules.about);
  yield* unknown.compare(log);
  const path = vertex === undefined ? undefined : found.path(vertex);
  if (vertex !== undefined && path === undefined) {
    throw new MonitorError("not-found", `The cascade does not include ${show(vertex)}`);
  }
  const all = vertex === undefined ? [...found] : [found.get(vertex)!];
  const { rows: holders, next } = pageOf({ size: all.length, from: (rank) => all.slice(rank) });
  return {
    revision,
    ...horizon > rules.since && { horizon },
    ...unknown.field(log),
    count: found.size,
    holders,
    ...path && { path },
    next,
  };
}

/** What the topics are asked for, with normal texts and times in seconds. */
export interface TopicsQuery extends CascadeRules {
  readonly search: readonly string[];
  readonly within: number;
}

type Ranking = Omit<TopicList, "next">;

const RANKED_AT_ONCE = 1000;
const TOPIC_BYTES = 300;
const RANKINGS = {
  most: 4,
  bytesOf: ({ ranking }: { ranking?: Ranking }) => TOPIC_BYTES * (ranking?.topics.length ?? 0),
};

/** A page of the topics. Until the events change, further pages and viewers share one ranking. */
export async function readTopics(log: LiveLog, query: TopicsQuery, page: Page): Promise<TopicList> {
  const pageOf = rankedPage(page);
  const end = Math.max(0, readCursor(page)?.position ?? 0) + limitOf(page);
  const needed = RANKED_AT_ONCE * Math.ceil(end / RANKED_AT_ONCE);
  const { revision, erasures, horizon } = log.current;
  const key = JSON.stringify([revision, erasures, horizon, query, needed]);
  const kept = log.cache.get<{ ranking?: Ranking }>(RANKINGS, key, () => ({}));
  const ranking = kept.ranking ??= await log.read((log) => rankTopics(log, query, needed));
  const { rows, next } = pageOf({ size: ranking.count, from: (at) => ranking.topics.slice(at) });
  // A copy, so that what a caller does with it changes no later answer.
  return structuredClone({ ...ranking, topics: rows, next });
}

// Works out each tag's cascade in turn, and keeps no more rows than are needed.
function* rankTopics(log: EventLog, query: TopicsQuery, needed: number): Generator<void, Ranking> {
  const { revision, horizon, tags, edges, edges: { length } } = log;
  const since = Math.max(query.since, horizon);
  const about = query.about.length > 0 ? new TagMatcher(query.about) : undefined;
  const counts = (serial: number) =>
    serial < length && edges.time[serial] >= since && edges.arrival[serial] <= query.until &&
    (about?.matchesAny(tags.at(serial)!) ?? true);
  const best: Topic[] = [];
  let count = 0;
  const isSearch = query.search.length > 0;
  for (
    const tag of isSearch ? new Set(tags.matching(new TagMatcher(query.search))) : tags.numbers()
  ) {
    const serials = Int32Array.from(tags.serialsOf(tag).filter(counts))
      .sort((a, b) => edges.arrival[a] - edges.arrival[b] || a - b);
    const tracker = yield* tracked(log, serials);
    if (tracker.size === 0) continue;
    count++;
    best.push(topicOf(tags.nameOf(tag), tracker, query.within));
    if (best.length > 2 * needed + CHUNK) best.sort(byBurst).splice(needed);
  }
  best.sort(byBurst).splice(needed);
  const unknown = new UnknownNames({}, query.about);
  yield* unknown.compare(log);
  const caveats = { ...horizon > query.since && { horizon }, ...unknown.field(log) };
  return { revision, ...caveats, count, topics: best };
}

function* tracked(log: EventLog, serials: Int32Array): Generator<void, CascadeTracker> {
  const tracker = new CascadeTracker();
  for (let start = 0; start < serials.length; start += CHUNK, yield) {
    const { from, to, time, arrival } = log.edges;
    for (const e of serials.subarray(start, start + CHUNK)) {
      tracker.push(from[e], to[e], time[e], arrival[e], e);
    }
  }
  return tracker;
}
