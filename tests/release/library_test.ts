import { deepStrictEqual, strictEqual, throws } from "../deps/assert.ts";
import * as lightcone from "../../mod.ts";
import * as core from "../../streams/core.ts";
import { Subject } from "../../streams/deps/rxjs.ts";
import { TestScheduler } from "../deps/rxjs_testing.ts";
import { collect } from "../support/collect.ts";
import { assertAsReleased, assertEffects, INPUTS } from "./answers.ts";

const RULES = {
  plain: {},
  since: { since: 3 },
  until: { until: 2 },
  strict: { strict: true },
  undirected: { undirected: true },
  blocked: { blocked: ["b", "e"] },
};
const graph = await lightcone.readGraph(`${INPUTS}/rules.csv`);

const paths = (result) => ({
  size: result.size,
  rows: [...result],
  of: ["f", "nobody"].map((
    vertex,
  ) => [result.has(vertex), result.get(vertex), result.path(vertex)]),
});
const reach = (result) => ({ size: result.size, all: [...result].sort(), d: result.has("d") });
const edges = (result) => ({
  counts: result.counts,
  classes: [...result.edges()].map((edge) => `${edge.from}>${edge.to}@${edge.time} ${edge.class}`),
});
const traced = (rows) =>
  [...rows].map((row) => ({ ...row, chain: row.path().map(({ id }) => id) }));

const QUERIES = {
  foremostPaths: paths,
  fastestPaths: paths,
  shortestPaths: paths,
  latestDepartures: paths,
  temporalReach: reach,
  staticReach: reach,
  dfsV1: edges,
  dfsV2: edges,
  bfs: edges,
};
const OPERATORS = ["foremostArrivals", "occurrenceIntervals", "hopDistances", "roundTrips"];

const answerOf = (name, source, rules?) =>
  name in QUERIES
    ? QUERIES[name](lightcone[name](graph, source, rules))
    : traced(collect(graph, lightcone[name](source, rules)));

Deno.test("every query and operator answers as released, under every rule", () => {
  const answers = {};
  for (const name of [...Object.keys(QUERIES), ...OPERATORS]) {
    const ask = (source, rules?) => answerOf(name, source, rules);
    const own = Object.entries(RULES).map(([rule, rules]) => [`${name} ${rule}`, ask("a", rules)]);
    // Static reach ignores the order of time, so `strict` cannot change it.
    const { "staticReach strict": _, ...telling } = Object.fromEntries(own);
    assertEffects(telling);
    Object.assign(answers, Object.fromEntries(own), { [`${name} of two`]: ask(["a", "e"]) });
  }
  assertAsReleased("queries", answers);
});

Deno.test("the limits, gatekeepers, common origins and ranks answer as released", () => {
  const limits = { maxWait: { maxWait: 0.5 }, maxHops: { maxHops: 1 } };
  const answers = {};
  function note(question, ask) {
    try {
      answers[question] = ask();
    } catch (error) {
      // A later version may answer what was refused, so a refusal is not held.
      if (!(error instanceof TypeError)) throw error;
    }
  }
  for (const name of [...Object.keys(QUERIES), ...OPERATORS]) {
    answers[`${name} of two`] = answerOf(name, ["a", "e"]);
    for (const [limit, rules] of Object.entries(limits)) {
      note(`${name} ${limit}`, () => answerOf(name, "a", rules));
    }
  }
  const table = (result) => ({ size: result.size, rows: [...result], e: result.get("e") });
  for (const [rule, rules] of Object.entries({ ...RULES, ...limits })) {
    note(`gatekeepers ${rule}`, () => {
      const result = lightcone.gatekeepers(graph, "a", rules);
      return { ...table(result), reached: result.reached, has: result.has("e"), d: result.of("d") };
    });
    note(`commonOrigins ${rule}`, () => {
      const result = lightcone.commonOrigins(graph, ["f", { vertex: "d", by: 5 }], rules);
      return { ...table(result), has: result.has("a"), a: result.paths("a") };
    });
    for (const rank of ["reachSizes", "closeness", "betweenness"]) {
      note(`${rank} ${rule}`, () => table(lightcone[rank](graph, rules)));
    }
  }
  answers["closeness by hops"] = table(lightcone.closeness(graph, { by: "hops" }));
  for (const rank of ["closeness", "betweenness"]) {
    answers[`${rank} sample`] = table(lightcone[rank](graph, { sample: 4 }));
    answers[`${rank} seed`] = table(lightcone[rank](graph, { sample: 4, seed: 7 }));
  }
  assertAsReleased("647a8d0/queries", answers, { mayAnswerMore: true });
});

Deno.test("streams/core.ts gives the very values that mod.ts does", () => {
  for (const [name, value] of Object.entries(core)) strictEqual(value, lightcone[name], name);
});

Deno.test("graphs and traversals have their released members", async () => {
  const paper = await lightcone.readGraph(`${INPUTS}/paper.txt`);
  const [v1, v2, bfs] = [lightcone.dfsV1, lightcone.dfsV2, lightcone.bfs]
    .map((traverse) => traverse(paper, "a", { since: 2 }));
  const common = (traversal) => ({
    has: [traversal.has("c"), traversal.has("h")],
    occurrences: [...traversal.occurrences()],
    pathsToC: [...traversal.occurrences("c")].map((occurrence) => traversal.pathTo(occurrence)),
    firstEdge: [...traversal.edges()][0],
  });
  const small = lightcone.TemporalGraph.from([
    { from: 2, to: "c", time: 5, arrival: 6, id: 7 },
    { from: 1, to: 2, time: 1 },
  ]);
  const adjacent = small.buildAdjacency().buildAdjacency({ undirected: true });
  assertAsReleased("members", {
    graph: [small.edgeCount, small.vertexCount, small.has(1), small.has("d"), [...small]],
    vertices: [...small.vertices()].sort(),
    adjacency: [...lightcone.foremostPaths(adjacent, 2, { undirected: true })],
    dfsV1: common(v1),
    dfsV2: common(v2),
    bfs: common(bfs),
    cycles: [v1, v2].map((dfs) => [...dfs.cycles()].map((row) => ({ ...row, chain: row.path() }))),
    intervals: [[...v2.intervals()], [...v2.intervals("c")]],
    fastest: [undefined, { since: 7 }, { until: 5 }].map((window) => [...v2.fastest(window)]),
    foremost: [undefined, { since: 7 }, { until: 5 }].map((window) => [...v2.foremost(window)]),
    earliestWithin: [1, 2].map((hops) => [...bfs.earliestWithin(hops)]),
  });
  throws(() => lightcone.foremostPaths(paper, "nobody"), RangeError);
});

Deno.test("every option of inTimeOrder has its released effect", () => {
  // What comes out, and when, of edges with these times that come 1 ms apart.
  function run(options, times = [10, 12, 11, 100, 13, 9]) {
    const scheduler = new TestScheduler(deepStrictEqual);
    scheduler.maxFrames = Infinity;
    const [input, seen] = [new Subject(), []];
    const note = (what) => seen.push(`${scheduler.now()}: ${what}`);
    const onLate = (edge) => note(`late ${edge.time}`);
    input.pipe(lightcone.inTimeOrder({ lateness: 5, onLate, scheduler, ...options })).subscribe({
      next: (item) => note(item.time ?? `watermark ${item.watermark}`),
      error: (error) => note(error.name),
    });
    times.forEach((time, i) => scheduler.schedule(() => input.next({ from: 1, to: 2, time }), i));
    scheduler.schedule(() => input.complete(), 1e6);
    scheduler.flush();
    return seen;
  }
  const answers = {
    plain: run({}),
    lateness: run({ lateness: 90 }),
    onLate: run({ onLate: undefined }),
    maxBuffered: run({ maxBuffered: 1 }),
    quietMs: run({ quietMs: 7000 }),
    maxLeap: run({ maxLeap: 50 }),
  };
  assertEffects(answers);
  assertAsReleased("in_time_order", answers);
  const units = { s: run({ unit: "s" }), ms: run({ unit: "ms" }) };
  assertEffects(units);
  assertAsReleased("647a8d0/in_time_order", units);
});
