import type { Naming, VertexIds } from "../../../lib/graph/vertex_ids.ts";
import type { Rules } from "../../../lib/rules.ts";
import type { IntervalTree } from "../../../lib/tree/interval_tree.ts";
import { NamedTree } from "../../../lib/tree/named_tree.ts";
import type { OccurrenceTree } from "../../../lib/tree/occurrence_tree.ts";
import type { EventLog } from "../log/event_log.ts";
import type { Timeline } from "../log/timeline.ts";
import { TopicTimeline } from "../log/topic_timeline.ts";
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

export type Progress = "more" | "done" | "full";

interface TreeParts {
  /** The log's indices of the trees' vertices. */
  readonly vertices: VertexIds;
  readonly bfs: OccurrenceTree;
  readonly dfs: IntervalTree;
}

/** A watch's BFS and DFS-v2 trees over a log. Their edge numbers are the log's serials. */
export abstract class WatchTrees {
  readonly arrivals: ArrivalList;
  /** How often a vertex has lost its shortest chain. Chains from sources are never lost. */
  retractions = 0;
  // The arrivals within the numbers of hops that were asked for last, by that number.
  readonly #withinHops = new Map<number, ArrivalList>();
  #topic: TopicTimeline | undefined;

  constructor(
    public log: EventLog,
    protected readonly rules: Rules<string>,
    protected readonly parts: TreeParts,
  ) {
    this.#followTopic();
    this.arrivals = new ArrivalList(parts.bfs);
  }

  /** All whose messages can matter now, or nothing if anyone's can. */
  abstract get senders(): VertexIds | undefined;

  /** How many occurrences both trees have. */
  abstract get occurrences(): number;

  /** Whether the trees, as they stand, could use an event on the timeline. */
  abstract touches(serial: number): boolean;

  /** Lists of serials. Without all other events the trees would be the same. */
  abstract restingOn(): Int32Array[];

  /** Takes back a chunk of what ends at or after a time, and says whether that was all. */
  abstract rewindSome(time: number): boolean;

  /**
   * Takes in a chunk of whole instants. It stops with the frontier at the instant that would need
   * more than `room` occurrences in all.
   */
  abstract replaySome(cursor: ReplayCursor, room: number): Progress;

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
    return this.parts.vertices.namedBy(this.log.vertices);
  }

  /** The lists of arrivals that follow the BFS tree. */
  get lists(): ArrivalList[] {
    return [this.arrivals, ...this.#withinHops.values()];
  }

  /** The list of arrivals within some hops. From now on it follows the tree, for a while. */
  arrivalsWithin(maxHops = Infinity): ArrivalList {
    if (maxHops === Infinity) return this.arrivals;
    const lists = this.#withinHops;
    const list = lists.get(maxHops) ?? new ArrivalList(this.parts.bfs, maxHops);
    lists.delete(maxHops);
    lists.set(maxHops, list);
    if (lists.size > MOST_HOP_LISTS) lists.delete(lists.keys().next().value!);
    return list;
  }

  get bfs(): NamedTree {
    return this.#named(this.parts.bfs);
  }

  get dfs(): NamedTree<IntervalTree> {
    return this.#named(this.parts.dfs);
  }

  /** Moves to a thinned copy of the log, where each serial `s` has become `serials[s]`. */
  moveTo(log: EventLog, serials: Int32Array): void {
    const { vertices, bfs, dfs } = this.parts;
    for (const { edge, roots, size } of [bfs, dfs]) {
      for (let row = roots; row < size; row++) edge[row] = serials[edge[row]];
    }
    vertices.renumber((index) => log.vertices.add(this.log.vertices.nameOf(index)));
    this.log = log;
    this.#followTopic();
  }

  #followTopic(): void {
    const { log, rules: { about } } = this;
    if (about.length > 0) this.#topic = new TopicTimeline(log, about);
  }

  #named<Tree extends OccurrenceTree>(tree: Tree): NamedTree<Tree> {
    const { log } = this;
    const idOf = (row: number) => log.idAt(tree.edge[row]);
    return new NamedTree(tree, this.naming, idOf, (row) => log.tags.at(tree.edge[row]));
  }
}
