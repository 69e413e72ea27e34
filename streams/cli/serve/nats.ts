import { readFileSync } from "node:fs";
import process from "node:process";
import type { Monitor } from "../../monitor/monitor.ts";
import { natsMonitor } from "../../monitor/nats/mod.ts";
import type { MonitorOptions } from "../../monitor/contract/requests.ts";
import type { NatsFlags } from "../flags/nats_flags.ts";
import { quoted } from "../../values/escape.ts";
import { checkUsage, UsageError } from "../usage_error.ts";

/** Starts `serve`'s monitor as a node on NATS. Secrets never come from the command line. */
export async function openNatsMonitor(flags: NatsFlags, options: MonitorOptions): Promise<Monitor> {
  const { replicas } = flags;
  if (replicas !== undefined && !/^\d+$/.test(replicas)) {
    throw new UsageError(`--replicas must be a whole number, got ${quoted(replicas)}`);
  }
  const tls = {
    ca: textOf(flags.natsCa, "--nats-ca"),
    cert: textOf(flags.natsCert, "--nats-cert"),
    key: textOf(flags.natsKey, "--nats-key"),
  };
  return await natsMonitor({
    ...options,
    servers: flags.nats ?? [],
    prefix: flags.natsPrefix,
    shard: flags.shard,
    replicas: replicas === undefined ? undefined : Number(replicas),
    maxBytes: bytesOf(flags.natsMaxBytes),
    user: variable("LIGHTCONE_NATS_USER"),
    password: variable("LIGHTCONE_NATS_PASSWORD"),
    token: variable("LIGHTCONE_NATS_TOKEN"),
    credentials: textOf(flags.natsCreds, "--nats-creds"),
    tls: Object.values(tls).some((text) => text !== undefined) ? tls : undefined,
  }).catch((cause) => {
    throw cause instanceof RangeError ? new UsageError(cause.message, { cause }) : cause;
  });
}

function bytesOf(size: string | undefined): number | undefined {
  if (size === undefined) return undefined;
  const [, digits, prefix = "", binary] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(i)?)?b?$/i.exec(size) ??
    [];
  if (digits === undefined) {
    throw new UsageError(
      `--nats-max-bytes must be a size, such as 10GB or 512MiB; got ${quoted(size)}`,
    );
  }
  const power = ["", "k", "m", "g", "t"].indexOf(prefix.toLowerCase());
  return Math.round(Number(digits) * (binary ? 1024 : 1000) ** power);
}

// A secret that was read from a file often ends in a line break.
function variable(name: string): string | undefined {
  return process.env[name]?.trim() || undefined;
}

function textOf(path: string | undefined, flag: string): string | undefined {
  return path === undefined ? undefined : checkUsage(() => readFileSync(path, "utf8"), flag);
}
