import { type Command, Option } from "../../deps/commander.ts";
import type { OutputFormat } from "../output/print.ts";

export interface OutputFlags {
  readonly format: OutputFormat;
}

/** Adds `--format`. A command whose result is a tree can also `draw` it. */
export function addOutputFlags(command: Command, { draw = false } = {}): Command {
  const formats = ["table", "csv", "json", "jsonl", ...draw ? ["dot"] : []];
  const format = new Option("--format <format>", "how to print the results");
  return command.optionsGroup("Output:").addOption(format.choices(formats).default("table"));
}
