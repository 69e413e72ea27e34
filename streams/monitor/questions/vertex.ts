import { bisect, NONE } from "../../../lib/collections/arrays.ts";
import { show } from "../../../lib/edge.ts";
import { resolveWindow, type TimeWindow } from "../../../lib/rules.ts";
import {
  cheapestOf,
  fastestWithin,
  foremostInHops,
  shortestBy,
} from "../../../lib/tree/choices.ts";
import type { VertexReport } from "../contract/answers.ts";
import { checked, MonitorError } from "../contract/monitor_error.ts";
import { cursorAt, limitOf, type Page, readCursor } from "../contract/paging.ts";
import { seeksOnlyOutbreaks } from "../watches/definitions.ts";
import type { Watch } from "../watches/watch.ts";
import { followsNoNews } from "./sourceless.ts";

/** What a vertex's report is asked for, with a normal name and times in seconds. */
export interface VertexQuery extends Page, TimeWindow {
  readonly vertex: string;
  /** Count only what has arrived by this time. */
  readonly asOf?: number;
  readonly maxHops?: number;
}

export function askVertex(watch: Watch, query: VertexQuery): Promise<VertexReport | undefined> {
  return watch.read((revision) => readVertex(watch, revision, query));
}

/** Reads how a current watch reaches one vertex. */
export function readVertex(watch: Watch, revision: number, query: VertexQuery): VertexReport {
  const { bfs, dfs } = watch.trees;
  const { vertex, asOf = Infinity, maxHops = Infinity } = query;
  const asked = checked(() => resolveWindow(query));
  const window = { since: asked.since, until: Math.min(asked.until, asOf) };
  const limit = limitOf(query);
  const cursor = readCursor(query)?.position ?? -Infinity;

  const index = bfs.find(vertex);
  const shortest = cheapestOf(bfs.tree, index, shortestBy(bfs.tree, asOf));
  if (shortest === NONE || bfs.hops(shortest) > maxHops) throw notReached(watch, vertex);
  const foremost = cheapestOf(bfs.tree, index, foremostInHops(bfs.tree, maxHops));
  // The DFS-v2 tree knows nothing of hops, so under a limit on them it has nothing to say.
  const timed = maxHops === Infinity ? index : NONE;
  const fastest = cheapestOf(dfs.tree, timed, fastestWithin(dfs.tree, window));

  const { start, end } = dfs.tree;
  const history = dfs.tree.history(timed);
  const rows = [];
  let next = null;
  let i = bisect(0, history.length, (i) => end[history[i]] >= Math.max(cursor, window.since));
  for (; i < history.length && end[history[i]] <= window.until && next === null; i++) {
    if (start[history[i]] < window.since) continue;
    if (rows.length < limit) rows.push(history[i]);
    else next = cursorAt(end[history[i]]);
  }
  return {
    ...watch.answerHeading(revision),
    vertex,
    arrival: bfs.tree.end[foremost],
    intervals: rows.map((row) => ({
      start: start[row],
      end: end[row],
      dominated: dfs.tree.isDominated(row),
    })),
    paths: {
      foremost: bfs.path(foremost),
      fastest: fastest === NONE ? null : dfs.path(fastest),
      shortest: bfs.path(shortest),
    },
    next,
  };
}

/** The refusal for a vertex that a watch has no answer for. */
export function notReached(watch: Watch, vertex: string): MonitorError {
  const { id, stored, halt, unknown, trees } = watch;
  const [subject, name] = [`The watch ${show(id)}`, show(vertex)];
  if (seeksOnlyOutbreaks(stored)) return followsNoNews(id, "not-found");
  const row = trees.bfs.tree.headOf(trees.bfs.indexOf(vertex));
  if (row !== NONE && row < trees.bfs.roots) {
    const message = `${subject} starts from ${name}: ask about a vertex that it reaches`;
    return new MonitorError("not-found", message);
  }
  const first = unknown.field(trees.log).unknown?.find(({ role }) => role !== "blocked");
  const lack = first?.role === "about" ? "is about" : "has mentioned its source";
  const doubt = halt
    ? `, but it is halted at ${halt.at}`
    : first && `, but no event ${lack} ${show(first.vertex)}`;
  return new MonitorError("not-found", `${subject} has not reached ${name}${doubt ?? ""}`);
}
