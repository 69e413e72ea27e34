import { Subject } from "../../deps/rxjs.ts";
import type { Change } from "../contract/answers.ts";
import type { Limits } from "../contract/limits.ts";
import type { LiveLog } from "../log/live_log.ts";
import { Cache } from "../resources/cache.ts";
import type { MemoryGuard } from "../resources/memory_guard.ts";
import type { Notify } from "../contract/notices.ts";
import { pause, SLICE_MS } from "../resources/pacing.ts";
import type { StoredWatch } from "../contract/store.ts";
import { Router } from "./router.ts";
import { type Room, Watch } from "./watch.ts";

const LONG_SLICE_MS = 4 * SLICE_MS;

export interface SchedulerParts {
  readonly log: LiveLog;
  readonly limits: Limits;
  readonly memory: MemoryGuard;
  readonly notify: Notify;
}

/** Owns the watches that are tracked here. Stale ones take turns to be repaired, in slices. */
export class Scheduler {
  /** The changes of all watches. */
  readonly changes: Subject<Change> = new Subject();
  /** How many occurrences all watches have. */
  occurrences = 0;
  isClosed = false;
  readonly #watches = new Map<string, Watch>();
  readonly #router = new Router();
  readonly #stale = new Set<Watch>();
  // The stale watches that a reader waits for.
  readonly #awaited = new Set<Watch>();
  readonly #halted = new Set<Watch>();
  #isBehind = false;
  #restUntil = 0;
  #nextSlice: Promise<void> | undefined;

  constructor(private readonly parts: SchedulerParts) {}

  get(id: string): Watch | undefined {
    return this.#watches.get(id);
  }

  all(): Watch[] {
    return [...this.#watches.values()];
  }

  /** Notes which watches the log's new events, from a serial on, have made stale. */
  route(firstSerial: number): void {
    this.#router.route(this.parts.log.current, firstSerial, this.#stale);
  }

  /** Starts, replaces or ends a watch. */
  set(id: string, stored: StoredWatch | undefined): void {
    const old = this.#watches.get(id);
    this.#watches.delete(id);
    if (stored !== undefined) {
      const [log, cache] = [this.parts.log.current, new Cache(this.parts.memory.caches)];
      const watch = new Watch(id, stored, { log, cache, publish: this.changes });
      this.#watches.set(id, watch);
      this.#stale.add(watch);
    }
    if (old === undefined) return;
    for (const set of [this.#stale, this.#awaited, this.#halted]) set.delete(old);
    this.#router.remove(old);
    this.occurrences -= old.trees.occurrences;
    // The occurrences that it frees may let a halted watch go on.
    this.retryHalted();
    old.close();
  }

  retryHalted(): void {
    for (const watch of this.#halted) {
      watch.markStale(watch.halt!.at);
      this.#stale.add(watch);
    }
  }

  /** Has a watch repaired before the others, until it covers the log as it is now. */
  hurry(watch: Watch): void {
    if (this.#awaited.has(watch)) return;
    this.#awaited.add(watch);
    watch.whenCurrent(() => this.#awaited.delete(watch));
  }

  /** Repairs for one slice now, unless a longer repair is under way: a write must not wait for it. */
  repairNow(): void {
    if (this.#isBehind) this.repairSoon();
    else this.#repair();
  }

  // Does one slice, and goes on in later slices until all watches are current.
  #repair(): void {
    const began = performance.now();
    if (began < this.#restUntil) return this.repairSoon();
    // Each set gets at least one step, so that constant readers cannot starve the other watches.
    for (const watches of [this.#awaited, this.#stale]) {
      for (const watch of watches) {
        this.#step(watch);
        if (performance.now() >= began + SLICE_MS) break;
      }
    }
    // An instant is replayed in one piece, however many events it has. After a long one, repairs
    // rest for as long again. Other requests then get half the time, and further events of that
    // instant gather to be replayed together.
    const took = performance.now() - began;
    if (took > LONG_SLICE_MS) this.#restUntil = began + 2 * took;
    this.#isBehind = this.#stale.size > 0;
    this.repairSoon();
  }

  /** Repairs after a pause for other requests. */
  repairSoon(): void {
    if (this.#stale.size === 0 || this.#nextSlice !== undefined) return;
    this.#nextSlice = pause(this.#restUntil - performance.now()).then(() => {
      this.#nextSlice = undefined;
      this.#repair();
    });
  }

  /** Resolves once every watch has covered the log as it is now. */
  async caughtUp(): Promise<void> {
    await Promise.all([...this.#stale].map(({ id }) => this.#caughtUp(id)));
  }

  /** Follows the log to its thinned copy, where each serial `s` has become `serials[s]`. */
  renumber(serials: Int32Array): void {
    for (const watch of this.#watches.values()) {
      this.#router.remove(watch);
      watch.moveTo(this.parts.log.current, serials);
      this.#router.broaden(watch);
      if (watch.isCurrent) this.#router.narrow(watch);
    }
  }

  close(): void {
    this.isClosed = true;
    const watches = this.all();
    for (const set of [this.#watches, this.#stale, this.#awaited, this.#halted]) set.clear();
    for (const watch of watches) watch.close();
    this.changes.complete();
  }

  // A watch that is started anew meanwhile has to be waited for again.
  async #caughtUp(id: string): Promise<void> {
    for (let watch; (watch = this.get(id)) !== undefined;) {
      if (await new Promise(watch.whenCurrent.bind(watch)) !== undefined) return;
    }
  }

  // Afterwards the watch is last in each queue that it is still in.
  #step(watch: Watch): void {
    const before = watch.trees.occurrences;
    this.#router.broaden(watch);
    this.#stale.delete(watch);
    watch.step(this.#roomFor(watch));
    this.occurrences += watch.trees.occurrences - before;
    if (watch.isCurrent) this.#router.narrow(watch);
    else this.#stale.add(watch);
    if (this.#awaited.delete(watch)) this.#awaited.add(watch);
    if ((watch.halt !== undefined) !== this.#halted.has(watch)) this.#noteHalt(watch);
  }

  #noteHalt(watch: Watch): void {
    const { id, halt } = watch;
    const { notify } = this.parts;
    if (halt === undefined) {
      this.#halted.delete(watch);
      notify({ level: "info", kind: "watch-resumed", message: "A watch goes on", watch: id });
    } else {
      this.#halted.add(watch);
      const message = `A watch has halted. ${halt.reason}`;
      notify({ level: "warning", kind: "watch-halted", message, watch: id });
    }
  }

  #roomFor({ trees }: Watch): Room {
    const { limits: { occurrences, occurrencesPerWatch: most }, memory } = this.parts;
    if (memory.isExhausted) return { occurrences: 0, limit: "memoryBytes", value: memory.ceiling };
    const left = occurrences - this.occurrences + trees.occurrences;
    return most <= left
      ? { occurrences: most, limit: "occurrencesPerWatch", value: most }
      : { occurrences: left, limit: "occurrences", value: occurrences };
  }
}
