import { CascadeTracker } from "../../../lib/cascades/cascade_tracker.ts";
import type { Rules } from "../../../lib/rules.ts";
import { IntervalTree } from "../../../lib/tree/interval_tree.ts";
import type { EventLog } from "../log/event_log.ts";
import { CHUNK } from "../resources/pacing.ts";
import { CascadeTree, type Held } from "./cascade_tree.ts";
import { OCCURRENCE_BYTES, type Progress, type ReplayCursor, WatchTrees } from "./watch_trees.ts";

/** About how much memory a cascade takes for each holder. */
export const HOLDER_BYTES = 250;
const OCCURRENCES_PER_HOLDER = 1 + HOLDER_BYTES / OCCURRENCE_BYTES;

/** A cascade, and how far it has been fed and copied into the tree. */
class Run {
  readonly tracker = new CascadeTracker();
  /** It has the events up to this arrival, of those with lower serials than `serials`. */
  arrival = -Infinity;
  serials = 0;
  /** Places among the holders: the first of the newest instant, and the first that has no row. */
  instantStart = 0;
  copied = 0;
}

/**
 * The trees of a watch with no source. Its BFS tree is the cascade of its topic, and its DFS-v2
 * tree is empty. A cascade cannot be rewound, so after a late event the topic is replayed whole.
 */
export class CascadeTrees extends WatchTrees {
  readonly senders = undefined;
  occurrences = 0;
  readonly #tree: CascadeTree;
  #run = new Run();
  #replay: Generator<void, Progress> | undefined;
  #room = 0;

  constructor(log: EventLog, rules: Rules<string>) {
    const tree = new CascadeTree();
    super(log, rules, { vertices: tree.vertices, bfs: tree, dfs: new IntervalTree() });
    this.#tree = tree;
  }

  touches(serial: number): boolean {
    const { rules: { since, until }, log: { edges } } = this;
    return edges.time[serial] >= since && edges.arrival[serial] <= until;
  }

  restingOn(): Int32Array[] {
    return [this.timeline.serialsIn(this.rules)];
  }

  rewindSome(): boolean {
    return true;
  }

  replaySome(cursor: ReplayCursor, room: number): Progress {
    if (cursor.frontier === Infinity) return "done";
    this.#room = room;
    const step = (this.#replay ??= this.#replayAll(cursor)).next();
    this.occurrences = OCCURRENCES_PER_HOLDER * this.#run.tracker.size;
    if (!step.done) return "more";
    this.#replay = undefined;
    return step.value;
  }

  override moveTo(log: EventLog, serials: Int32Array): void {
    super.moveTo(log, serials);
    [this.#run, this.#replay] = [new Run(), undefined];
  }

  *#replayAll(cursor: ReplayCursor): Generator<void, Progress> {
    if (cursor.frontier < this.#run.arrival) this.#run = new Run();
    const { tracker, tracker: { corrections }, instantStart, copied } = this.#run;
    const stoppedAt = yield* this.#feed(cursor);
    const { holders } = tracker;
    const isIntact = copied > 0 && tracker.corrections === corrections &&
      holders.slice(instantStart, copied).every((holder) => this.#tree.agreesWith(holder));
    if (!isIntact || countOrigins(holders.slice(copied)) > this.#tree.spareRoots) {
      this.#tree.clear();
      for (const list of this.lists) list.rewound();
      // With two roots or more, every arrival names its origin.
      this.#tree.reserveRoots(2 + 2 * countOrigins(holders));
      this.#run.copied = 0;
      this.retractions++;
      // The watch must see how far the tree has shrunk.
      yield;
    }
    yield* this.#copy(holders);
    cursor.frontier = stoppedAt;
    return stoppedAt === Infinity ? "done" : "full";
  }

  // Gives the instant for which there is no room, or `Infinity`.
  *#feed(cursor: ReplayCursor): Generator<void, number> {
    const [run, { timeline, log: { edges } }] = [this.#run, this];
    const { tracker } = run;
    const isNew = (e: number) => edges.arrival[e] > run.arrival || e >= run.serials;
    const serials = timeline.order.items
      .slice(timeline.positionOf(run.arrival), timeline.countBy(cursor.last))
      .filter((e) => e < cursor.serials && isNew(e) && this.touches(e));
    run.serials = cursor.serials;
    for (const [i, e] of serials.entries()) {
      if (edges.arrival[e] > run.arrival) {
        if (OCCURRENCES_PER_HOLDER * tracker.size >= this.#room) return edges.arrival[e];
        [run.arrival, run.instantStart] = [edges.arrival[e], tracker.size];
      }
      tracker.push(edges.from[e], edges.to[e], edges.time[e], run.arrival, e);
      if (i % CHUNK === CHUNK - 1) yield;
    }
    return Infinity;
  }

  // Holders come in order of arrival, but within an instant one may come before its sender.
  *#copy(holders: readonly Held[]): Generator<void> {
    const [run, tree] = [this.#run, this.#tree];
    const instant: Held[] = [];
    function addInstant(): void {
      for (const one of instant.splice(0).sort((a, b) => a.generation - b.generation)) {
        tree.add(one);
      }
    }
    while (run.copied < holders.length) {
      const holder = holders[run.copied++];
      if (holder.generation > 0 && holder.heard > instant[0]?.heard) addInstant();
      if (holder.generation === 0) tree.add(holder);
      else instant.push(holder);
      if (run.copied % CHUNK === 0) yield;
    }
    addInstant();
  }
}

function countOrigins(holders: readonly Held[]): number {
  return holders.reduce((count, { generation }) => count + Number(generation === 0), 0);
}
