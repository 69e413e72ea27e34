import process from "node:process";
import { ruleBeyondCascades } from "../../../lib/cascades/options.ts";
import type { Command } from "../../deps/commander.ts";
import { possibleSlips, warningOf } from "../../monitor/alert_rules/slips.ts";
import { parseDuration } from "../../values/time.ts";
import { addAlertFlags, type AlertFlags, alertRulesFrom } from "../flags/alert_flags.ts";
import { addExamples } from "../flags/command_parts.ts";
import { addInputFlags, inputsFrom, readOptionsFrom } from "../flags/input_flags.ts";
import { addOutbreakFlags, type OutbreakFlags, outbreakRuleFrom } from "../flags/outbreak_flags.ts";
import { addOutputFlags } from "../flags/output_flags.ts";
import {
  addQueryFlags,
  type QueryArguments,
  queryFrom,
  type QueryShape,
} from "../flags/query_flags.ts";
import { withAllTags, withTopicTags } from "../flags/topic_flags.ts";
import type { QueryCommandFlags } from "../loaded_query.ts";
import { notify } from "../output/terminal.ts";
import { checkUsage, UsageError } from "../usage_error.ts";

interface WatchFlags extends QueryCommandFlags, AlertFlags, OutbreakFlags {
  readonly lateness?: string;
  readonly forgetAfter?: string;
  readonly exitCode?: boolean;
}

// The statuses 1 and 2 mean that something went wrong, which a script must not take for an answer.
const NEVER_REACHED = 3;

const SHAPE: QueryShape = {
  requires: "source",
  target: "wait for this vertex and print its chain; with several, exit after the last",
};

export function addWatch(program: Command): void {
  const command = program.command("watch").description(
    "foremost's arrivals, or outbreaks, as they happen",
  );
  addQueryFlags(command, SHAPE);
  addAlertFlags(command);
  addOutbreakFlags(command);
  addInputFlags(command, { follow: true })
    .option("--lateness <duration>", "put edges in order that come up to this late, such as 30s")
    .option(
      "--forget-after <duration>",
      "no edge takes longer to arrive, so --max-wait can forget",
    );
  addOutputFlags(command)
    .option("--exit-code", `exit with ${NEVER_REACHED} if nothing that it waited for happened`);
  addExamples(command, [
    "watch /var/log/mail.log --follow --lateness 30s --source ann@example.com",
    "watch mail.log --source ann@example.com --outside '*@example.com' --exit-code",
    "watch sms.jsonl --follow --forwarders 4 --within 10m",
    "watch - --source a --format jsonl < edges.txt",
  ]);
  command.action(watch);
}

async function watch(files: string[], flags: WatchFlags) {
  const rule = outbreakRuleFrom(flags);
  const shape = rule ? { windowOnly: true } : SHAPE;
  const typed = queryFrom(flags, shape);
  if (rule) refuseChainFlags(flags, typed);
  const query = typed.message === undefined
    ? typed
    : await (await import("../message_ahead.ts")).withMessageAhead(files, flags, typed, shape);
  const alerts = alertRulesFrom(flags, query);
  for (const slip of possibleSlips({ sources: query.sources, alerts })) {
    if (slip.remedy !== undefined) notify(`warning: ${warningOf(slip)}`);
  }
  const lateness = secondsIn(flags.lateness, "--lateness");
  const forgetAfter = secondsIn(flags.forgetAfter, "--forget-after");
  const inputs = inputsFrom(files);
  const reading = readOptionsFrom(withTopicTags(rule ? withAllTags(flags) : flags));
  const live = { ...query, alerts, lateness, forgetAfter, reading, format: flags.format };
  const hasHappened = rule
    ? await (await import("../live/print_outbreaks.ts")).printOutbreaks(inputs, live, rule)
    : await (await import("../live/print_live.ts")).printLive(inputs, live);
  if (flags.exitCode && !hasHappened) process.exitCode = NEVER_REACHED;
}

function secondsIn(typed: string | undefined, flag: string): number | undefined {
  return typed === undefined ? typed : checkUsage(() => parseDuration(typed), flag);
}

function refuseChainFlags(flags: WatchFlags, { rules }: QueryArguments): void {
  const typed = (["source", "target", "reaches", "outside", "count"] as const)
    .filter((name) => flags[name] !== undefined).map((name) => `--${name}`);
  if (flags.forgetAfter !== undefined) typed.push("--forget-after");
  const flag = typed[0] ?? ruleBeyondCascades(rules)?.cli[0];
  if (flag === undefined) return;
  throw new UsageError(
    `${flag} is about one sender's chains, and --forwarders follows every tag; keep one`,
  );
}
