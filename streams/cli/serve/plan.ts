import process from "node:process";
import { destinationsFromEnvironment } from "../../destinations/destinations.ts";
import { hasAnyToken } from "../../http/access.ts";
import { type AppOptions, createApp } from "../../http/app.ts";
import { optionsFromEnvironment } from "../../http/environment.ts";
import { DEFAULT_LIMITS } from "../../http/options.ts";
import { resolveLimits } from "../../monitor/contract/limits.ts";
import { Monitor } from "../../monitor/monitor.ts";
import type { MonitorOptions } from "../../monitor/contract/requests.ts";
import type { ReadOptions } from "../../readers/options.ts";
import type { ReadSettings } from "../../readers/parsing/settings.ts";
import { isRemoteAddress } from "../../readers/sources/input.ts";
import { isLoopback } from "../../values/loopback.ts";
import { parseDuration } from "../../values/time.ts";
import { readOptionsFrom } from "../flags/input_flags.ts";
import { checkNatsFlags, type NatsFlags } from "../flags/nats_flags.ts";
import type { QueryArguments } from "../flags/query_flags.ts";
import { quoted } from "../../values/escape.ts";
import { remoteInputAt } from "../remote_inputs.ts";
import { checkUsage, UsageError } from "../usage_error.ts";
import type { LogFormat } from "./log.ts";
import { watchedQuery, type WatchFlags } from "./watched_query.ts";

export interface ServeFlags extends WatchFlags, NatsFlags {
  readonly port: number;
  readonly host: string;
  readonly publicUrl?: string;
  readonly db?: string;
  readonly retain?: string;
  readonly retainStrictly?: boolean;
  readonly alertSubjects?: boolean;
  readonly logFormat: LogFormat;
  readonly limit?: Readonly<Record<string, number>>;
}

/** What `serve` is to do, checked as far as it can be without changing anything. */
export interface Plan {
  readonly address: { readonly hostname: string; readonly port: number };
  /** The database's path, or `:memory:`. */
  readonly db: string;
  /** The monitor's options, but for its store. */
  readonly monitor: MonitorOptions;
  readonly app: AppOptions;
  /** The watch `default`, if it has sources, a topic or alert rules. */
  readonly query: QueryArguments;
  /** The files to load; `-` is standard input. */
  readonly files: readonly string[];
  readonly reading: ReadOptions & Pick<ReadSettings, "onBadRow">;
  readonly demo: boolean;
  /** Which node this is, on NATS. */
  readonly shard?: string;
}

const APP_LIMITS = Object.keys(DEFAULT_LIMITS);

/** Reads the flags and the environment. Throws a `UsageError` if they are wrong or unsafe. */
export async function planFrom(files: readonly string[], flags: ServeFlags): Promise<Plan> {
  const { demo = false, region, timezone, aliases, retainStrictly, publicUrl } = flags;
  checkCombination(files, flags);
  checkNatsFlags(flags);
  files.filter(isRemoteAddress).forEach(remoteInputAt);
  // Only these flags have tags stored: --about, which asks the readers for some, must not.
  const tagging = { tags: flags.tags ?? (demo || undefined), phrases: flags.phrase };
  const limits = splitLimits(flags.limit);
  const variable = (name: string) => process.env[name];
  const plan: Plan = {
    address: { hostname: flags.host.replace(/^\[(.*)\]$/, "$1"), port: flags.port },
    db: flags.db ?? (demo ? ":memory:" : "lightcone.db"),
    monitor: {
      region,
      timezone,
      aliases,
      groups: flags.groups,
      ...tagging,
      limits: limits.monitor,
      retain: retentionOf(flags),
      retainStrictly,
      alertSubjects: flags.alertSubjects,
      destinations: checkUsage(() => destinationsFromEnvironment(variable)),
    },
    app: { ...optionsFromEnvironment(variable), publicUrl, limits: limits.app },
    query: await watchedQuery(files, flags),
    files,
    reading: { ...readOptionsFrom(flags), ...tagging },
    demo,
    shard: flags.shard,
  };
  checkExposure(plan);
  // A rehearsal in memory, so that a bad token or secret is found before the database is opened.
  checkUsage(() => createApp(new Monitor(), plan.app));
  return plan;
}

function checkCombination(files: readonly string[], { demo, db, follow }: ServeFlags): void {
  if (db === "") throw new UsageError("--db needs the path of a file, or :memory:");
  if (follow && files.length === 0) throw new UsageError("--follow needs a file; name one");
  if (demo && files.length > 0) throw new UsageError("--demo brings its own events; drop the file");
  if (demo && (db ?? ":memory:") !== ":memory:") {
    throw new UsageError("--demo stores nothing; drop --db");
  }
}

function checkExposure({ address: { hostname }, app }: Plan): void {
  const { publicUrl } = app;
  if (hostname === "") throw new UsageError("--host needs a name or an address");
  if (publicUrl !== undefined && !/^https?:$/.test(URL.parse(publicUrl)?.protocol ?? "")) {
    throw new UsageError("--public-url must be a whole address, such as https://example.com/sms");
  }
  if (hasAnyToken(app) || (publicUrl === undefined && isLoopback(hostname))) return;
  const flag = publicUrl === undefined ? `--host ${quoted(hostname)}` : "--public-url";
  throw new UsageError(
    `${flag} would show who wrote to whom to anyone who can reach it; set LIGHTCONE_TOKEN ` +
      "first, for instance to the output of `openssl rand -hex 32`",
  );
}

function retentionOf({ retain, retainStrictly }: ServeFlags): number | undefined {
  if (retainStrictly && retain === undefined) {
    throw new UsageError("--retain-strictly needs a period; add one, as in --retain 90d");
  }
  if (retain === undefined) return undefined;
  // Whoever types 90 and means days would otherwise lose all but a minute and a half.
  if (!/[a-z]$/i.test(retain.trim())) {
    throw new UsageError(`--retain needs a unit, as in 90d, 12h or 30s; got ${quoted(retain)}`);
  }
  return checkUsage(() => parseDuration(retain), "--retain");
}

function splitLimits(given: ServeFlags["limit"] = {}) {
  const ofMonitor = Object.keys(resolveLimits());
  const known = [...APP_LIMITS, ...ofMonitor];
  const stray = Object.keys(given).find((name) => !known.includes(name));
  if (stray !== undefined) {
    throw new UsageError(`--limit: there is no ${quoted(stray)}; name one of ${known.join(", ")}`);
  }
  const only = (names: string[]) =>
    Object.fromEntries(Object.entries(given).filter(([name]) => names.includes(name)));
  return { app: only(APP_LIMITS), monitor: only(ofMonitor) };
}
