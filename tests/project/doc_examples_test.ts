// Every TypeScript block in README.md, docs/ and the doc comments is a whole program. It is
// type-checked, and run with no network in a copy of fixtures/samples/. A comment on the line of a
// `console.log` is what that prints. A block that needs a server or never ends opens with
// "ts no-run", and is only type-checked.

import { deepEqual, equal, ok, rejects } from "../deps/assert.ts";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import * as core from "../../streams/core.ts";
import { CHECKOUT, cli, outputOf, tempFolder } from "../support/cli.ts";
import { filesUnder, shippedCode, textOf } from "./files.ts";

const BLOCK = /^([ *]*)```(?:ts|typescript)\b(.*)\n([^]*?)^[ *]*```/gm;
// Pages import the project by a relative path or from a local server.
const OUR_MODULE = /"(?:(?:\.\.?\/)+|http:\/\/localhost:8080\/)(?=mod\.ts|streams\/)/g;
const PROMISE = /console\.log\(.*; \/\/ (.+)/g;
const CONFIG = `--config=${join(CHECKOUT, "deno.json")}`;

function examplesIn(path: string, text = textOf(path)) {
  return Array.from(text.matchAll(BLOCK), ({ 1: margin, 2: mark, 3: body, index }) => ({
    place: `${path}:${text.slice(0, index).split("\n").length}`,
    runs: mark.trim() !== "no-run",
    code: body.split("\n").map((line) => line.slice(margin.length)).join("\n")
      .replace(OUR_MODULE, `"${pathToFileURL(CHECKOUT).href}`),
  }));
}

async function run(code: string): Promise<void> {
  using folder = tempFolder({ "example.ts": code });
  const cwd = folder.path;
  cpSync(join(CHECKOUT, "tests/project/fixtures/samples"), cwd, { recursive: true });
  cpSync(join(CHECKOUT, "examples/leak.mbox"), join(cwd, "examples/leak.mbox"));
  Deno.writeFileSync(`${cwd}/mail.log.1.gz`, gzipSync(Deno.readFileSync(`${cwd}/mail.log`)));
  const flags = ["--quiet", "--no-prompt", "--allow-read", "--allow-write=.", "--allow-env"];
  const command = [Deno.execPath(), "run", CONFIG, ...flags, "example.ts"];
  const printed = await outputOf(command, { cwd, env: { NO_COLOR: "1" } });
  const folded = (text) => text.replace(/\s+/g, " ");
  for (const [, promised] of code.matchAll(PROMISE)) {
    ok(folded(printed).includes(folded(promised)), `Promised ${promised}, but printed ${printed}`);
  }
}

const EXAMPLES = ["README.md", ...filesUnder("docs", /\.md$/), ...shippedCode()]
  .flatMap((path) => examplesIn(path));

for (const page of ["README.md", "docs/walkthrough.md"]) {
  Deno.test(`the commands in ${page} print what it shows`, async () => {
    const text = textOf(page).replace(/\\\n */g, "");
    const commands = [...text.matchAll(/\$ deno task cli (.*)\n([^`]*)```/g)];
    ok(commands.length > 0);
    for (const [, args, shown] of commands) {
      const words = args.split(" ").map((word) => word.replace(/^'(.*)'$/, "$1"));
      equal(await outputOf(cli(words), { cwd: CHECKOUT }), shown);
    }
  });
}

Deno.test("the docs' examples type-check", async () => {
  const files = EXAMPLES.map(({ place, code }) => [`${place.replace(/\W/g, "_")}.ts`, code]);
  using folder = tempFolder(Object.fromEntries(files));
  await outputOf([Deno.execPath(), "check", "--quiet", CONFIG, folder.path]);
});

for (const { place, code } of EXAMPLES.filter(({ runs }) => runs)) {
  Deno.test(`the example at ${place} runs`, () => run(code));
}

/** Whether a function's own doc comment has an example that calls it and says what it prints. */
function hasExample(name: string, source: string): boolean {
  const comment = String.raw`/\*\*(?:(?!\*/)[^])*\*/(?=\nexport function ${name}\b)`;
  return (source.match(new RegExp(comment, "g")) ?? [])
    .flatMap((text) => examplesIn(name, text))
    .some(({ runs, code }) => runs && code.includes(`${name}(`) && code.match(PROMISE) !== null);
}

Deno.test("every exported query and operator has an example", () => {
  const source = shippedCode().map(textOf).join("\n");
  const names = [...Object.keys(core).filter((name) => /^[a-z]/.test(name)), "rowsToEdges"];
  ok(names.includes("bfs") && names.includes("outbreaks"));
  deepEqual(names.filter((name) => !hasExample(name, source)), []);
  const another = "/**\n * ```ts\n * console.log(f()); // 1\n * ```\n */\nexport function g() {}\n";
  equal(hasExample("f", `${another}/** Has none. */\nexport function f() {}`), false);
});

Deno.test("examples are found in pages and comments, and one that misleads fails", async () => {
  ok(EXAMPLES.some(({ place }) => place.startsWith("README.md:")));
  const comment = "/**\n * ```ts no-run\n * serve();\n * ```\n */";
  deepEqual(examplesIn("a.ts", comment), [{ place: "a.ts:2", runs: false, code: "serve();\n" }]);
  const [sum] = examplesIn("a.md", "```ts\nconsole.log(1 + 1); // 3\n```\n");
  equal(sum.runs, true);
  await rejects(run(sum.code), /Promised 3, but printed 2/);
  await rejects(run("missing();"), /missing is not defined/);
});
