// Every query under every rule at 10M edges, so that no slow corner can hide. With
// LIGHTCONE_BASELINE set to a checkout of release 38af97b, it also times that.
import { pathToFileURL } from "node:url";
import * as lightcone from "../../mod.ts";
import { TRACKED } from "../reference/tracked.ts";
import { generate, TEN_MILLION } from "./generator.ts";
import { median, report, settle, timeOnce } from "./measure.ts";
import { busiest, generatedGraph, graphOf, trackLive } from "./workloads.ts";

const DAY = 86_400;
const TURNS = 21;
const PATHS = ["foremostPaths", "shortestPaths", "fastestPaths"];
const QUERIES = [...PATHS, "temporalReach", "latestDepartures", "gatekeepers"];
const TRAVERSALS = ["dfsV1", "dfsV2", "bfs"];
const NO_HOPS = ["fastestPaths", "gatekeepers", ...TRAVERSALS];

export async function run(): Promise<void> {
  const graph = generatedGraph(TEN_MILLION);
  const [source, second] = busiest(graph, 2);
  const rules = {
    "none": {},
    "strict": { strict: true },
    "since, until": { since: DAY, until: 364 * DAY },
    "blocked": { blocked: second },
    "undirected": { undirected: true },
    "two sources": { sources: [source, second] },
    "maxWait a day": { maxWait: DAY },
    "maxHops 3": { maxHops: 3 },
    "all but maxHops": {
      strict: true,
      since: DAY,
      blocked: second,
      undirected: true,
      maxWait: DAY,
    },
    "none, after all these": {},
  };
  const row = (graph, [rule, options], names) => ({
    rule,
    ...Object.fromEntries(names.map((name) => [
      name,
      refuses(name, options)
        ? ""
        : ms(() => read(lightcone[name](graph, options.sources ?? source, options))),
    ])),
  });
  console.log("Milliseconds:\n");
  report(Object.entries(rules).map((rule) => row(graph, rule, QUERIES)));
  report([besidePlain({
    plain: () => read(lightcone.foremostPaths(graph, source)),
    ...Object.fromEntries(["blocked", "undirected", "maxWait a day"].map((rule) => [
      rule,
      () => read(lightcone.foremostPaths(graph, source, rules[rule])),
    ])),
    gatekeepers: () => read(lightcone.gatekeepers(graph, source)),
  })]);
  report(PATHS.map((name) => uses(name, () => lightcone[name](graph, source))));

  let count = 0;
  const slow = graphOf((emit) =>
    generate(TEN_MILLION, (u, v, t) => emit(u, v, t, t + count++ % 5))
  );
  const some = (...names) => names.map((name) => [name, rules[name]]);
  console.log("With durations of up to 4 seconds:\n");
  report(
    some("none", "blocked", "undirected", "maxWait a day").map((rule) => row(slow, rule, QUERIES)),
  );

  report(besideTrackers({ "no durations": graph, "durations": slow }, source));

  const before = await besideBaseline(graph, { source, rules });
  // They build the adjacency, which the other queries would then consult.
  graph.buildAdjacency().buildAdjacency({ undirected: true });
  report(
    some("none", "blocked", "undirected").map((rule) => ({
      ...row(graph, rule, TRAVERSALS),
      "live DFS-v2": rule[0] === "none" ? ms(() => trackLive(graph, source)) : "",
      "listing the reach": ms(() => [...lightcone.temporalReach(graph, source, rule[1])]),
    })),
  );
  if (before !== undefined) report([before()]);
}

// A query may leave work for when its answer is read.
function read(answer): unknown {
  return answer.get?.(500) ?? answer.has?.(500);
}

function refuses(name: string, { maxWait, maxHops }): boolean {
  return (maxHops && NO_HOPS.includes(name)) || (maxWait && TRAVERSALS.includes(name));
}

// The median of as many calls as fit in about two seconds, up to seven.
function ms(work: () => unknown): number {
  const times = [];
  for (let total = 0; times.length < 7 && total < 2000; total += times.at(-1)) {
    times.push((settle(), timeOnce(work)));
  }
  return median(times.length === 2 ? times.slice(1) : times);
}

// Each time as a multiple of the first. They take turns, so that a slow spell falls on all alike.
// No collection is forced in between, since that also throws compiled code away.
function besidePlain(works: Record<string, () => unknown>) {
  const turn = () => Object.values(works).map(timeOnce);
  const turns = Array.from({ length: TURNS }, turn);
  const medians = turns[0].map((_, i) => median(turns.map((times) => times[i])));
  return Object.fromEntries(Object.keys(works).map((name, i) => [name, medians[i] / medians[0]]));
}

// A query leaves some work for when its answer is used.
function uses(query: string, ask: () => lightcone.Paths<unknown>) {
  const chains = (count: number) => () => {
    const paths = ask();
    for (let vertex = 500; vertex < 500 + count; vertex++) paths.path(vertex);
  };
  return {
    query,
    "one row": ms(() => ask().get(500)),
    "one chain": ms(chains(1)),
    "100 chains": ms(chains(100)),
    "every row": ms(() => [...ask()]),
  };
}

// A scan repeats what a tracker does, so it must earn its place with the answer read.
function besideTrackers(graphs: Record<string, lightcone.TemporalGraph>, source: string) {
  return Object.entries(graphs).flatMap(([input, graph]) =>
    [{}, { maxWait: DAY }].flatMap((options) =>
      ["shortestPaths", "fastestPaths"].map((name) => {
        const gain = (use: string) => {
          const byTracker = ms(() => TRACKED[name](graph, source, options)[use](500));
          return byTracker / ms(() => lightcone[name](graph, source, options)[use](500));
        };
        return {
          "times as fast as a tracker": `${name}, ${input}${options.maxWait ? ", maxWait" : ""}`,
          "one row": gain("get"),
          "one chain": gain("path"),
        };
      })
    )
  );
}

// Reports the path queries beside the baseline's, and gives the way to time its traversals.
async function besideBaseline(graph, { source, rules }) {
  const folder = Deno.env.get("LIGHTCONE_BASELINE");
  if (!folder) return undefined;
  const load = (path) => import(pathToFileURL(`${folder}/${path}`).href);
  const old = await load("mod.ts");
  const oldGraph = (await load("tests/bench/workloads.ts")).generatedGraph(TEN_MILLION);
  const compare = (work, ask) => {
    const [now, then] = [ms(() => ask(lightcone, graph)), ms(() => ask(old, oldGraph))];
    return { work, "ms": now, "baseline ms": then, "times as fast": then / now };
  };
  report([
    ...PATHS.flatMap((name) => [
      compare(name, (library, graph) => library[name](graph, source)),
      compare(`${name} and 100 chains`, (library, graph) => {
        const paths = library[name](graph, source);
        for (let vertex = 500; vertex < 600; vertex++) paths.path(vertex);
      }),
    ]),
    ...["blocked", "undirected"].map((rule) =>
      compare(
        `foremostPaths, ${rule}`,
        (library, graph) => library.foremostPaths(graph, source, rules[rule]),
      )
    ),
    ...["latestDepartures", "temporalReach"].map((name) =>
      compare(name, (library, graph) => library[name](graph, source))
    ),
  ]);
  return () => ({
    rule: "none, baseline",
    ...Object.fromEntries(TRAVERSALS.map((name) => [name, ms(() => old[name](oldGraph, source))])),
  });
}
