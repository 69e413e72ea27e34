import type { StreamState } from "../../readers/pieces/stream_state.ts";
import { STREAM } from "../contract/records.ts";
import type { Store, StoredRecord } from "../contract/store.ts";
import type { WriteQueue } from "./write_queue.ts";

/** A stream as the store last told of it. */
export interface HeldStream {
  readonly key: string;
  /** Absent for a new stream. */
  readonly state?: StreamState;
  readonly revision: number;
}

/** The stored states of the logs that come in pieces, by the hashes of their names. */
export class StreamBook {
  readonly #held = new Map<string, HeldStream>();

  constructor(private readonly store: Store, private readonly writes: WriteQueue) {}

  get keys(): string[] {
    return [...this.#held.keys()];
  }

  get(key: string): HeldStream {
    return this.#held.get(key) ?? { key, revision: 0 };
  }

  heard({ key, value, revision = 0 }: StoredRecord): void {
    if (value === undefined) this.#held.delete(key);
    else this.#held.set(key, { key, state: value as StreamState, revision });
  }

  /**
   * Replaces or removes a state, unless another node has changed it. It is made when its turn comes,
   * so that it reflects an erasure just before.
   */
  save({ key, revision }: HeldStream, make: () => StreamState | undefined): Promise<void> {
    return this.writes.run(async () =>
      await this.store.saveRecords([{ kind: STREAM, key, value: make(), revision }])
    );
  }

  /** Makes the bytes of earlier states leave the disk. */
  scrub(): Promise<void> {
    return this.writes.run(async () => await this.store.scrub?.());
  }
}
