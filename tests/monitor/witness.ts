import type {
  Receipt,
  Store,
  StoredEvent,
  StoredRecord,
  StoredWatch,
  StoreListener,
} from "../../streams/monitor/contract/store.ts";

/** An open store, and all that it has told. */
export class Witness implements StoreListener, AsyncDisposable {
  readonly heard: StoredEvent[] = [];
  readonly watches = new Map<string, StoredWatch>();
  /** By kind and key. */
  readonly records = new Map<string, unknown>();
  /** How many events had been told before the last record. */
  eventsBeforeRecords = 0;
  readonly revisions: number[] = [];
  /** The last horizon, and how many events had been told before it. */
  cut: { horizon: number; after: number } | undefined;

  private constructor(readonly store: Store) {}

  static async open(store: Store, more: Partial<StoreListener> = {}): Promise<Witness> {
    const witness = Object.assign(new Witness(store), more);
    await store.open(witness);
    return witness;
  }

  get revision(): number {
    return this.revisions.at(-1) ?? 0;
  }

  events(events: readonly StoredEvent[], revision: number): Receipt {
    this.revisions.push(revision);
    for (const event of events) this.heard.push(event);
    return { accepted: events.length, duplicates: 0, late: 0 };
  }

  watch(id: string, watch: StoredWatch | undefined): void {
    if (watch === undefined) this.watches.delete(id);
    else this.watches.set(id, watch);
  }

  record({ kind, key, value }: StoredRecord): void {
    if (value === undefined) this.records.delete(`${kind} ${key}`);
    else this.records.set(`${kind} ${key}`, value);
    this.eventsBeforeRecords = this.heard.length;
  }

  horizon(horizon: number): void {
    this.cut = { horizon, after: this.heard.length };
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.store.close();
  }
}

/** An instant event from a to b. */
export function at(time: number, key?: StoredEvent["key"]): StoredEvent {
  return { from: "a", to: "b", time, arrival: time, key };
}
