import process from "node:process";
import type { Command } from "../../deps/commander.ts";
import { parseDuration } from "../../values/time.ts";
import { addAlertFlags, type AlertFlags, alertRulesFrom } from "../flags/alert_flags.ts";
import { addExamples } from "../flags/command_parts.ts";
import { addInputFlags, inputsFrom, readOptionsFrom } from "../flags/input_flags.ts";
import { addOutputFlags } from "../flags/output_flags.ts";
import { addQueryFlags, queryFrom, type QueryShape } from "../flags/query_flags.ts";
import type { QueryCommandFlags } from "../loaded_query.ts";
import { checkUsage } from "../usage_error.ts";

interface WatchFlags extends QueryCommandFlags, AlertFlags {
  readonly lateness?: string;
  readonly exitCode?: boolean;
}

// The statuses 1 and 2 mean that something went wrong, which a script must not take for an answer.
const NEVER_REACHED = 3;

const SHAPE: QueryShape = {
  requires: "source",
  target: "wait for this vertex and print its chain; with several, exit after the last",
};

export function addWatch(program: Command): void {
  const command = program.command("watch").description("foremost's arrivals as they happen");
  addQueryFlags(command, SHAPE);
  addAlertFlags(command);
  addInputFlags(command, { follow: true })
    .option("--lateness <duration>", "put edges in order that come up to this late, such as 30s");
  addOutputFlags(command)
    .option("--exit-code", `exit with ${NEVER_REACHED} if nobody that it waited for was reached`);
  addExamples(command, [
    "watch /var/log/mail.log --follow --lateness 30s --source ann@example.com",
    "watch mail.log --source ann@example.com --outside '*@example.com' --exit-code",
    "watch - --source a --format jsonl < edges.txt",
  ]);
  command.action(watch);
}

async function watch(files: string[], flags: WatchFlags) {
  const query = queryFrom(flags, SHAPE);
  const alerts = alertRulesFrom(flags, query);
  const typed = flags.lateness;
  const lateness = typed === undefined
    ? typed
    : checkUsage(() => parseDuration(typed), "--lateness");
  const inputs = inputsFrom(files);
  const { printLive } = await import("../live/print_live.ts");
  const isReached = await printLive(inputs, {
    ...query,
    alerts,
    lateness,
    reading: readOptionsFrom(flags),
    format: flags.format,
  });
  if (flags.exitCode && !isReached) process.exitCode = NEVER_REACHED;
}
