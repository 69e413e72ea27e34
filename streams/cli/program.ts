import { Command, CommanderError } from "../deps/commander.ts";
import { messageOf } from "../values/input_error.ts";
import { asFlags } from "../values/wording.ts";
import { addExamples } from "./flags/command_parts.ts";
import { notify, stdout } from "./output/terminal.ts";
import { UsageError } from "./usage_error.ts";
import { VERSION } from "../values/version.ts";

const COMMANDS: Record<string, () => Promise<(program: Command) => void>> = {
  "foremost": async () => (await import("./commands/foremost.ts")).addForemost,
  "fastest": async () => (await import("./commands/fastest.ts")).addFastest,
  "shortest": async () => (await import("./commands/shortest.ts")).addShortest,
  "cascade": async () => (await import("./commands/cascade.ts")).addCascade,
  "topics": async () => (await import("./commands/topics.ts")).addTopics,
  "gatekeepers": async () => (await import("./commands/gatekeepers.ts")).addGatekeepers,
  "origins": async () => (await import("./commands/origins.ts")).addOrigins,
  "common-origins": async () => (await import("./commands/common_origins.ts")).addCommonOrigins,
  "report": async () => (await import("./commands/report.ts")).addReport,
  "rank": async () => (await import("./commands/rank.ts")).addRank,
  "intervals": async () => (await import("./commands/intervals.ts")).addIntervals,
  "traverse": async () => (await import("./commands/traverse.ts")).addTraverse,
  "cycles": async () => (await import("./commands/cycles.ts")).addCycles,
  "stats": async () => (await import("./commands/stats.ts")).addStats,
  "edges": async () => (await import("./commands/edges.ts")).addEdges,
  "watch": async () => (await import("./commands/watch.ts")).addWatch,
  "serve": async () => (await import("./commands/serve.ts")).addServe,
  "test-alert": async () => (await import("./commands/test_alert.ts")).addTestAlert,
};

/** Runs a command line, and gives its exit status: 0, 1 for bad input or 2 for bad usage. */
export async function run(args: readonly string[]): Promise<number> {
  try {
    const program = await createProgram(args[0]);
    await program.parseAsync(args, { from: "user" }).catch(unlessHelpWasAsked);
    stdout.flush();
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return 2;
    notify(`error: ${messageOf(error, asFlags)}`);
    return error instanceof UsageError ? 2 : 1;
  }
}

async function createProgram(name: string): Promise<Command> {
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
  // Loading code is most of a short run, so a command that is named is the only one loaded.
  const needed = Object.hasOwn(COMMANDS, name) ? [COMMANDS[name]] : Object.values(COMMANDS);
  for (const add of await Promise.all(needed.map((load) => load()))) add(program);
  return program;
}

// Commander ends --help and --version by throwing too.
function unlessHelpWasAsked(error: unknown): void {
  if (!(error instanceof CommanderError && error.exitCode === 0)) throw error;
}
