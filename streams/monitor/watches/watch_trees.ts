import type { Naming } from "../../../lib/graph/vertex_ids.ts";
import { Cone } from "../../../lib/trackers/cone.ts";
import { hopTrackerFor, intervalTrackerFor } from "../../../lib/trackers/for_rules.ts";
import type { Tracker } from "../../../lib/trackers/tracker.ts";
import { numberRules, type Rules } from "../../../lib/rules.ts";
import type { IntervalTree } from "../../../lib/tree/interval_tree.ts";
import { NamedTree } from "../../../lib/tree/named_tree.ts";
import type { OccurrenceTree } from "../../../lib/tree/occurrence_tree.ts";
import type { EventLog } from "../log/event_log.ts";
import type { Timeline } from "../log/timeline.ts";
import { TopicTimeline } from "../log/topic_timeline.ts";
import { CHUNK } from "../resources/pacing.ts";
import { ArrivalList } from "./arrival_list.ts";

const MOST_HOP_LISTS = 4;
/** About how much memory an occurrence takes. */
export const OCCURRENCE_BYTES = 50;

/** How far a replay has got. It sees the log as it was when it began, so it always finishes. */
export interface ReplayCursor {
  /** Everything that arrives before this time is in the trees. */
  frontier: number;
  /** The last arrival to take in. */
  readonly last: number;
  /** The first serial to leave for the next replay. */
  serials: number;
}

/** A watch's BFS and DFS-v2 trees over a log. Their edge numbers are the log's serials. */
export class WatchTrees {
  /** The vertices that the sources can influence. */
  readonly cone: Cone;
  readonly arrivals: ArrivalList;
  // The arrivals within the numbers of hops that were asked for last, by that number.
  readonly #withinHops = new Map<number, ArrivalList>();
  readonly #hops: Tracker;
  readonly #dfs: Tracker<IntervalTree>;
  #topic: TopicTimeline | undefined;

  constructor(public log: EventLog, private readonly rules: Rules<string>) {
    this.#followTopic();
    this.#hops = hopTrackerFor(rules);
    this.#dfs = intervalTrackerFor(rules);
    const numbered = numberRules(rules, (name) => log.vertices.add(name));
    this.cone = new Cone(numbered, [this.#hops, this.#dfs]);
    this.arrivals = new ArrivalList(this.#hops.tree);
  }

  /** The events that the trees may use. */
  get timeline(): Timeline {
    return this.#topic?.catchUp() ?? this.log;
  }

  /** Whether an event belongs on the timeline. */
  admits(serial: number): boolean {
    return this.#topic?.admits(serial) ?? true;
  }

  /** The names of the trees' vertices. */
  get naming(): Naming {
    return this.cone.naming(this.log.vertices);
  }

  /** The lists of arrivals that follow the BFS tree. */
  get lists(): ArrivalList[] {
    return [this.arrivals, ...this.#withinHops.values()];
  }

  /** The list of arrivals within some hops. From now on it follows the tree, for a while. */
  arrivalsWithin(maxHops = Infinity): ArrivalList {
    if (maxHops === Infinity) return this.arrivals;
    const lists = this.#withinHops;
    const list = lists.get(maxHops) ?? new ArrivalList(this.#hops.tree, maxHops);
    lists.delete(maxHops);
    lists.set(maxHops, list);
    if (lists.size > MOST_HOP_LISTS) lists.delete(lists.keys().next().value!);
    return list;
  }

  get bfs(): NamedTree {
    return this.#named(this.#hops);
  }

  get dfs(): NamedTree<IntervalTree> {
    return this.#named(this.#dfs);
  }

  /** How many occurrences both trees have. */
  get occurrences(): number {
    return this.#hops.tree.size + this.#dfs.tree.size - 2 * this.#hops.tree.roots;
  }

  /** Takes back a chunk of what ends at or after a time, and says whether that was all. */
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

  /**
   * Takes in a chunk of whole instants. It stops with the frontier at the instant that would need
   * more than `room` occurrences in all.
   */
  replaySome(cursor: ReplayCursor, room: number): "more" | "done" | "full" {
    const { cone, timeline } = this;
    const { from, to, time, arrival } = timeline.edges;
    const order = timeline.order.items;
    let position = timeline.positionOf(cursor.frontier);
    for (const stop = position + CHUNK; position < timeline.size;) {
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

  /** Marks the serials of all tree edges. Without the other events the trees would be the same. */
  markEdges(marks: Uint8Array): void {
    for (const { tree: { edge, roots, size } } of [this.#hops, this.#dfs]) {
      for (let row = roots; row < size; row++) marks[edge[row]] = 1;
    }
  }

  /** Moves to a thinned copy of the log, where each serial `s` has become `serials[s]`. */
  moveTo(log: EventLog, serials: Int32Array): void {
    for (const { tree: { edge, roots, size } } of [this.#hops, this.#dfs]) {
      for (let row = roots; row < size; row++) edge[row] = serials[edge[row]];
    }
    this.cone.vertices.renumber((index) => log.vertices.add(this.log.vertices.nameOf(index)));
    this.log = log;
    this.#followTopic();
  }

  #followTopic(): void {
    const { log, rules: { about } } = this;
    if (about.length > 0) this.#topic = new TopicTimeline(log, about);
  }

  #catchUp<Progress>(progress: Progress): Progress {
    this.cone.close();
    return progress;
  }

  // The start of the first instant that the cone meets, or of the one at `last`.
  #skipStrangers(timeline: Timeline, first: number, last: number): number {
    const { cone } = this;
    const { edges: { from, to, arrival }, order: { items: order } } = timeline;
    let position = first;
    while (position < last && !cone.meets(from[order[position]], to[order[position]])) position++;
    while (position > first && arrival[order[position - 1]] === arrival[order[position]]) {
      position--;
    }
    return position;
  }

  #named<Tree extends OccurrenceTree>({ tree }: Tracker<Tree>): NamedTree<Tree> {
    const { log } = this;
    const idOf = (row: number) => log.idAt(tree.edge[row]);
    return new NamedTree(tree, this.naming, idOf, (row) => log.tags.at(tree.edge[row]));
  }
}
