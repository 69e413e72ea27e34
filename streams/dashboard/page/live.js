// @ts-check

import { openStream } from "./api.js";

// The stream tells only of arrivals, so events seen, intervals and other watches are polled for.
const POLL_MS = 2000;
const STREAM_REST_MS = 250;

/** Keeps the page current. One load runs at a time, and a refresh during it queues another. */
export class Live {
  #load;
  #isLoading = false;
  #isStale = false;
  #due = Infinity;
  #timer = 0;
  /** @type {{ id: string, stop: AbortController } | undefined} */
  #stream;

  /** @param {() => Promise<void>} load Reads and shows everything. It never rejects. */
  constructor(load) {
    this.#load = load;
    document.addEventListener("visibilitychange", () => {
      // A browser has only six connections to a host, and hidden tabs must not hold them all.
      if (document.hidden) this.follow(undefined);
      else this.refresh();
    });
  }

  /** Loads as soon as possible. */
  async refresh() {
    this.#isStale = true;
    if (this.#isLoading) return;
    this.#isLoading = true;
    while (this.#isStale) {
      this.#isStale = false;
      await this.#load();
    }
    this.#isLoading = false;
    this.#refreshWithin(POLL_MS);
  }

  /**
   * Listens to one watch's stream, or to none. A stream that ended is opened again.
   * @param {string | undefined} id
   */
  follow(id) {
    if (id === this.#stream?.id) return;
    this.#stream?.stop.abort();
    this.#stream = undefined;
    if (id === undefined || document.hidden) return;
    const stream = this.#stream = { id, stop: new AbortController() };
    // The next load reports whatever ended the stream. The pause keeps a refusal from looping.
    this.#listen(id, stream.stop.signal).catch(() => {}).then(() => {
      setTimeout(() => this.#stream === stream && this.follow(undefined), POLL_MS);
      if (this.#stream === stream) this.#refreshWithin(STREAM_REST_MS);
    });
  }

  /**
   * Any update only triggers a load, since the monitor chooses which rows to draw.
   * @param {string} id
   * @param {AbortSignal} signal
   */
  async #listen(id, signal) {
    const reader = await openStream(id, signal);
    while (reader && !(await reader.read()).done) this.#refreshWithin(STREAM_REST_MS);
  }

  /** @param {number} ms */
  #refreshWithin(ms) {
    const due = performance.now() + ms;
    if (due >= this.#due) return;
    this.#due = due;
    clearTimeout(this.#timer);
    this.#timer = Number(setTimeout(() => {
      this.#due = Infinity;
      this.refresh();
    }, ms));
  }
}
