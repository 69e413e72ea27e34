import type { Alert } from "../../contract/alert.ts";
import { nextTurn, Pacer } from "../../resources/pacing.ts";
import type { Watch } from "../../watches/watch.ts";
import { ALERTS_PER_WRITE } from "../alert_book.ts";
import { OutbreakSearch, type SearchParts } from "./outbreak_search.ts";

/**
 * Raises the alerts of a watch's outbreak rules, in passes that each take the events since the
 * last. Like a `Scanner` it keeps no place in the store, and finds the same ids after a restart.
 */
export class OutbreakScanner {
  #search: OutbreakSearch;
  #passes: Promise<void> = Promise.resolve();
  #isPassDue = false;
  #isComplete = false;
  #isClosed = false;

  constructor(private readonly watch: Watch, private readonly parts: SearchParts) {
    this.#search = new OutbreakSearch(watch, parts);
    this.wake();
  }

  get due(): ReadonlySet<string> {
    return this.#search.due;
  }

  /** Whether `due` covers the whole log. */
  get isComplete(): boolean {
    return this.#isComplete;
  }

  /** Call when the log has gained or lost events. */
  wake(): void {
    if (this.#isPassDue) return;
    [this.#isPassDue, this.#isComplete] = [true, false];
    this.#passes = this.#passes.then(nextTurn).then(() => this.#pass());
  }

  /** Resolves once the alerts of the log as it is now are stored. */
  settled(): Promise<void> {
    return this.#passes;
  }

  close(): void {
    this.#isClosed = true;
  }

  // The alerts of one pass are stored together, so that those of one message are sent together.
  async #pass(): Promise<void> {
    this.#isPassDue = false;
    if (this.#isClosed) return;
    if (!this.#search.fits) this.#search = new OutbreakSearch(this.watch, this.parts);
    const [search, pacer] = [this.#search, new Pacer()];
    const found: Alert[] = [];
    for (const alert of search.readOn()) {
      if (alert && found.push(alert) === ALERTS_PER_WRITE) await this.#raise(found.splice(0));
      if (pacer.isDue) await pacer.pauseIfDue();
      if (this.#isClosed || search.isVoid) return;
    }
    if (found.length > 0) await this.#raise(found);
    this.#isComplete = !this.#isPassDue;
  }

  async #raise(alerts: readonly Alert[]): Promise<void> {
    const { book, topic } = this.parts;
    await book.room();
    if (!this.#isClosed && !this.#search.isVoid) await book.raise(topic, alerts);
  }
}
