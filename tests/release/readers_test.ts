import { deepStrictEqual, ok, rejects } from "../deps/assert.ts";
import { pathToFileURL } from "node:url";
import { InputError, readEdges, readGraph, rowsToEdges } from "../../mod.ts";
import { tempFolder } from "../support/cli.ts";
import { collect } from "../support/collect.ts";
import { until } from "../support/serve.ts";
import { assertAsReleased, INPUTS } from "./answers.ts";
import { FILE_OF_FORMAT } from "./formats.ts";

const ROW_OPTIONS = [
  ["wide.csv", {}],
  ["wide.csv", { region: "US" }],
  ["wide.csv", { timeUnit: "ms" }],
  ["wide.csv", { timeUnit: "us" }],
  ["wide.csv", { timeUnit: "ns" }],
  ["wide.csv", { columns: { from: "other", to: 1 } }],
  ["wide.csv", { columns: { time: "when" } }],
  ["wide.csv", { columns: { time: "when" }, timezone: "Europe/Copenhagen" }],
  ["wide.csv", { columns: { duration: "took" } }],
  ["wide.csv", { columns: { arrival: "done" } }],
  ["wide.csv", { columns: { id: "ref" } }],
  ["slashes.csv", { dateOrder: "dmy" }],
  ["slashes.csv", { dateOrder: "mdy" }],
  ["bad_row.csv", { skipBadRows: true }],
];
const FILE_OPTIONS = [
  ["number.txt", { timeUnit: "s" }],
  ["number.txt", { timeUnit: "excel" }],
  ["mail.log", { year: 2020 }],
  ["sms.xml", { owner: "+12025550100" }],
];

async function streamed(input, options?) {
  const edges = [];
  await readEdges(input, options).forEach((edge) => edges.push(edge));
  return edges;
}

// Both readers must agree, so one answer stands for both.
async function read(file, options) {
  const edges = await streamed(`${INPUTS}/${file}`, options);
  const asText = (list) => list.map((edge) => JSON.stringify(edge)).sort();
  deepStrictEqual(asText([...await readGraph(`${INPUTS}/${file}`, options)]), asText(edges));
  return edges;
}

Deno.test("every option and format of the readers has its released effect", async () => {
  const answers = {};
  for (const [file, options] of [...ROW_OPTIONS, ...FILE_OPTIONS]) {
    answers[`${file} ${JSON.stringify(options)}`] = await read(file, options);
  }
  for (const [format, file] of Object.entries(FILE_OF_FORMAT)) {
    answers[format] = await read(file, { format, year: 2024 });
  }
  assertAsReleased("readers", answers);

  for (const [file, options] of ROW_OPTIONS) {
    const lines = Deno.readTextFileSync(`${INPUTS}/${file}`).trim().split("\n");
    const rows = lines.map((line) => line.split(","));
    deepStrictEqual(
      collect(rows, rowsToEdges(options)),
      answers[`${file} ${JSON.stringify(options)}`],
    );
  }
});

Deno.test("the readers take every released kind of input", async () => {
  const path = `${INPUTS}/number.txt`;
  const bytes = Deno.readFileSync(path);
  const iterable = async function* () {
    yield bytes;
  };
  using folder = tempFolder({ "edges.txt": "a b 45356\n" });
  const inputs = [path, pathToFileURL(path), new Blob([bytes]).stream(), iterable(), folder.path];
  deepStrictEqual((await streamed(inputs)).map(({ time }) => time), inputs.map(() => 45356));
});

Deno.test("the readers tell of notices, progress and bad input, and can be stopped", async () => {
  const path = `${INPUTS}/bad_row.csv`;
  for (const reader of [streamed, readGraph]) {
    const [notices, progress] = [[], []];
    await reader(path, {
      skipBadRows: true,
      onNotice: (text) => notices.push(text),
      onProgress: (told) => progress.push(told),
    });
    ok(notices.some((text) => /\b1\b/.test(text)));
    const { bytes, totalBytes, edges } = progress.at(-1);
    deepStrictEqual([bytes, totalBytes, edges], [34, 34, 2]);

    const error = await reader(path).catch((error) => error);
    ok(error instanceof InputError);
    deepStrictEqual([error.name, error.file, error.line], ["InputError", path, 3]);
    await rejects(reader(path, { signal: AbortSignal.abort() }), { name: "AbortError" });
  }
});

Deno.test("follow reads what a file gains", async () => {
  using folder = tempFolder({ "edges.csv": "from,to,time\na,b,1\n" });
  const [path, stop, seen] = [`${folder.path}/edges.csv`, new AbortController(), []];
  const done = readEdges(path, { follow: true, signal: stop.signal })
    .forEach(({ to }) => seen.push(to));
  await until(() => seen.length === 1);
  Deno.writeTextFileSync(path, "b,c,2\n", { append: true });
  await until(() => seen.length === 2);
  stop.abort();
  await done;
  deepStrictEqual(seen, ["b", "c"]);
});

Deno.test("the options that 647a8d0 added have their released effect", async () => {
  assertAsReleased("647a8d0/readers", {
    aliases: await read("unordered.txt", { aliases: { Ann: ["a", "c"] } }),
    encoding: await read("cyrillic.csv", { encoding: "windows-1251" }),
    undelivered: await read("undelivered.csv", {}),
    keepUndelivered: await read("undelivered.csv", { keepUndelivered: true }),
    rows: collect(
      [{ from: "a", to: "b", time: "1", status: "failed" }],
      rowsToEdges({ aliases: { Ann: ["a"] }, keepUndelivered: true }),
    ),
  });
});
