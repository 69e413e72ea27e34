import { Command, CommanderError } from "../deps/commander.ts";
import { messageOf } from "../values/input_error.ts";
import { asFlags } from "../values/wording.ts";
import { addCascade } from "./commands/cascade.ts";
import { addCommonOrigins } from "./commands/common_origins.ts";
import { addCycles } from "./commands/cycles.ts";
import { addEdges } from "./commands/edges.ts";
import { addFastest } from "./commands/fastest.ts";
import { addForemost } from "./commands/foremost.ts";
import { addGatekeepers } from "./commands/gatekeepers.ts";
import { addIntervals } from "./commands/intervals.ts";
import { addOrigins } from "./commands/origins.ts";
import { addRank } from "./commands/rank.ts";
import { addReport } from "./commands/report.ts";
import { addServe } from "./commands/serve.ts";
import { addShortest } from "./commands/shortest.ts";
import { addStats } from "./commands/stats.ts";
import { addTestAlert } from "./commands/test_alert.ts";
import { addTopics } from "./commands/topics.ts";
import { addTraverse } from "./commands/traverse.ts";
import { addWatch } from "./commands/watch.ts";
import { addExamples } from "./flags/command_parts.ts";
import { notify, stdout } from "./output/terminal.ts";
import { UsageError } from "./usage_error.ts";
import { VERSION } from "../values/version.ts";

const COMMANDS: readonly ((program: Command) => void)[] = [
  addForemost,
  addFastest,
  addShortest,
  addCascade,
  addTopics,
  addGatekeepers,
  addOrigins,
  addCommonOrigins,
  addReport,
  addRank,
  addIntervals,
  addTraverse,
  addCycles,
  addStats,
  addEdges,
  addWatch,
  addServe,
  addTestAlert,
];

/** Runs a command line, and gives its exit status: 0, 1 for bad input or 2 for bad usage. */
export async function run(args: readonly string[]): Promise<number> {
  try {
    await createProgram().parseAsync(args, { from: "user" }).catch(unlessHelpWasAsked);
    stdout.flush();
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return 2;
    notify(`error: ${messageOf(error, asFlags)}`);
    return error instanceof UsageError ? 2 : 1;
  }
}

function createProgram(): Command {
  const program = new Command("lightcone")
    .description("How far could a sender's news have spread, how soon, and through whom?")
    .version(VERSION)
    .exitOverride()
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      outputError: (text) => notify(text.trim().replace("\n(", " (")),
    });
  addExamples(program, [
    "stats messages.csv",
    "foremost mail.mbox --source ann@example.com --since 2024-03-05",
    "fastest sms.csv --source +12025550101 --target +12025550199",
    "help foremost",
  ]);
  for (const add of COMMANDS) add(program);
  return program;
}

// Commander ends --help and --version by throwing too.
function unlessHelpWasAsked(error: unknown): void {
  if (!(error instanceof CommanderError && error.exitCode === 0)) throw error;
}
