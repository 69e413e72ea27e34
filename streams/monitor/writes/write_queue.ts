import { concatMap, lastValueFrom, Subject } from "../../deps/rxjs.ts";
import type { EventLog } from "../log/event_log.ts";
import { closed, MonitorError } from "../contract/monitor_error.ts";
import { nextTurn } from "../resources/pacing.ts";
import { EMPTY_RECEIPT, sumOf } from "./receipts.ts";
import { DuplicateFilter } from "./duplicate_filter.ts";
import type { Receipt, Store, StoredEvent, StoredRecord } from "../contract/store.ts";

// One commit takes no more requests once it has this many events, so that it stays short.
const GROUP_EVENTS = 10_000;

interface Request {
  readonly events: readonly StoredEvent[];
  readonly skipExpired: boolean;
  resolve(receipt: Receipt): void;
  reject(reason: unknown): void;
}

export interface WriteHooks {
  log(): EventLog;
  /** Throws if no further events can be taken on. Repeats pass without it. */
  admit(): void;
  /** The records that must be stored before some events are. */
  recordsBefore(batches: readonly (readonly StoredEvent[])[]): StoredRecord[];
  /** Is called after each write, before it resolves. */
  written(): void;
}

/** Runs a monitor's writes one at a time. Events that wait together share a commit. */
export class WriteQueue {
  /** How many events wait. */
  queued = 0;
  readonly #tasks = new Subject<() => Promise<unknown>>();
  readonly #drained = lastValueFrom(this.#tasks.pipe(concatMap((task) => task())), {
    defaultValue: undefined,
  });
  #isClosed = false;
  #gathering: { requests: Request[]; events: number } | undefined;

  constructor(
    private readonly store: Store,
    private readonly hooks: WriteHooks,
  ) {}

  /** Runs a write once those before it are done. */
  run<T>(write: () => Promise<T>): Promise<T> {
    if (this.#isClosed) return Promise.reject(closed());
    this.#gathering = undefined;
    return new Promise((resolve, reject) => {
      this.#tasks.next(() => write().finally(this.hooks.written).then(resolve, reject));
    });
  }

  /** Stores the events that are new, all or none. */
  append(events: readonly StoredEvent[], skipExpired: boolean): Promise<Receipt> {
    if (this.#isClosed) return Promise.reject(closed());
    if (this.#gathering === undefined || this.#gathering.events >= GROUP_EVENTS) {
      const group = { requests: [], events: 0 };
      this.#tasks.next(async () => {
        await nextTurn();
        if (this.#gathering === group) this.#gathering = undefined;
        await this.#commit(group.requests);
        this.queued -= group.events;
      });
      this.#gathering = group;
    }
    const group = this.#gathering;
    group.events += events.length;
    this.queued += events.length;
    return new Promise((resolve, reject) => {
      group.requests.push({ events, skipExpired, resolve, reject });
    });
  }

  /** Finishes what waits. Writes that are already on their way here still get in. */
  async close(): Promise<void> {
    await nextTurn();
    this.#isClosed = true;
    this.#tasks.complete();
    await this.#drained;
  }

  async #commit(requests: readonly Request[]): Promise<void> {
    const filter = new DuplicateFilter(this.hooks.log(), this.hooks.admit);
    const sifted = requests.flatMap((request) => {
      try {
        return { request, ...filter.sift(request.events, request.skipExpired) };
      } catch (refusal) {
        request.reject(refusal);
        return [];
      }
    });
    const writing = sifted.filter(({ fresh }) => fresh.length > 0);
    try {
      const batches = writing.map(({ fresh }) => fresh);
      const records = this.hooks.recordsBefore(batches);
      if (records.length > 0) await this.store.saveRecords(records);
      const receipts = batches.length === 0 ? [] : await this.store.append(batches);
      this.hooks.written();
      let next = 0;
      for (const { request, fresh, skipped } of sifted) {
        request.resolve(sumOf(skipped, fresh.length > 0 ? receipts[next++] : EMPTY_RECEIPT));
      }
    } catch (error) {
      // A store refuses what is too large before it writes, and that is one request's fault alone.
      const isOneTooLarge = error instanceof MonitorError && error.code === "too-large";
      for (const { request } of sifted) {
        if (isOneTooLarge && sifted.length > 1) await this.#commit([request]);
        else request.reject(error);
      }
    }
  }
}
