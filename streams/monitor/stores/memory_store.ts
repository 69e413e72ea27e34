import type { Receipt, Store, StoredEvent, StoredWatch, StoreListener } from "./store.ts";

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
