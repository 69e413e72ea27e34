import { NONE } from "../../../lib/collections/arrays.ts";
import { EdgeColumns } from "../../../lib/graph/edge_columns.ts";
import { findTangles } from "../../../lib/graph/tangles.ts";
import type { Rules, TimeWindow } from "../../../lib/rules.ts";
import { ArcFilter } from "../../../lib/trackers/arc_filter.ts";
import type { Sweeper } from "../../../lib/trackers/sweeper.ts";
import type { EventLog } from "../log/event_log.ts";
import { CHUNK } from "../resources/pacing.ts";

/**
 * A log as it was when a long question began, in chunks of whole instants. Each chunk is valid until
 * the next. Late events move positions between chunks, so the place is kept as a time.
 */
export class LogChunks {
  readonly revision: number;
  readonly vertexCount: number;
  readonly #serials: number;
  readonly #chunk = new EdgeColumns({ excerpt: true });

  constructor(readonly log: EventLog) {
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
    const { log } = this;
    const last = Math.min(until, log.newest);
    for (let begin = log.positionOf(since); begin < log.countBy(last);) {
      const latest = Math.min(last, log.arrivalAt(Math.min(begin + CHUNK, log.size) - 1));
      yield this.#copy(begin, log.countBy(latest));
      begin = log.countBy(latest);
    }
  }

  /** The same events, the latest chunk first. */
  *backwards({ since, until }: Required<TimeWindow>): Generator<EdgeColumns> {
    const { log } = this;
    for (let end = log.countBy(until); end > log.positionOf(since);) {
      const earliest = Math.max(since, log.arrivalAt(Math.max(0, end - CHUNK)));
      yield this.#copy(log.positionOf(earliest), end);
      end = log.positionOf(earliest);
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
    const { order: { items: order }, edges: { from, to, time, arrival } } = this.log;
    const chunk = this.#chunk;
    chunk.length = 0;
    for (let position = begin; position < end; position++) {
      const e = order[position];
      if (e < this.#serials) chunk.push(from[e], to[e], time[e], arrival[e], e);
    }
    return chunk;
  }
}
