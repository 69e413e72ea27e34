import type { Command } from "../../deps/commander.ts";
import { readAliasFile, readGroupFile } from "../../readers/sources/alias_file.ts";
import { addExamples } from "../flags/command_parts.ts";
import { addInputFlags, type InputFlags } from "../flags/input_flags.ts";
import { addQueryFlags, type QueryFlags, queryFrom } from "../flags/query_flags.ts";
import { stdout } from "../output/terminal.ts";
import type { Invocation } from "../report/file_report.ts";
import type { TypedFlag } from "../report/repeat.ts";
import { checkUsage } from "../usage_error.ts";

const SHAPE = {
  requires: "source",
  target: "someone whose chain and gatekeepers to show; repeatable",
} as const;

export function addReport(program: Command): void {
  const command = program.command("report")
    .description("the question and its answer as one HTML page, to print or hand on");
  addInputFlags(addQueryFlags(command, SHAPE));
  addExamples(command, [
    "report mail.mbox --source ann@example.com --max-wait 1h > report.html",
    "report mail.mbox --message '<1234@example.com>' --target eve@example.com > report.html",
  ]);
  const typed = recordFlags(command);
  const listFiles: Invocation["listFiles"] = new Map();
  for (const [flag, read] of [["--aliases", readAliasFile], ["--groups", readGroupFile]] as const) {
    command.options.find(({ long }) => long === flag)!.argParser((name: string) =>
      checkUsage(() => read(name, (bytes) => listFiles.set(flag, { name, bytes })), flag)
    );
  }
  command.action(async (files: string[], flags: QueryFlags & InputFlags) => {
    const query = queryFrom(flags, SHAPE);
    const { fileReport } = await import("../report/file_report.ts");
    const { reportPage } = await import("../../report/page.ts");
    stdout.write(reportPage(await fileReport(query, { files, flags, typed, listFiles })));
  });
}

/** A list that fills with the flags as they are parsed, so that none can be missed in repeating. */
function recordFlags(command: Command): TypedFlag[] {
  const typed: TypedFlag[] = [];
  for (const option of command.options) {
    command.on(`option:${option.name()}`, (value?: string) => typed.push([option.long!, value]));
  }
  return typed;
}
