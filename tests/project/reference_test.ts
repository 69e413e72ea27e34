// The docs give each flag and limit, and define no flag, variable or route twice.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Command } from "../../streams/deps/commander.ts";
import { resolveLimits } from "../../streams/monitor/contract/limits.ts";
import { deepEqual, ok } from "../deps/assert.ts";
import { CHECKOUT } from "../support/cli.ts";
import { filesUnder, textOf } from "./files.ts";

const MANUAL = filesUnder("docs", /\.md$/).map(textOf).join("\n");

/** The code in the first cell of a table's rows, which is where a name is defined. */
function definedIn(text: string): string[] {
  return text.match(/^\| `[^|]*/gm)!.flatMap((cell) => cell.split("`").filter((_, at) => at % 2));
}

async function allFlags(): Promise<string[]> {
  const program = new Command();
  for (const path of filesUnder("streams/cli/commands", /\.ts$/)) {
    const module = await import(pathToFileURL(join(CHECKOUT, path)).href);
    for (const name of Object.keys(module)) if (name.startsWith("add")) module[name](program);
  }
  return program.commands.flatMap(({ options }) => options.map(({ long }) => long!));
}

Deno.test("the docs name every flag", async () => {
  const flags = new Set(await allFlags());
  ok(flags.has("--max-wait"));
  deepEqual([...flags].filter((flag) => !new RegExp(`${flag}(?![\\w-])`).test(MANUAL)), []);
});

Deno.test("every limit of the monitor has a row", () => {
  const rows = definedIn(textOf("docs/limits.md"));
  deepEqual(Object.keys(resolveLimits()).filter((name) => !rows.includes(name)), []);
});

Deno.test("no flag, variable or route heads two rows", () => {
  const names = definedIn(MANUAL)
    .map((code) => code.startsWith("--") ? code.split(" ")[0] : code)
    .filter((name) => /^(--|LIGHTCONE_|[A-Z]+ \/)/.test(name));
  ok(names.includes("--max-wait") && names.includes("POST /events"));
  deepEqual(names.filter((name, at) => names.indexOf(name) !== at), []);
});
