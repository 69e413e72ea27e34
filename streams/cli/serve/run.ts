import process from "node:process";
import { filter, firstValueFrom, interval, map, merge } from "../../deps/rxjs.ts";
import { createObservedApp } from "../../http/app.ts";
import { withoutValues } from "../../values/without_values.ts";
import { Telemetry } from "../../http/telemetry.ts";
import { Monitor } from "../../monitor/monitor.ts";
import { oldDenoAdvice } from "../../values/deno_version.ts";
import { warnOfBoundUnits } from "../bound_units.ts";
import { notify, stdout } from "../output/terminal.ts";
import { Inputs } from "./inputs.ts";
import { Listener } from "./listener.ts";
import { ServeLog } from "./log.ts";
import { describeStore, logMonitor, TROUBLE_CHECK_MS } from "./monitor_log.ts";
import { type Plan, planFrom, type ServeFlags } from "./plan.ts";
import { warnOfStaleWatches, warnOfUnknownTopic } from "./stale_watches.ts";

/** Runs the monitor until a signal ends the process, or throws once it has drained. */
export async function serve(files: readonly string[], flags: ServeFlags): Promise<never> {
  const log = new ServeLog(flags.logFormat);
  const advice = oldDenoAdvice();
  if (advice !== undefined) notify(`warning: ${advice}`);
  const telemetry = new Telemetry(log);
  const plan = await planFrom(files, flags);
  // The port comes first: if it is busy, no database has been made.
  const listener = new Listener(plan.address, log);
  const monitor = await openMonitor(plan, flags);
  if (!plan.demo) notify(describeStore(monitor, plan.db, flags));
  listener.handleWith(createObservedApp(monitor, plan.app, telemetry).fetch);
  logMonitor(monitor, log);

  const stop = new AbortController();
  const signalled = nextSignal();
  const reading = {
    ...plan.reading,
    onNotice(text: string) {
      notify(withoutValues(text));
      telemetry.readerNotices.add(text);
    },
    onBadRow: () => telemetry.skipped("an input"),
  };
  const inputs = new Inputs(monitor, { ...plan, reading, signal: stop.signal });
  async function run(): Promise<never> {
    const loaded = inputs.load();
    // On a full disk the files wait for room, and whoever wants to read needs the address.
    const isHeldUp = await troubleBefore(loaded, monitor);
    if (isHeldUp) announce(plan, listener.url);
    await loaded;
    if (stop.signal.aborted) return inputs.failure;
    await warnOfStaleWatches(monitor, plan.monitor);
    for (const watch of await monitor.watches()) await monitor.warnOfSlips(watch);
    if (plan.files.length > 0) await warnOfUnknownTopic(monitor, plan.query.rules.about);
    const { newest } = monitor.status();
    if (newest !== null) warnOfBoundUnits(plan.query.rules, newest);
    if (!isHeldUp) announce(plan, listener.url);
    return inputs.failure;
  }
  try {
    await Promise.race([run(), inputs.failure, signalled]);
  } finally {
    stop.abort();
    await listener.drain(() => monitor.close());
    log.flush();
  }
  // A client that has stopped reading would otherwise keep the process alive.
  process.exit(0);
}

async function openMonitor({ db, monitor: options }: Plan, flags: ServeFlags): Promise<Monitor> {
  if (flags.nats !== undefined) {
    return (await import("./nats.ts")).openNatsMonitor(flags, options);
  }
  const { sqliteStore } = await import("../../monitor/stores/sqlite_store.ts");
  const monitor = new Monitor({ ...options, store: sqliteStore(db) });
  await monitor.ready;
  return monitor;
}

function troubleBefore(loaded: Promise<void>, monitor: Monitor): Promise<boolean> {
  const trouble = interval(TROUBLE_CHECK_MS).pipe(filter(() => monitor.status().trouble !== null));
  return firstValueFrom(merge(loaded.then(() => false), trouble.pipe(map(() => true))));
}

// A second signal does not wait for the drain. What was acknowledged is safe either way.
function nextSignal(): Promise<void> {
  // Unheard, this one would kill the process at a file-size limit, instead of failing the write.
  if (process.platform !== "win32") process.on("SIGXFSZ", () => {});
  let heard = 0;
  return new Promise((resolve) => {
    for (const name of ["SIGINT", "SIGTERM"] as const) {
      process.on(name, () => heard++ === 0 ? resolve() : process.exit(1));
    }
  });
}

function announce({ demo }: Plan, url: string): void {
  if (demo) notify("Playing made-up SMS and email traffic; nothing is stored");
  stdout.write(`Lightcone is listening on ${url}\n`);
  stdout.flush();
}
