import type {
  Receipt,
  Removal,
  Store,
  StoredEvent,
  StoredRecord,
  StoredWatch,
  StoreListener,
} from "../contract/store.ts";

/** The store of a monitor that lives in memory only. The monitor's own log is the one copy. */
export class MemoryStore implements Store {
  readonly shared = false;
  #listener: StoreListener | undefined;
  #revision = 0;

  open(listener: StoreListener): Promise<void> {
    this.#listener = listener;
    return Promise.resolve();
  }

  append(batches: readonly (readonly StoredEvent[])[]): Promise<Receipt[]> {
    const tell = (events: readonly StoredEvent[]) =>
      this.#listener!.events(events, this.#revision += events.length);
    return Promise.resolve(batches.map(tell));
  }

  saveWatch(id: string, watch: StoredWatch | undefined): Promise<void> {
    return Promise.resolve(this.#listener!.watch(id, watch));
  }

  prune(horizon: number): Promise<void> {
    return Promise.resolve(this.#listener!.horizon(horizon));
  }

  saveRecords(records: readonly StoredRecord[]): Promise<void> {
    for (const record of records) this.#listener!.record?.(record);
    return Promise.resolve();
  }

  remove(removal: Removal, records: readonly StoredRecord[]): Promise<void> {
    tellOfRemoval(this.#listener!, { ...removal, records, revision: ++this.#revision });
    return Promise.resolve();
  }

  leads(): boolean {
    return true;
  }

  sync(): Promise<void> {
    return Promise.resolve();
  }

  trouble(): undefined {
    return undefined;
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}

/** Tells a listener all that a removal changed, in one turn. */
export function tellOfRemoval(
  listener: StoreListener,
  { watches = new Map(), records, revision }: Removal & {
    records: readonly StoredRecord[];
    revision: number;
  },
): void {
  for (const record of records) listener.record?.(record);
  for (const [id, watch] of watches) listener.watch(id, watch);
  listener.events([], revision);
}
