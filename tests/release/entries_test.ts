import { deepStrictEqual, strictEqual } from "../deps/assert.ts";
import { serveCheckout } from "../support/checkout_server.ts";
import { CHECKOUT, outputOf, tempFolder } from "../support/cli.ts";
import { assertAsReleased } from "./answers.ts";

const ENTRIES = {
  ".": "./mod.ts",
  "./core": "./streams/core.ts",
  "./cli": "./streams/cli/main.ts",
  "./nats": "./streams/monitor/nats/mod.ts",
  "./sqlite": "./streams/monitor/stores/sqlite_store.ts",
};
const DENO_RUN = [Deno.execPath(), "run", "--allow-all"];
const LIST_EXPORTS = `
  const exports = {};
  for (const path of Deno.args.slice(1)) {
    const values = Object.entries(await import(new URL(path, Deno.args[0]).href));
    exports[path] = Object.fromEntries(values.map(([name, value]) => [name, typeof value]));
  }
  console.log(JSON.stringify(exports));`;

Deno.test("the package still names the released entries", () => {
  const { name, exports } = JSON.parse(Deno.readTextFileSync(`${CHECKOUT}/deno.json`));
  strictEqual(name, "@lightcone/core");
  for (const [entry, path] of Object.entries(ENTRIES)) strictEqual(exports[entry], path);
});

Deno.test("the released paths load by URL, with all their exports", async () => {
  await using server = serveCheckout();
  using folder = tempFolder({ "list.mjs": LIST_EXPORTS, "edges.txt": "a b 1\n" });
  const run = (...args: string[]) => outputOf([...DENO_RUN, ...args], { cwd: folder.path });
  const { "./cli": main, ...libraries } = ENTRIES;
  const listed = await run("list.mjs", server.url, ...Object.values(libraries));
  const { [ENTRIES["./core"]]: _, ...ofFirstRelease } = JSON.parse(listed);
  assertAsReleased("exports", ofFirstRelease);
  assertAsReleased("647a8d0/exports", JSON.parse(listed));

  const printed = await run(new URL(main, server.url).href, "edges", "edges.txt", "--format=jsonl");
  const { from, to, time } = JSON.parse(printed);
  deepStrictEqual([from, to, time], ["a", "b", 1]);
});

Deno.test("a program written against the released types still type-checks", async () => {
  const program = ["types/taken", "types/given", "647a8d0/taken", "647a8d0/given"]
    .map((name) => `tests/release/fixtures/${name}.ts`);
  await outputOf([Deno.execPath(), "check", "--quiet", ...program], { cwd: CHECKOUT });
});
