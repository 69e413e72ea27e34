import type {
  Receipt,
  Removal,
  Store,
  StoredEvent,
  StoredRecord,
  StoredWatch,
  StoreListener,
} from "../contract/store.ts";

/** Only tells the listener of each write, so the monitor's own log is the one copy. */
export class MemoryStore implements Store {
  readonly shared = false;
  protected revision = 0;
  #listener: StoreListener | undefined;

  open(listener: StoreListener): Promise<void> {
    this.#listener = listener;
    return Promise.resolve();
  }

  append(batches: readonly (readonly StoredEvent[])[]): Promise<Receipt[]> {
    const tell = (events: readonly StoredEvent[]) =>
      this.#listener!.events(events, this.revision += events.length);
    return Promise.resolve(batches.map(tell));
  }

  saveWatch(id: string, watch: StoredWatch | undefined): Promise<void> {
    return Promise.resolve(this.#listener!.watch(id, watch));
  }

  prune(horizon: number, _kept: Iterable<StoredEvent>): Promise<void> {
    return Promise.resolve(this.#listener!.horizon(horizon));
  }

  saveRecords(records: readonly StoredRecord[]): Promise<void> {
    for (const record of records) this.#listener!.record?.(record);
    return Promise.resolve();
  }

  remove(removal: Removal, records: readonly StoredRecord[]): Promise<void> {
    const listener = this.#listener!;
    for (const record of records) listener.record?.(record);
    for (const [id, watch] of removal.watches ?? []) listener.watch(id, watch);
    listener.events([], ++this.revision);
    return Promise.resolve();
  }

  leads(): boolean {
    return true;
  }

  sync(): Promise<void> {
    return Promise.resolve();
  }

  trouble(): string | undefined {
    return undefined;
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}
