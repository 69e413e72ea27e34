import type { VertexIds } from "../../../lib/graph/vertex_ids.ts";
import { Cone } from "../../../lib/trackers/cone.ts";
import { hopTrackerFor, intervalTrackerFor } from "../../../lib/trackers/for_rules.ts";
import type { Tracker } from "../../../lib/trackers/tracker.ts";
import { numberRules, type Rules } from "../../../lib/rules.ts";
import type { IntervalTree } from "../../../lib/tree/interval_tree.ts";
import type { EventLog } from "../log/event_log.ts";
import type { Timeline } from "../log/timeline.ts";
import { CHUNK } from "../resources/pacing.ts";
import { type Progress, type ReplayCursor, WatchTrees } from "./watch_trees.ts";

/** The trees of the chains from some sources. */
export class ChainTrees extends WatchTrees {
  readonly #cone: Cone;
  readonly #hops: Tracker;
  readonly #dfs: Tracker<IntervalTree>;

  constructor(log: EventLog, rules: Rules<string>) {
    const [hops, dfs] = [hopTrackerFor(rules), intervalTrackerFor(rules)];
    const cone = new Cone(numberRules(rules, (name) => log.vertices.add(name)), [hops, dfs]);
    super(log, rules, { vertices: cone.vertices, bfs: hops.tree, dfs: dfs.tree });
    [this.#cone, this.#hops, this.#dfs] = [cone, hops, dfs];
  }

  get senders(): VertexIds {
    return this.#cone.vertices;
  }

  get occurrences(): number {
    return this.#hops.tree.size + this.#dfs.tree.size - 2 * this.#hops.tree.roots;
  }

  touches(serial: number): boolean {
    const { from, to, time, arrival } = this.log.edges;
    return this.#cone.touches(from[serial], to[serial], time[serial], arrival[serial]);
  }

  restingOn(): Int32Array[] {
    return [this.#hops, this.#dfs].map(({ tree }) => tree.edge.subarray(tree.roots, tree.size));
  }

  rewindSome(time: number): boolean {
    let done = true;
    for (const tracker of [this.#hops, this.#dfs]) {
      const { end, size, roots } = tracker.tree;
      const stop = size - CHUNK > roots ? Math.max(time, end[size - CHUNK]) : time;
      tracker.rewind(stop);
      done &&= stop === time;
    }
    for (const list of this.lists) list.rewound();
    return done;
  }

  replaySome(cursor: ReplayCursor, room: number): Progress {
    const [cone, { timeline }] = [this.#cone, this];
    const { from, to, time, arrival } = timeline.edges;
    const order = timeline.order.items;
    let position = timeline.positionOf(cursor.frontier);
    // Watches that catch up by turns push each other out of the cache, so their turns are longer.
    const chunk = this.arrivals.hasFinished ? CHUNK : 4 * CHUNK;
    for (const stop = position + chunk; position < timeline.size;) {
      position = this.#skipStrangers(timeline, position, Math.min(stop, timeline.size - 1));
      const now = cursor.frontier = arrival[order[position]];
      if (now > cursor.last) break;
      if (position >= stop) return this.#catchUp("more");
      for (; position < timeline.size && arrival[order[position]] === now; position++) {
        const e = order[position];
        if (e < cursor.serials) cone.push(from[e], to[e], time[e], now, e);
      }
      // The trackers are faster on many instants at once, but a halt must name the very one.
      const before = this.occurrences;
      cone.endInstant();
      if (before + 2 * cone.arcs.length <= room) continue;
      cone.close();
      if (this.occurrences > Math.max(room, before)) return "full";
    }
    cursor.frontier = Infinity;
    return this.#catchUp("done");
  }

  #catchUp(progress: Progress): Progress {
    this.#cone.close();
    return progress;
  }

  // The start of the first instant that the cone meets, or of the one at `last`.
  #skipStrangers(timeline: Timeline, first: number, last: number): number {
    const cone = this.#cone;
    const { edges: { from, to, arrival }, order: { items: order } } = timeline;
    let position = first;
    while (position < last && !cone.meets(from[order[position]], to[order[position]])) position++;
    while (position > first && arrival[order[position - 1]] === arrival[order[position]]) {
      position--;
    }
    return position;
  }
}
