import { match, ok, strictEqual } from "../deps/assert.ts";
import { assertAsReleased } from "./answers.ts";
import { answersTo, run } from "./cli_answers.ts";

const FROM_SOURCE = ["foremost", "fastest", "shortest", "intervals", "traverse", "cycles", "watch"];
const COMMANDS = [...FROM_SOURCE, "origins", "stats", "edges", "serve"];
const ADDED = ["gatekeepers", "common-origins", "rank", "report", "test-alert"];
const DRAWN = ["foremost", "fastest", "shortest", "intervals", "traverse"];

Deno.test("every command offers its released flags, values and defaults", async () => {
  function flagsIn(_: string, help: string) {
    const entries = help.split(/^Examples:/m)[0].split(/^ {2}(?=-)/m).slice(1);
    return Object.fromEntries(entries.map((entry) => {
      const text = entry.replace(/\s+/g, " ");
      const [, flag, value] = /(--[\w-]+)( <)?/.exec(text);
      const choices = /choices: ((?:"[^"]+"(?:, )?)+)/.exec(text)?.[1].match(/[\w-]+/g) ?? [];
      const byDefault = /default: ("[^"]+"|\d+)\)/.exec(text)?.[1];
      const offered = Object.fromEntries(choices.map((choice) => [choice, true]));
      return [flag, { takesValue: value !== undefined, byDefault, ...offered }];
    }));
  }
  const flagsOf = (names) => answersTo(names.map((name) => `help ${name}`), flagsIn);
  const flags = await flagsOf(COMMANDS);
  assertAsReleased("flags", flags);
  assertAsReleased("647a8d0/flags", { ...flags, ...await flagsOf(ADDED) });
  match((await run("--version")).stdout, /^\d+\.\d+\.\d+\n$/);
  const { stdout } = await run("--help");
  for (const name of [...COMMANDS, ...ADDED]) ok(stdout.includes(`\n  ${name} `), name);
});

Deno.test("every command prints its released rows", async () => {
  const rules = "--since 1 --until 9 --strict --undirected --block e";
  const answers = await answersTo([
    ...[...FROM_SOURCE, "stats"].flatMap((name) => [
      `${name} rules.csv --source a --format csv`,
      `${name} rules.csv --source a ${rules} --format json`,
    ]),
    ...FROM_SOURCE.map((name) =>
      `${name} paper.txt --source a --target ${name === "cycles" ? "a" : "c"} --format jsonl`
    ),
    ...DRAWN.map((name) => `${name} paper.txt --source a --format dot`),
    "origins rules.csv --target a --format csv",
    `origins rules.csv --target a ${rules} --format json`,
    "origins paper.txt --target c --source a --format jsonl",
    "origins paper.txt --target c --format dot",
    "foremost paper.txt --source a --target c --format csv",
    "traverse paper.txt --source a --order dfs-v1 --format csv",
    "traverse paper.txt --source a --order bfs --format csv",
    "cycles paper.txt --source a --order dfs-v1 --format csv",
    "watch unordered.txt --source a --lateness 5s --format csv",
    "edges rules.csv --since 3 --until 6 --format csv",
    "fastest twilio.csv --source +12025550100 --timezone Asia/Tokyo",
    "foremost paper.txt --source a --format table",
    "stats paper.txt --format jsonl",
  ]);
  assertAsReleased("commands", answers);
});

Deno.test("every query and input flag has its released effect", async () => {
  const rules = ["--since 3", "--until 2", "--strict", "--undirected", "--block b --block e"];
  const answers = await answersTo([
    ...["--source e", ...rules].map((flag) => `foremost rules.csv --source a ${flag}`),
    "foremost rules.csv --source a",
    "edges -",
    "edges number.txt unordered.txt",
    "edges wide.csv",
    "edges wide.csv --region US",
    "edges wide.csv --columns from=other,to=1,duration=took,id=ref",
    "edges wide.csv --columns time=when --timezone Europe/Copenhagen",
    "edges number.txt --time-unit excel",
    "edges number_first.txt --input-format sociopatterns",
    "edges slashes.csv --date-order mdy",
    "edges mail.log --year 2020",
    "edges sms.xml --owner +12025550100",
    "edges bad_row.csv --skip-bad-rows",
  ].map((line) => `${line} --format jsonl`));
  assertAsReleased("flag_effects", answers);
});

Deno.test("exit statuses are as released, with errors on standard error only", async () => {
  const statuses = {
    "foremost paper.txt --source h": 0,
    "foremost paper.txt --source a --block nobody": 0,
    "edges missing.csv": 1,
    "edges bad_row.csv": 1,
    "foremost paper.txt --source nobody": 1,
    "foremost paper.txt --source a --target nobody": 1,
    "foremost paper.txt": 2,
    "foremost paper.txt --source a --since 5 --until 1": 2,
    "edges paper.txt --no-such-flag": 2,
    "edges paper.txt --format no-such-format": 2,
    "no-such-command": 2,
    "serve --port 0 --db :memory: --retain 90": 2,
  };
  for (const [line, status] of Object.entries(statuses)) {
    const { code, stdout, stderr } = await run(line);
    strictEqual(code, status, line);
    if (status === 0) continue;
    strictEqual(stdout, "");
    match(stderr, /^error: /m);
  }
  strictEqual((await run("watch unordered.txt --source a")).code, 1);
  strictEqual((await run("watch rules.csv --source a --target z --exit-code")).code, 3);
  strictEqual((await run("watch rules.csv --source a --target b --exit-code")).code, 0);
});

Deno.test("the commands and flags that 647a8d0 added print their released rows", async () => {
  const answers = await answersTo([
    "gatekeepers rules.csv --source a --until 8 --format csv",
    "gatekeepers rules.csv --source z --target d --max-wait 3s --format json",
    "common-origins rules.csv --target f --seen d=5 --format csv",
    "common-origins rules.csv --target f --target d --source a --max-hops 2 --format json",
    "rank rules.csv --threads 1 --format csv",
    "rank rules.csv --threads 1 --by closeness --top 3 --strict --format csv",
    "rank rules.csv --threads 1 --by betweenness --sample 4 --seed 7 --format csv",
    "foremost rules.csv --source a --source g --format csv",
    "foremost rules.csv --source z --max-wait 1s --format json",
    "shortest rules.csv --source a --max-hops 1 --format json",
    "origins rules.csv --target f --max-wait 1s --max-hops 2 --format json",
    "watch rules.csv --source a --reaches c --outside b --count 3 --max-hops 2 --format jsonl",
    "edges rules.csv --until 3 --aliases aliases.txt --format csv",
    "edges cyrillic.csv --encoding windows-1251 --format jsonl",
    "edges undelivered.csv --keep-undelivered --format jsonl",
  ]);
  assertAsReleased("647a8d0/commands", answers);

  const { stdout } = await run("report rules.csv --source a --target d");
  match(stdout, /^<!doctype html>[^]*\bm5\b/i);
});
