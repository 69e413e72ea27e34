import { strictEqual } from "../deps/assert.ts";
import { cli, runProcess } from "../support/cli.ts";
import { INPUTS } from "./answers.ts";

/** Runs a command line in the folder of the inputs. */
export const run = (line: string, stdin?: string) =>
  runProcess(cli(line), { cwd: INPUTS, stdin, env: { NO_COLOR: "1", LIGHTCONE_TOKEN: "" } });

// Rows become records whatever their format, so that a column may be added. In CSV the released
// columns also keep their places, since scripts cut them by position.
function parse(line: string, text: string): unknown {
  const lines = text.trimEnd().split("\n");
  const format = /--format (\w+)/.exec(line)?.[1];
  if (format === "json") return JSON.parse(text);
  if (format === "jsonl") return lines.map((row) => JSON.parse(row));
  if (format === "csv") return lines.map((row) => ({ ...row.split(",") }));
  if (format === "dot") return lines.filter((row) => row.includes("->")).map((row) => row.trim());
  const [head, ...rows] = lines.map((row) => row.trim().split(/ {2,}/));
  return rows.map((cells) => Object.fromEntries(cells.map((cell, i) => [head[i], cell])));
}

/** What each command line prints. All must succeed. */
export async function answersTo(lines: string[], read = parse): Promise<Record<string, unknown>> {
  const answers = {};
  for (const line of lines) {
    const { code, stdout, stderr } = await run(line, "a b 1\n");
    strictEqual(code, 0, `${line}\n${stderr}`);
    answers[line] = read(line, stdout);
  }
  return answers;
}
