import type { Cache } from "../resources/cache.ts";
import { readInSlices } from "../resources/reading.ts";
import { EventLog } from "./event_log.ts";

/** Owns a monitor's log, which retention replaces from time to time with a thinner copy. */
export class LiveLog {
  #current = new EventLog();

  /** The cache is for answers about the whole log. */
  constructor(readonly cache: Cache) {}

  get current(): EventLog {
    return this.#current;
  }

  replace(copy: EventLog): void {
    this.#current = copy;
    this.cache.clear();
  }

  /** Reads the log in slices. It starts again if an erasure comes in between. */
  async read<T>(reader: (log: EventLog) => Generator<void, T>): Promise<T> {
    const { erasures } = this.#current;
    const result = await readInSlices(reader(this.#current));
    return this.#current.erasures === erasures ? result : this.read(reader);
  }
}
