import { NONE } from "../../../lib/collections/arrays.ts";
import { EdgeColumns } from "../../../lib/graph/edge_columns.ts";
import { findTangles } from "../../../lib/graph/tangles.ts";
import type { Rules, TimeWindow } from "../../../lib/rules.ts";
import { ArcFilter } from "../../../lib/trackers/arc_filter.ts";
import type { Sweeper } from "../../../lib/trackers/sweeper.ts";
import type { EventLog } from "../log/event_log.ts";
import type { Timeline } from "../log/timeline.ts";
import { CHUNK } from "../resources/pacing.ts";

/**
 * A timeline of a log as it was when a long question began, in chunks of whole instants. Each chunk is valid until
 * the next. Late events move positions between chunks, so the place is kept as a time.
 */
export class LogChunks {
  readonly revision: number;
  readonly vertexCount: number;
  readonly #serials: number;
  readonly #chunk = new EdgeColumns({ excerpt: true });

  constructor(readonly log: EventLog, private readonly timeline: Timeline = log) {
    this.revision = log.revision;
    this.vertexCount = log.vertices.size;
    this.#serials = log.edges.length;
  }

  /** The index of a name that the log had, or `NONE`. */
  readonly indexOf = (name: string): number => {
    const index = this.log.vertices.indexOf(name);
    return index < this.vertexCount ? index : NONE;
  };

  /** The events that arrive within a window, earliest first. */
  *forwards({ since, until }: Required<TimeWindow>): Generator<EdgeColumns> {
    const { timeline } = this;
    const last = Math.min(until, timeline.newest);
    for (let begin = timeline.positionOf(since); begin < timeline.countBy(last);) {
      const latest = Math.min(last, timeline.arrivalAt(Math.min(begin + CHUNK, timeline.size) - 1));
      yield this.#copy(begin, timeline.countBy(latest));
      begin = timeline.countBy(latest);
    }
  }

  /** The same events, the latest chunk first. */
  *backwards({ since, until }: Required<TimeWindow>): Generator<EdgeColumns> {
    const { timeline } = this;
    for (let end = timeline.countBy(until); end > timeline.positionOf(since);) {
      const earliest = Math.max(since, timeline.arrivalAt(Math.max(0, end - CHUNK)));
      yield this.#copy(timeline.positionOf(earliest), end);
      end = timeline.positionOf(earliest);
    }
  }

  /** Takes a sweeper over all the arcs that some rules allow. */
  *sweep(sweeper: Sweeper, rules: Rules<number>): Generator<void> {
    const filter = new ArcFilter(rules, this.vertexCount);
    for (const chunk of this.forwards(rules)) {
      const tangles = findTangles(chunk, 0, chunk.length, rules.undirected);
      yield sweeper.advance(chunk, 0, chunk.length, { tangles, filter });
    }
  }

  #copy(begin: number, end: number): EdgeColumns {
    const { order: { items: order }, edges: { from, to, time, arrival } } = this.timeline;
    const chunk = this.#chunk;
    chunk.length = 0;
    for (let position = begin; position < end; position++) {
      const e = order[position];
      if (e < this.#serials) chunk.push(from[e], to[e], time[e], arrival[e], e);
    }
    return chunk;
  }
}
