import type { Monitor } from "../../monitor/monitor.ts";
import type { WatchSpec } from "../../monitor/requests.ts";
import type { Receipt } from "../../monitor/stores/store.ts";
import { readBatches } from "../../readers/read_batches.ts";
import type { Query } from "../flags/query_flags.ts";
import { RollCall } from "../live/roll_call.ts";
import { notify } from "../output/terminal.ts";
import { withProgress } from "../progress.ts";
import { demoTraffic } from "./serve_demo.ts";
import type { Plan } from "./serve_plan.ts";

const WATCH = "default";
// The readers have made seconds of all times already.
const FROM_READERS = { resumable: true, timeUnit: "s" } as const;

/** Feeds a monitor what the command line names. */
export class Inputs {
  /** Rejects if an input that is still being read fails. */
  readonly failure: Promise<never>;
  readonly #fail: (error: unknown) => void;

  /** Reads nothing yet. `signal` ends all reading. */
  constructor(
    private readonly monitor: Monitor,
    private readonly plan: Plan & { readonly signal: AbortSignal },
  ) {
    ({ promise: this.failure, reject: this.#fail } = Promise.withResolvers<never>());
    this.failure.catch(() => {});
  }

  /** Makes the watch and starts the feeds. Resolves once what the files hold now is stored. */
  async load(): Promise<void> {
    const { monitor, plan: { query, files, reading, demo, signal } } = this;
    const previous = (await monitor.watches()).find(({ id }) => id === WATCH);
    if (query.sources.length > 0) await monitor.watch(WATCH, specOf(query.sources, query.rules));
    if (demo) await this.#playDemo();

    const paths = files.filter((file) => file !== "-");
    const absent = paths.length === 0 ? undefined : await this.#loadFiles(paths);
    if (absent !== undefined && (reading.follow || files.includes("-"))) {
      notify(`warning: so far, ${absent}`);
    } else if (absent !== undefined) {
      // A slip of the hand must not cost the watch that was there.
      if (previous === undefined) await monitor.unwatch(WATCH);
      else await monitor.watch(WATCH, specOf(previous.sources, previous));
      throw new RangeError(absent);
    }
    if (!files.includes("-")) return;
    monitor.feed(readBatches("-", { ...reading, signal }), FROM_READERS).catch(this.#fail);
  }

  #playDemo(): Promise<void> {
    return new Promise((resolve) => {
      this.monitor.feed(demoTraffic(), { onStored: () => resolve() }).catch(this.#fail);
    });
  }

  // Gives the complaint about a source that is in neither the files nor the store, if any is.
  async #loadFiles(paths: readonly string[]): Promise<string | undefined> {
    const { monitor, plan: { query, reading, signal } } = this;
    const calls = query.sources.map((source) => new RollCall({ ...query, sources: [source] }));
    const backlog = Promise.withResolvers<void>();
    let [read, stored, wanted] = [0, 0, Infinity];
    const look = () => stored >= wanted && backlog.resolve();
    const onCaughtUp = () => (wanted = read, look());
    const onStored = (messages: number) => (stored = messages, look());

    await withProgress(async (report) => {
      const onProgress: typeof report = (progress) => wanted === Infinity && report(progress);
      async function* batches() {
        const hooks = { signal, onCaughtUp, onProgress };
        for await (const batch of readBatches(paths, { ...reading, ...hooks })) {
          read += batch.length;
          if (wanted === Infinity) calls.forEach((call) => call.hear(batch));
          yield batch;
        }
      }
      const options = { ...FROM_READERS, backlog: backlog.promise, onStored };
      const feeding = monitor.feed(batches(), options);
      feeding.catch(this.#fail);
      await Promise.race(reading.follow ? [feeding, backlog.promise] : [feeding]);
    });
    if (signal.aborted) return undefined;
    notify(summaryOf(monitor.status()));

    for (const [i, source] of query.sources.entries()) {
      const problem = calls[i].problem();
      if (problem === undefined) continue;
      const contacts = await monitor.origins(source, { undirected: true, limit: 1 });
      if (contacts.count === 0) return problem;
    }
  }
}

function specOf(sources: readonly string[], rules: Partial<Query["rules"]>): WatchSpec {
  const { strict, undirected, blocked } = rules;
  const [since, until] = [rules.since, rules.until].map((end) =>
    Number.isFinite(end) ? end : undefined
  );
  return { sources, strict, undirected, blocked, since, until };
}

function summaryOf({ accepted, duplicates, expired = 0 }: Receipt): string {
  const count = (number: number) => number.toLocaleString("en-US");
  return [
    `Loaded ${count(accepted)} new event${accepted === 1 ? "" : "s"}`,
    ...duplicates > 0 ? [`${count(duplicates)} stored before`] : [],
    ...expired > 0 ? [`${count(expired)} older than what is retained`] : [],
  ].join("; ");
}
