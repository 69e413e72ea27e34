import type { Command } from "../../deps/commander.ts";
import { asFlags } from "../../values/wording.ts";
import { UsageError } from "../usage_error.ts";

/** The flags that put `serve` on NATS, as parsed. */
export interface NatsFlags {
  readonly nats?: string;
  readonly shard?: string;
  readonly replicas?: string;
  readonly natsMaxBytes?: string;
  readonly natsPrefix?: string;
  readonly natsCreds?: string;
  readonly natsCa?: string;
  readonly natsCert?: string;
  readonly natsKey?: string;
}

export function addNatsFlags(command: Command): Command {
  return command.optionsGroup("Several nodes:")
    .option(
      "--nats <urls>",
      "store in NATS JetStream, such as nats://127.0.0.1:4222; commas list more",
    )
    .option("--shard <i/n>", "this node's share of the watches, such as 1/2 (default: all)")
    .option("--replicas <n>", "how many NATS servers keep a copy (default: 1, or as it is)")
    .option("--nats-max-bytes <size>", "the most to store, such as 10GB (default: as it is)")
    .option("--nats-prefix <name>", "of the stream, bucket and subjects (default: lightcone)")
    .option("--nats-creds <file>", "a .creds file, or a file with an NKey seed")
    .option("--nats-ca <file>", "the certificate authority to trust; insists on TLS")
    .option("--nats-cert <file>", "this node's TLS certificate")
    .option("--nats-key <file>", "that certificate's key");
}

/** Throws if NATS flags are given without `--nats`, or `--nats` with another place to store. */
export function checkNatsFlags(flags: NatsFlags & { db?: string; demo?: boolean }): void {
  if (flags.nats === undefined) {
    const stray = Object.keys(flags).find((name) => /^(?:nats.|shard$|replicas$)/.test(name));
    if (stray !== undefined) throw new UsageError(`${asFlags(stray)} needs --nats; add it`);
  } else if (flags.db !== undefined) {
    throw new UsageError("--nats and --db are two places to store events; drop one");
  } else if (flags.demo) throw new UsageError("--demo stores nothing; drop --nats");
}
