import { randomBytes } from "node:crypto";
import type { NamedEdge } from "../../../lib/edge.ts";
import { withoutValues } from "../../values/without_values.ts";
import type { LoadedFile, LoadOutcome } from "../contract/load.ts";
import type { LoadBook } from "./load_book.ts";

// A record must fit a NATS message, and all of them are in memory.
const MOST_NOTICES = 100;
const LONGEST_NOTICE = 1000;

/** A file on its way into the store. Call `release` however it ends. */
export class RunningLoad {
  readonly #loaded: number;
  #last: number | undefined;
  #events = 0;

  /** Given the id of a recorded load, it goes on with that one. */
  constructor(
    private readonly book: LoadBook,
    readonly file: LoadedFile,
    readonly id: string = randomBytes(8).toString("hex"),
  ) {
    // Files that begin together are listed in their order.
    const after = book.running.values().reduce((most, { loaded }) => Math.max(most, loaded), 0);
    this.#loaded = Math.max(Date.now(), Math.round(after * 1000) + 1) / 1000;
    book.running.set(id, { ...file, loaded: this.#loaded, events: 0, notices: [] });
  }

  /** Whether it is in the list of loads. */
  get isRecorded(): boolean {
    return this.book.has(this.id);
  }

  /** Marks a reader's edges as this load's, in place. */
  own(batch: NamedEdge[]): NamedEdge[] {
    for (const edge of batch) {
      this.#last = Math.max(this.#last ?? -Infinity, edge.arrival ?? edge.time);
      (edge as { load?: string }).load = this.id;
    }
    this.#events += batch.length;
    return batch;
  }

  release(): void {
    this.book.running.delete(this.id);
  }

  /** Records how the reading ended. Quoted values are not kept, so none outlasts an erasure. */
  end(outcome: Omit<LoadOutcome, "events">): Promise<void> {
    const texts = outcome.notices.map((text) => withoutValues(text).slice(0, LONGEST_NOTICE));
    const notices = [...new Set(texts)];
    const more = notices.splice(MOST_NOTICES).length;
    if (more > 0) notices.push(`There was no room to keep ${more} more.`);
    const seen = { events: this.#events, loaded: this.#loaded, last: this.#last };
    return this.book.save(this.id, { ...this.file, ...outcome, notices, ...seen });
  }
}
