// Beside TGLib, through the program that LIGHTCONE_PEER names (see docs/performance.md).
import { deepStrictEqual } from "../deps/assert.ts";
import {
  fastestPaths,
  foremostPaths,
  readGraph,
  shortestPaths,
  type TemporalGraph,
  temporalReach,
} from "../../mod.ts";
import { cli, tempFolder } from "../support/cli.ts";
import { DATA, dataFile } from "../support/data.ts";
import { ONE_MILLION, TEN_MILLION, writeStream } from "./generator.ts";
import { median, report, time, timeProcess } from "./measure.ts";
import { busiest, MESSAGE_FILES, trackLive } from "./workloads.ts";

export const PEER = Deno.env.get("LIGHTCONE_PEER")!;
export const STRICT = { strict: true };

// TGLib is strict, and adds 1 to arrivals and durations.
export const QUERIES = {
  foremost: { paths: foremostPaths, value: (row) => row.arrival + 1, runs: 5 },
  shortest: { paths: shortestPaths, value: (row) => row.hops, runs: 1 },
  fastest: { paths: fastestPaths, value: (row) => row.duration + 1, runs: 1 },
};

/** TGLib's milliseconds and figures for each source in turn. */
export async function askPeer(file: string, mode: string, sources: readonly string[]) {
  const { text } = await timeProcess([PEER, file, mode, ...sources]);
  return text.trim().split("\n").map((line) => {
    const [ms, ...figures] = line.split(" ").map(Number);
    return { ms, figures };
  });
}

/** The figures that TGLib should give. */
export function figuresOf(graph: TemporalGraph, mode: string, source: string): number[] {
  const { paths, value } = QUERIES[mode];
  const found = [...paths(graph, source, STRICT)];
  return [found.length, found.reduce((sum, row) => sum + value(row), 0)];
}

/** Checks that the answers agree, and times both. */
export async function run(): Promise<void> {
  if (!PEER) return console.log("Skipped: set LIGHTCONE_PEER, as docs/performance.md describes.");
  using folder = tempFolder();
  const file = `${folder.path}/edges.txt`;
  const rows = [];
  for (const name of DATA ? MESSAGE_FILES : []) {
    const graph = await readGraph(dataFile(name));
    Deno.writeTextFileSync(
      file,
      Array.from(graph, (e) => `${e.from} ${e.to} ${e.time}\n`).join(""),
    );
    rows.push(...await compare(name, { graph, file }));
  }
  for (const [name, size] of Object.entries({ "1M": ONE_MILLION, "10M": TEN_MILLION })) {
    writeStream(size, file);
    rows.push(...await compare(name, { graph: await readGraph(file), file }));
  }
  report(rows);
  await timeWholeProcess(file);
}

async function compare(input: string, { graph, file }: { graph: TemporalGraph; file: string }) {
  const sources = busiest(graph, 4);
  const target = sources.pop()!;
  const rows = [];
  const add = (work: string, theirs: number, query: (source: string) => unknown) => {
    const ours = sources.reduce((sum, source) => sum + time(() => query(source), 5), 0);
    const each = sources.length;
    rows.push({
      input,
      work,
      "ms": ours / each,
      "TGLib ms": theirs / each,
      "times as fast": theirs / ours,
    });
  };
  for (const [name, { paths, runs }] of Object.entries(QUERIES)) {
    const repeats = graph.edgeCount < 5e6 ? 5 : runs;
    const lines = await askPeer(file, name, sources.flatMap((s) => Array(repeats).fill(s)));
    let theirs = 0;
    for (const source of sources) {
      const answers = lines.splice(0, repeats);
      deepStrictEqual(figuresOf(graph, name, source), answers[0].figures);
      theirs += median(answers.map(({ ms }) => ms));
    }
    add(paths.name, theirs, (source) => paths(graph, source, STRICT).get(target));
    if (name === "foremost") {
      add("temporalReach", theirs, (source) => temporalReach(graph, source, STRICT).has(target));
    } else if (name === "fastest") {
      add("live DFS-v2", theirs, (source) => trackLive(graph, source, STRICT));
    }
  }
  return rows;
}

// TGLib is left out, since nearly all of its time would be its text parser's.
async function timeWholeProcess(file: string): Promise<void> {
  const runs = [];
  for (let round = 0; round < 3; round++) {
    runs.push(await timeProcess(cli(`foremost ${file} --strict --source 0 --target 500`)));
  }
  const [ms, MB] = ["ms", "megabytes"].map((measure) => median(runs.map((one) => one[measure])));
  report([{ work: "file to first answer, 10M", ms, MB }]);
}
