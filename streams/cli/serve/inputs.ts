import { followedFiles } from "../../connectors/followed_files.ts";
import { remoteConnector } from "../../connectors/remote_connector.ts";
import { standardInput } from "../../connectors/standard_input.ts";
import { digest } from "../../monitor/alert_rules/ids.ts";
import type { Connector } from "../../monitor/contract/connector.ts";
import type { WatchInfo } from "../../monitor/contract/answers.ts";
import type { Monitor } from "../../monitor/monitor.ts";
import { SourcesErased } from "../../monitor/contract/monitor_error.ts";
import type { Time, WatchSpec } from "../../monitor/contract/requests.ts";
import type { Receipt } from "../../monitor/contract/store.ts";
import type { MessageStream } from "../../monitor/feeds/feed.ts";
import { onceStorable } from "../../monitor/resources/outage.ts";
import { counted, messageOf } from "../../values/input_error.ts";
import { asFlags } from "../../values/wording.ts";
import type { ReadOptions } from "../../readers/options.ts";
import { isRemoteAddress } from "../../readers/sources/input.ts";
import { exactSeconds } from "../../values/time.ts";
import { batchesOf } from "../database_input.ts";
import type { QueryArguments } from "../flags/query_flags.ts";
import { RollCall } from "../live/roll_call.ts";
import { notify } from "../output/terminal.ts";
import { withProgress } from "../progress.ts";
import { remoteInputAt } from "../remote_inputs.ts";
import { DEMO_OUTBREAKS, demoTraffic } from "./demo.ts";
import { FileLoads } from "./file_loads.ts";
import type { Plan } from "./plan.ts";

const WATCH = "default";
const LAST_FLAGS = "flags of the default watch";

/** Feeds a monitor what the command line names. */
export class Inputs {
  /** Rejects if an input that is still being read fails. */
  readonly failure: Promise<never>;
  readonly #fail: (error: unknown) => void;
  #refused = 0;

  /** Reads nothing yet. `signal` says that the server is stopping. */
  constructor(
    private readonly monitor: Monitor,
    private readonly plan: Plan & { readonly signal: AbortSignal },
  ) {
    ({ promise: this.failure, reject: this.#fail } = Promise.withResolvers<never>());
    this.failure.catch(() => {});
  }

  /** Makes the watch and starts the feeds. Resolves once what the files hold now is stored. */
  async load(): Promise<void> {
    const { monitor, plan: { files, reading, demo, signal } } = this;
    const paths = files.filter((file) => file !== "-");
    const isEndless = reading.follow || files.includes("-");
    const old = (await monitor.watches()).find(({ id }) => id === WATCH);
    // A slip of the hand must not cost the watch that is there: put back, it would have lost all
    // before the horizon. So where a source may yet be refused, that watch is replaced last.
    const isLast = paths.length > 0 && !isEndless && old !== undefined;
    if (!isLast) await this.#makeWatch(old);
    if (demo) await this.#playDemo();

    const loaded = Promise.withResolvers<void>();
    const absent = paths.length === 0 ? undefined : await this.#loadFiles(paths, loaded.promise);
    if (signal.aborted) return;
    if (absent !== undefined && !isEndless) {
      if (!isLast) await monitor.unwatch(WATCH);
      throw new RangeError(absent);
    }
    if (absent !== undefined) notify(`warning: so far, ${absent}`);
    if (isLast) await this.#makeWatch(old);
    loaded.resolve();
    if (files.includes("-")) this.#feed(standardInput(reading));
  }

  // A service is restarted with the same flags, whatever was done over HTTP meanwhile. That must
  // neither undo those edits nor keep the server from starting.
  async #makeWatch(old: WatchInfo | undefined): Promise<void> {
    const spec = specOf(this.plan.query);
    const { sources, rules: { about } } = this.plan.query;
    if (sources.length + about.length === 0 && spec.alerts === undefined) return;
    const flags = digest(spec);
    if (old !== undefined && await this.monitor.recall(LAST_FLAGS) === flags) {
      return notify(`The watch "${WATCH}" stays as it is stored, since its flags have not changed`);
    }
    const isSameNews = old?.sources.length === 0
      ? sources.length === 0 && old.about?.every((text) => about.includes(text))
      : old?.sources.every((source) => sources.includes(source));
    const kept = spec.alerts === undefined && isSameNews ? old?.alerts : undefined;
    try {
      const watch = { ...spec, alerts: spec.alerts ?? kept, title: old?.title };
      // A full disk must not end the server, which answers reads meanwhile.
      await onceStorable(() => this.monitor.watch(WATCH, watch), this.plan.signal);
      await onceStorable(() => this.monitor.remember(LAST_FLAGS, flags), this.plan.signal);
    } catch (error) {
      if (!(error instanceof SourcesErased)) throw error;
      return notify("warning: every --source has been erased, so no watch is made for it");
    }
    if (kept === undefined) return;
    notify(`The watch "${WATCH}" keeps its ${counted(kept.length, "alert rule")}`);
  }

  // Resolves once the input has caught up or ended. Its errors go to `failure`.
  #feed(
    input: MessageStream | Connector,
    backlog?: Promise<void>,
    skipBadRows = this.plan.reading.skipBadRows,
  ): Promise<void> {
    const { onBadRow, onNotice } = this.plan.reading;
    const skip = (error: Error) => {
      onBadRow?.();
      if (this.#refused++ === 0) onNotice?.(`skipped: ${messageOf(error, asFlags)}`);
    };
    const onInvalid = skipBadRows ? skip : undefined;
    return new Promise((resolve) => {
      const onStored = (_: number, hasCaughtUp: boolean) => hasCaughtUp && resolve();
      const options = { resumable: true, isNormal: true, backlog, onInvalid, onStored };
      this.monitor.load(input, options).then(() => resolve(), this.#fail);
    });
  }

  async #playDemo(): Promise<void> {
    await this.monitor.watch("outbreaks", { alerts: [DEMO_OUTBREAKS] });
    await new Promise<void>((resolve) => {
      this.monitor.load(demoTraffic(), { onStored: () => resolve() }).catch(this.#fail);
    });
  }

  // Gives the complaint about a source that is in neither the files nor the store, if any is.
  async #loadFiles(paths: readonly string[], backlog: Promise<void>): Promise<string | undefined> {
    const { monitor, plan: { query, reading, shard, signal } } = this;
    const calls = query.sources.map((source) => new RollCall({ ...query, sources: [source] }));
    const loads = new FileLoads(await monitor.loads());
    for (const path of reading.follow ? [] : paths) await loads.add(path, reading);
    let isLoading = true;
    await withProgress((report) => {
      const onProgress: typeof report = (progress) => isLoading && report(progress);
      async function* read(paths: readonly string[], options: ReadOptions) {
        for await (const batch of batchesOf(paths, { ...reading, ...options, onProgress })) {
          if (isLoading) calls.forEach((call) => call.hear(batch));
          yield batch;
        }
      }
      // Anyone can send a mail that the monitor refuses, so that must not stop a server's input.
      const skips = paths.some(isRemoteAddress) || undefined;
      if (!reading.follow) {
        const batches = loads.batches((settings) => read(paths, { ...settings, signal }));
        return Promise.race([this.#feed(batches, backlog, skips), this.failure]);
      }
      const files = paths.filter((path) => !isRemoteAddress(path));
      const feeds = paths.filter(isRemoteAddress).map((address) =>
        this.#feed(remoteConnector(remoteInputAt(address), reading), backlog, true)
      );
      if (files.length > 0) feeds.push(this.#feed(followedFiles(files, read, shard), backlog));
      return Promise.race([Promise.all(feeds).then(() => {}), this.failure]);
    });
    isLoading = false;
    if (signal.aborted) return undefined;
    await loads.end();
    notify(summaryOf(monitor.status(), this.#refused));

    for (const [i, source] of query.sources.entries()) {
      const problem = calls[i].problem();
      if (problem === undefined) continue;
      const contacts = await monitor.origins(source, { undirected: true, limit: 1 });
      if (contacts.count === 0) return problem;
    }
  }
}

function specOf({ sources, rules }: QueryArguments): WatchSpec {
  return { sources, ...rules, since: windowEnd(rules.since), until: windowEnd(rules.until) };
}

function windowEnd(seconds: number): Time | undefined {
  return Number.isFinite(seconds) ? exactSeconds(seconds) : undefined;
}

function summaryOf({ accepted, duplicates, expired = 0 }: Receipt, refused: number): string {
  const count = (number: number) => number.toLocaleString("en-US");
  return [
    `Loaded ${counted(accepted, "new event")}`,
    ...duplicates > 0 ? [`${count(duplicates)} stored before`] : [],
    ...expired > 0 ? [`${count(expired)} older than what is retained`] : [],
    ...refused > 0 ? [`${count(refused)} refused`] : [],
  ].join("; ");
}
