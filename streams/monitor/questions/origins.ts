import { originSearchFor } from "../../../lib/batch/origins/latest_departures.ts";
import { OriginTally, rulesTowards } from "../../../lib/batch/origins/origin_tally.ts";
import { Origins } from "../../../lib/batch/origins/origins.ts";
import type { Sighting } from "../../../lib/batch/origins/targets.ts";
import type { NamedEdge } from "../../../lib/edge.ts";
import { numberRules, type Rules } from "../../../lib/rules.ts";
import type { CommonOriginsReport, OriginsReport } from "../contract/answers.ts";
import type { EventLog } from "../log/event_log.ts";
import { timelineOf } from "../log/topic_timeline.ts";
import { MonitorError } from "../contract/monitor_error.ts";
import { type Page, rankedPage } from "../contract/paging.ts";
import { UnknownNames } from "../watches/unknown_names.ts";
import { LogChunks } from "./log_chunks.ts";

// Each target costs two passes over the log, and a chain in every row.
const MOST_TARGETS = 100;
const USUAL_COMMON_ORIGINS = 100;
const MOST_EDGES_IN_PAGE = 200_000;

/** Reads the log backwards, as it is now, for who could have reached the rules' one source. */
export function* readOrigins(
  log: EventLog,
  rules: Rules<string>,
  page: Page,
): Generator<void, OriginsReport> {
  const pageOf = rankedPage(page);
  const { horizon } = log;
  const chunks = new LogChunks(log, timelineOf(log, rules.about));
  const found = yield* search(chunks, { ...rules, since: Math.max(rules.since, horizon) });
  const { rows: origins, next } = pageOf(found);
  const unknown = new UnknownNames({}, rules.about);
  yield* unknown.compare(log);
  return {
    vertex: rules.sources[0],
    revision: chunks.revision,
    ...horizon > rules.since && { horizon },
    ...unknown.field(log),
    count: found.size,
    origins,
    next,
  };
}

/** Reads the log, as it is now, for who could have told all these targets. */
export function* readCommonOrigins(
  log: EventLog,
  { targets, rules: asked }: { targets: Sighting[]; rules: Omit<Rules<string>, "sources"> },
  page: Page,
): Generator<void, CommonOriginsReport> {
  if (targets.length > MOST_TARGETS) {
    const message = `Name at most ${MOST_TARGETS} targets, not ${targets.length}`;
    throw new MonitorError("too-large", message);
  }
  const pageOf = rankedPage({ ...page, limit: page.limit ?? USUAL_COMMON_ORIGINS });
  const { horizon } = log;
  const rules = { ...asked, since: Math.max(asked.since, horizon) };
  const chunks = new LogChunks(log, timelineOf(log, rules.about));
  const tally = new OriginTally(log.vertices, chunks.vertexCount);
  for (const target of targets) {
    const { departures } = yield* search(chunks, rulesTowards(target, rules));
    tally.add(departures, target.by ?? rules.until);
  }

  // Searching again, for the page's chains, keeps one search in memory instead of all.
  const { rows, next } = pageOf(tally);
  const paths = rows.map((): NamedEdge[][] => []);
  let edges = 0;
  for (const target of rows.length > 0 ? targets : []) {
    const found = yield* search(chunks, rulesTowards(target, rules));
    for (const [i, { vertex }] of rows.entries()) {
      const path = found.path(vertex);
      if (path !== undefined) paths[i].push(path);
      if ((edges += path?.length ?? 0) > MOST_EDGES_IN_PAGE) throw tooManyEdges();
      yield;
    }
  }
  const unknown = new UnknownNames({
    target: targets.map(({ vertex }) => vertex),
    blocked: rules.blocked,
  }, rules.about);
  yield* unknown.compare(log);
  return {
    revision: chunks.revision,
    ...horizon > asked.since && { horizon },
    ...unknown.field(log),
    targets: targets.length,
    count: tally.size,
    origins: rows.map((row, i) => ({
      ...row,
      departure: row.departure === Infinity ? null : row.departure,
      paths: paths[i],
    })),
    next,
  };
}

function* search(chunks: LogChunks, rules: Rules<string>): Generator<void, Origins> {
  const { log } = chunks;
  const numbered = numberRules(rules, chunks.indexOf);
  const sources = numbered.sources.filter((index) => log.eventsOf(index) > 0);
  const search = originSearchFor({ ...numbered, sources }, chunks.vertexCount);
  for (const chunk of sources.length > 0 ? chunks.backwards(rules) : []) {
    yield search.retreat(chunk, 0, chunk.length);
  }
  return new Origins(search, log.vertices, (serial) => log.edgeAt(serial));
}

function tooManyEdges(): MonitorError {
  const message = `The page's chains have over ${MOST_EDGES_IN_PAGE} edges; lower "limit"`;
  return new MonitorError("too-large", message);
}
