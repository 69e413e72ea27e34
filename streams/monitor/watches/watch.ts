import type { Rules } from "../../../lib/rules.ts";
import { arrivalAt } from "../../../lib/tree/rows.ts";
import { Subject } from "../../deps/rxjs.ts";
import type { Change, Halt, WatchAnswer } from "../contract/answers.ts";
import type { EventLog } from "../log/event_log.ts";
import type { Cache } from "../resources/cache.ts";
import { CHUNK, nextTurn } from "../resources/pacing.ts";
import { forThisClient } from "../resources/reading.ts";
import type { StoredWatch } from "../contract/store.ts";
import type { ArrivalTable } from "./arrival_table.ts";
import { CascadeTrees } from "./cascade_trees.ts";
import { ChainTrees } from "./chain_trees.ts";
import { followsCascade, rulesOf } from "./definitions.ts";
import { UnknownNames } from "./unknown_names.ts";
import type { ReplayCursor, WatchTrees } from "./watch_trees.ts";

const ROWS_PER_SLICE = 32 * CHUNK;

/** How many occurrences a watch may have, and which limit says so. */
export interface Room {
  readonly occurrences: number;
  readonly limit: string;
  readonly value: number;
}

/** Gets the revision that the trees reflect, or nothing if the watch ended first. Never throws. */
export type Reader = (revision: number | undefined) => void;

interface Repair extends ReplayCursor {
  readonly revision: number;
  readonly staleSince: number;
  readonly readers: Reader[];
  readonly lastArrival: number;
  readonly changed: Change["arrivals"][number][];
  firstRow: number;
  halt?: Halt;
}

/**
 * Keeps one query's trees equal to a replay of the log. New and late events are treated alike.
 *
 * An event that the trees could use makes the watch stale from that event's arrival. A repair then
 * takes back every occurrence from that time on, replays the log from there, and compares the new
 * arrivals with those it told before. If the trees hold `a>b@8` and `a>b@2` comes late, the repair
 * drops b's occurrence at 8, replays from 2, and tells of b at 2 as a correction.
 *
 * A repair runs in short steps, and leaves events that are stored meanwhile to the next one. So it
 * always ends, and readers are answered between two repairs.
 */
export class Watch {
  /** The trees. Read them only in `whenCurrent`. */
  readonly trees: WatchTrees;
  /** Emits after a repair that changed arrivals or the halt. Completes when the watch ends. */
  readonly changes: Subject<Change> = new Subject();
  /** Emits at the end of each repair: the first row of the BFS tree that is new or was replayed. */
  readonly repaired: Subject<number> = new Subject();
  /** Set while the watch is held up by a limit. */
  halt: Halt | undefined;
  /** Its rules, with the start that retention has left it. */
  readonly rules: Rules<string>;
  readonly unknown: UnknownNames;
  /** What questions have worked out about it. That ends with the watch. */
  readonly cache: Cache;
  hasEnded = false;
  readonly #outlets: readonly Subject<Change>[];
  #staleFrom = -Infinity;
  #staleSince = performance.now();
  #repair: Repair | undefined;
  // The latest revision at which the finished arrivals are known to have been current.
  #finishedRevision = 0;
  #finishedSerials = 0;
  #readers: Reader[] = [];

  /** A watch that has yet to catch up. Its changes also go to `publish`. */
  constructor(
    readonly id: string,
    readonly stored: StoredWatch,
    { log, cache, publish }: { log: EventLog; cache: Cache; publish?: Subject<Change> },
  ) {
    this.rules = rulesOf(stored);
    this.trees = new (followsCascade(stored) ? CascadeTrees : ChainTrees)(log, this.rules);
    this.unknown = new UnknownNames(
      { source: stored.sources, blocked: stored.blocked },
      stored.about,
    );
    this.cache = cache;
    this.#outlets = publish ? [this.changes, publish] : [this.changes];
  }

  /** Whether the trees reflect the whole log. */
  get isCurrent(): boolean {
    return this.#staleFrom === Infinity && this.#repair === undefined;
  }

  /** For a reader: the trees reflect the events with lower serials than this. */
  get coveredSerials(): number {
    return this.isCurrent ? this.trees.log.edges.length : this.#finishedSerials;
  }

  /** For how many milliseconds the trees have been behind the log. */
  get lag(): number {
    return this.isCurrent ? 0 : performance.now() - (this.#repair?.staleSince ?? this.#staleSince);
  }

  /** The beginning of an answer to a question. */
  answerHeading(revision: number): WatchAnswer {
    return { ...this.#heading(revision), ...this.unknown.field(this.trees.log) };
  }

  /** The caveat of an answer that needs the other ways round a vertex, which retention drops. */
  get heldOnly(): Pick<WatchAnswer, "heldOnlyBefore"> {
    const { horizon } = this.trees.log;
    return horizon > this.rules.since ? { heldOnlyBefore: horizon } : {};
  }

  #heading(revision: number): WatchAnswer {
    const { id, halt, stored: { horizon, heldOnlyBefore } } = this;
    return {
      id,
      revision,
      ...halt && { halted: halt },
      ...horizon !== undefined && { horizon },
      ...heldOnlyBefore !== undefined && { heldOnlyBefore },
    };
  }

  /** Makes the watch stale if an event that has just joined the log could change its trees. */
  markStaleIfAffected(serial: number): void {
    const now = this.trees.log.edges.arrival[serial];
    if (now >= this.#staleFrom) return;
    if (this.#repair === undefined && now >= (this.halt?.at ?? Infinity)) return;
    // Past a running repair's frontier, the trees cannot tell yet whether it matters.
    const unknown = now >= (this.#repair?.frontier ?? Infinity);
    if (!unknown && !this.trees.touches(serial)) return;
    if (this.trees.admits(serial)) this.markStale(now);
  }

  /** Has the trees replayed from a time on. */
  markStale(time: number): void {
    if (this.#staleFrom === Infinity) this.#staleSince = performance.now();
    this.#staleFrom = Math.min(this.#staleFrom, time);
  }

  /** Calls a reader at the first moment that the trees cover the log as it is now. */
  whenCurrent(reader: Reader): void {
    if (this.hasEnded) reader(undefined);
    else if (this.isCurrent) reader(this.#finishedRevision = this.trees.log.revision);
    else this.#readers.push(reader);
  }

  /** What `read` makes of the trees at that moment, or nothing if the watch ends first. */
  read<T>(read: (revision: number) => T | Promise<T>): Promise<T | undefined> {
    const { promise, resolve, reject } = Promise.withResolvers<T | undefined>();
    const readLater = forThisClient(read);
    this.whenCurrent((revision) => {
      try {
        resolve(revision === undefined ? undefined : readLater(revision));
      } catch (error) {
        reject(error);
      }
    });
    return promise;
  }

  /** `read`, with the arrivals within some hops. The first time, listing them can take slices. */
  async readArrivals<T>(
    maxHops: number | undefined,
    read: (arrivals: ArrivalTable, revision: number) => T | Promise<T>,
  ): Promise<T | undefined> {
    for (;; await nextTurn()) {
      let isListed = true;
      const answer = await this.read((revision) => {
        const list = this.trees.arrivalsWithin(maxHops);
        isListed = list.readOn(ROWS_PER_SLICE);
        if (!isListed) return undefined;
        list.finish();
        return read(list.finished, revision);
      });
      if (isListed) return answer;
    }
  }

  /** While the trees are behind the log: the arrivals that were finished last, if any were. */
  lastFinished(maxHops?: number): { arrivals: ArrivalTable; revision: number } | undefined {
    const list = this.trees.arrivalsWithin(maxHops);
    if (this.isCurrent || !list.hasFinished) return undefined;
    return { arrivals: list.finished, revision: this.#finishedRevision };
  }

  /** Does a chunk of the work of becoming current. */
  step(room: Room): void {
    const { trees } = this;
    const repair = this.#repair ??= this.#begin();
    if (!trees.rewindSome(repair.frontier)) return;
    repair.firstRow = Math.min(repair.firstRow, trees.bfs.tree.size);
    if (repair.halt === undefined) {
      const progress = trees.replaySome(repair, room.occurrences);
      if (progress === "full") repair.halt = { at: repair.frontier, reason: explain(room) };
      if (progress !== "done") return;
    }
    const named = this.#outlets.some((outlet) => outlet.observed) ? trees.bfs : undefined;
    const collect = (row: number, corrected: boolean) => {
      repair.changed.push({ ...arrivalAt(named!, row), corrected });
    };
    const [all, ...withinHops] = trees.lists;
    const isRead = all.readOn(CHUNK, named && collect);
    if (isRead && withinHops.every((list) => list.readOn(CHUNK))) this.#finish(repair);
  }

  /** Moves to a thinned copy of the log, where each serial `s` has become `serials[s]`. */
  moveTo(log: EventLog, serials: Int32Array): void {
    this.trees.moveTo(log, serials);
    this.cache.clear();
    if (this.#repair !== undefined) this.#repair.serials = serials[this.#repair.serials];
  }

  close(): void {
    const readers = [...this.#repair?.readers ?? [], ...this.#readers.splice(0)];
    this.#repair = undefined;
    this.hasEnded = true;
    this.cache.close();
    this.changes.complete();
    this.repaired.complete();
    for (const reader of readers) reader(undefined);
  }

  #begin(): Repair {
    const { log, arrivals: { finished } } = this.trees;
    const { since, until } = this.rules;
    const frontier = Math.max(Math.min(this.#staleFrom, this.halt?.at ?? Infinity), since);
    this.#staleFrom = Infinity;
    return {
      frontier,
      last: Math.min(log.newest, until),
      serials: log.edges.length,
      revision: log.revision,
      staleSince: this.#staleSince,
      readers: this.#readers.splice(0),
      lastArrival: finished.size === 0 ? -Infinity : finished.arrivalAt(finished.size - 1),
      changed: [],
      firstRow: Infinity,
    };
  }

  #finish({ revision, readers, changed, lastArrival, firstRow, halt, serials }: Repair): void {
    const haltMoved = halt?.at !== this.halt?.at;
    this.halt = halt;
    this.#finishedRevision = revision;
    this.#finishedSerials = serials;
    const gained = changed.filter(({ corrected }) => !corrected).length;
    const expected = this.trees.arrivals.finished.size + gained;
    for (const list of this.trees.lists) list.finish();
    this.#repair = undefined;
    const reached = this.trees.arrivals.finished.size;
    // In a cascade, someone who seemed to have been reached can turn out to be an origin.
    const hasLost = reached < expected && !haltMoved;
    if (changed.length > 0 || haltMoved || hasLost) {
      const change = {
        ...this.#heading(revision),
        reached,
        arrivals: changed,
        correction: hasLost ||
          changed.some(({ corrected, arrival }) => corrected || arrival < lastArrival),
      };
      for (const outlet of this.#outlets) outlet.next(change);
    }
    this.repaired.next(firstRow);
    for (const reader of readers) reader(revision);
    if (!this.isCurrent) return;
    for (const reader of this.#readers.splice(0)) this.whenCurrent(reader);
  }
}

function explain({ limit, value }: Room): string {
  return `It would exceed the limit "${limit}" (${value}). ` +
    "Narrow its window, block busy vertices, remove other watches, or raise the limit";
}
