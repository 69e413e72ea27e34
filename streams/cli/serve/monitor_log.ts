import { resolve } from "node:path";
import { distinctUntilChanged, filter, interval, map, skip, startWith } from "../../deps/rxjs.ts";
import type { Log } from "../../http/telemetry.ts";
import type { Monitor } from "../../monitor/monitor.ts";
import { counted } from "../../values/input_error.ts";
import { notify } from "../output/terminal.ts";
import type { ServeFlags } from "./plan.ts";

export const TROUBLE_CHECK_MS = 500;
const ADDRESS_OR_NUMBER = /@|\d{5}/;

/** Says which store is used and what it holds, since a file that is loaded is added to that. */
export function describeStore(monitor: Monitor, db: string, flags: ServeFlags): string {
  const { events, watches } = monitor.status();
  const isNats = flags.nats !== undefined;
  if (!isNats && db === ":memory:") return "Keeping events in memory only; nothing is stored";
  const store = isNats
    ? `NATS, under the prefix ${flags.natsPrefix ?? "lightcone"}`
    : `the database ${resolve(db)}`;
  if (events + watches === 0) return `Using ${store}, which is empty`;
  const held = `${counted(events, "event")} and ${watches} ${watches === 1 ? "watch" : "watches"}`;
  const afresh = isNats ? "name another --nats-prefix" : "name another --db, or use --db :memory:";
  return `Using ${store}, which already holds ${held}; answers include them. ` +
    `To start afresh, ${afresh}`;
}

/** Logs the monitor's notices, and each time that trouble begins or ends. */
export function logMonitor(monitor: Monitor, log: Log): void {
  let toldOfMemory: string | undefined;
  monitor.notices.subscribe(({ level, kind: event, message, watch }) => {
    if (event === "memory") toldOfMemory = message;
    // People name watches after their source.
    if (watch === undefined || ADDRESS_OR_NUMBER.test(watch)) log.write({ level, event, message });
    else log.write({ level, event, message: `${message} (watch "${watch}")`, fields: { watch } });
  });
  // These are never held back as repeats, or the last line could tell of the wrong state.
  interval(TROUBLE_CHECK_MS).pipe(
    map(() => monitor.status().trouble),
    startWith(null),
    distinctUntilChanged(),
    skip(1),
    filter((trouble) => trouble !== toldOfMemory),
  ).subscribe((trouble) => notify(trouble === null ? "Storing again" : `warning: ${trouble}`));
}
