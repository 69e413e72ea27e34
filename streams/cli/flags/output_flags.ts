import type { Command } from "../../deps/commander.ts";
import { choice } from "./command_parts.ts";

/** Adds `--format`. A command whose result is a tree can also `draw` it. */
export function addOutputFlags(command: Command, { draw = false } = {}): Command {
  const formats = ["table", "csv", "json", "jsonl", ...draw ? ["dot"] : []];
  const format = choice("--format <format>", "how to print the results", formats);
  return command.optionsGroup("Output:").addOption(format.default("table"));
}
