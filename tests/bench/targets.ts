// The batch queries at 10M edges, with and without durations, each with one row of its answer read.
// LIGHTCONE_PEER names TGLib's program, and LIGHTCONE_RELEASE a checkout of release 647a8d0.
import { pathToFileURL } from "node:url";
import * as lightcone from "../../mod.ts";
import { deepStrictEqual } from "../deps/assert.ts";
import { tempFolder } from "../support/cli.ts";
import { generate, TEN_MILLION } from "./generator.ts";
import { median, report, timeOnce, timeProcess } from "./measure.ts";
import { askPeer, figuresOf, PEER, QUERIES, STRICT } from "./peer.ts";
import { type Emit, graphOf } from "./workloads.ts";

const RELEASE = Deno.env.get("LIGHTCONE_RELEASE");
const [SOURCE, READ] = ["0", "500"];
const WAIT = { maxWait: 86_400 };
const RULES = {
  "none": {},
  "blocked": { blocked: "1" },
  "undirected": { undirected: true },
  "maxWait a day": WAIT,
};
const CALLS = 11;

// Edges take 0 to 4 seconds in turn, or no time.
function stream(durations: boolean): (emit: Emit) => void {
  return (emit) => {
    let count = 0;
    generate(TEN_MILLION, (u, v, time) => emit(u, v, time, durations ? time + count++ % 5 : time));
  };
}

export async function run(): Promise<void> {
  if (PEER) await besidePeer();
  else console.log("TGLib is left out: set LIGHTCONE_PEER, as docs/performance.md describes.\n");
  const [plain, slow] = [false, true].map((durations) => graphOf(stream(durations)));
  report(costOfDurations(plain, slow));
  if (RELEASE) report(await besideRelease(plain, slow));
  else console.log("The release is left out: set LIGHTCONE_RELEASE to a checkout of 647a8d0.\n");
}

// Each side has a fresh process for each row, so that its first call is a first call.
async function besidePeer(): Promise<void> {
  using folder = tempFolder();
  const file = `${folder.path}/edges.txt`;
  const rows = [];
  for (const durations of [false, true]) {
    writeForPeer(file, durations);
    for (const mode of durations ? Object.keys(QUERIES) : ["foremost"]) {
      const theirs = await askPeer(file, mode, Array(mode === "foremost" ? CALLS : 3).fill(SOURCE));
      const code = `(await import("${import.meta.url}")).timeCalls("${mode}", ${durations})`;
      const ours = JSON.parse((await timeProcess([Deno.execPath(), "eval", code])).text);
      deepStrictEqual(ours.figures, theirs[0].figures);
      const times = theirs.map(({ ms }) => ms);
      rows.push({
        "query": `${mode}${durations ? ", durations" : ""}`,
        "first ms": ours.times[0],
        "median ms": median(ours.times),
        "TGLib first": times[0],
        "TGLib median": median(times),
        "times as fast, first": times[0] / ours.times[0],
        "times as fast, median": median(times) / median(ours.times),
      });
    }
  }
  report(rows);
}

/** Prints the times of a query's first calls in this process, and its figures. */
export function timeCalls(mode: string, durations: boolean): void {
  const graph = graphOf(stream(durations), TEN_MILLION.edges);
  const call = () => QUERIES[mode].paths(graph, SOURCE, STRICT).get(READ);
  const times = Array.from({ length: CALLS }, () => timeOnce(call));
  console.log(JSON.stringify({ times, figures: figuresOf(graph, mode, SOURCE) }));
}

// TGLib lets an edge leave when the last arrives, so one more second makes it strict.
function writeForPeer(path: string, durations: boolean): void {
  let text = "";
  Deno.writeTextFileSync(path, text);
  stream(durations)((from, to, time, arrival) => {
    text += `${from} ${to} ${time} ${arrival - time + 1}\n`;
    if (text.length < 1 << 20) return;
    Deno.writeTextFileSync(path, text, { append: true });
    text = "";
  });
  Deno.writeTextFileSync(path, text, { append: true });
}

// The times of each work. They take turns, so that a slow spell falls on all alike.
function byTurns(turns: number, ...works: (() => unknown)[]): number[][] {
  const times = Array.from({ length: turns }, () => works.map(timeOnce));
  return works.map((_, i) => times.map((turn) => turn[i]));
}

function costOfDurations(...graphs: lightcone.TemporalGraph[]) {
  return Object.entries(RULES).flatMap(([rule, options]) =>
    Object.entries(QUERIES).map(([query, { paths }]) => {
      const calls = graphs.map((graph) => () => paths(graph, SOURCE, options).get(READ));
      const [plain, slow] = byTurns(5, ...calls);
      return {
        query,
        rule,
        "first ms": plain[0],
        "median ms": median(plain),
        "with durations, first": slow[0],
        "with durations, median": median(slow),
        "times as long": median(slow) / median(plain),
      };
    })
  );
}

async function besideRelease(...graphs: lightcone.TemporalGraph[]) {
  const load = (path: string) => import(pathToFileURL(`${RELEASE}/${path}`).href);
  const [released, workloads] = [await load("mod.ts"), await load("tests/bench/workloads.ts")];
  return [false, true].flatMap((durations, i) => {
    const theirs = workloads.graphOf(stream(durations));
    const works = durations
      ? [["foremostPaths", {}], ["shortestPaths", {}], ["fastestPaths", {}]]
      : [["foremostPaths", {}], ["latestDepartures", WAIT], ["gatekeepers", WAIT]];
    return works.map(([name, options]) => {
      const answers = [];
      const call = (library, graph, side: number) => () => {
        const answer = library[name](graph, SOURCE, options);
        answers[side] = [answer.size, answer.get(READ)];
      };
      const [now, then] = byTurns(3, call(lightcone, graphs[i], 0), call(released, theirs, 1));
      deepStrictEqual(answers[0], answers[1]);
      return {
        "query": `${name}${options === WAIT ? ", maxWait a day" : ""}${
          durations ? ", durations" : ""
        }`,
        "first ms": now[0],
        "median ms": median(now),
        "release first": then[0],
        "release median": median(then),
        "share of the release's": median(now) / median(then),
      };
    });
  });
}
