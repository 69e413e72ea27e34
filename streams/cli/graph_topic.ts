import type { NamedEdge } from "../../lib/edge.ts";
import { indexed, type TemporalGraph } from "../../lib/graph/temporal_graph.ts";
import { exactly, TagMatcher } from "../../lib/tags/about.ts";
import { kindOf } from "../../lib/tags/tag.ts";
import { quoted } from "../values/escape.ts";
import { NearestNames } from "../values/nearest_names.ts";
import { checkRoles, type QueryArguments, type QueryShape } from "./flags/query_flags.ts";
import { notify } from "./output/terminal.ts";
import { unmatched } from "./unmatched.ts";

// Every empty attachment has this digest, so it ties no two messages together.
const EMPTY_FILE = "sha256:e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";

/** Checks a query's topic against the graph, and puts what `--message` means in its place. */
export function settleTopic(
  graph: TemporalGraph,
  query: QueryArguments,
  shape: QueryShape,
): QueryArguments {
  checkMatches(graph, "--about", query.rules.about);
  if (query.message === undefined) return query;
  return startingFrom(messageIn(graph, query.message), query, shape);
}

/** A query with the topic of a message, and by default its sender and time. */
export function startingFrom(
  message: NamedEdge,
  query: QueryArguments,
  shape: QueryShape,
): QueryArguments {
  const { about, since, until } = query.rules;
  const rules = {
    ...query.rules,
    about: [...new Set([...about, ...topicOfMessage(message)])],
    since: since === -Infinity ? message.time : since,
  };
  if (rules.since > until) {
    throw new RangeError(`--message ${quoted(message.id ?? "")} was sent after --until`);
  }
  const hasSource = !shape.sourceless && !shape.windowOnly && shape.requires !== "target";
  const sources = hasSource && query.sources.length === 0 ? [message.from] : query.sources;
  const settled = { ...query, sources, rules };
  checkRoles(settled, shape);
  return settled;
}

/** Throws if none of a flag's texts matches a tag, and warns if only some do. */
export function checkMatches(graph: TemporalGraph, flag: string, texts: readonly string[]): void {
  if (texts.length === 0) return;
  const { index } = indexed(graph).tags;
  const problems = texts.filter((text) => index.matching(new TagMatcher([text])).length === 0)
    .map((text) => unmatched(flag, text, index.tags));
  if (problems.length === texts.length) throw new RangeError(problems[0]);
  for (const problem of problems) notify(`warning: ${problem}`);
}

/** Of all the edges with an id, the one that left first. Throws if there is none. */
export function messageIn(graph: TemporalGraph, typed: string): NamedEdge {
  const inside = indexed(graph);
  const { ids, edges: { time } } = inside;
  const wanted = bare(typed.trim());
  let first: number | undefined;
  for (let e = 0; e < ids.length; e++) {
    if (bare(ids.at(e) ?? "") === wanted && (first === undefined || time[e] < time[first])) {
      first = e;
    }
  }
  if (first !== undefined) return inside.describe(2 * first);
  const nearest = new NearestNames(wanted);
  for (const id of new Set(Array.from({ length: ids.length }, (_, e) => ids.at(e)))) {
    if (id !== undefined) nearest.offer(id);
  }
  const list = nearest.names.map(quoted).join(", ");
  const hint = list === "" ? ", whose messages have no ids" : `; the nearest ids are ${list}`;
  throw new RangeError(`--message ${quoted(typed)} is not in the input${hint}`);
}

function bare(id: string): string {
  return id.startsWith("<") && id.endsWith(">") ? id.slice(1, -1) : id;
}

function topicOfMessage({ id = "", tags = [] }: NamedEdge): string[] {
  // Many files are called "report.pdf", so names count only where the input gives no digests.
  const attachments = tags.some((tag) => kindOf(tag) === "sha256") ? "sha256" : "file";
  const kinds = ["subject", "thread", attachments];
  const topic = tags.filter((tag) => kinds.includes(kindOf(tag) ?? "") && tag !== EMPTY_FILE);
  if (topic.length > 0) return topic.map(exactly);
  throw new RangeError(
    `--message ${quoted(id)} has no subject, thread or attachment in the input; ` +
      "name a link or a phrase of it with --about",
  );
}
