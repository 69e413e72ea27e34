import { deepEqual, equal, throws } from "../deps/assert.ts";
import * as core from "../../streams/core.ts";
import { from } from "../../streams/deps/rxjs.ts";
import { lowerTags } from "./definition.ts";
import { byArrival, taggedLog } from "./logs.ts";

const { TemporalGraph } = core;

/** Topics, each with a plain test of a tag in lower case. */
const TOPICS = [
  ["Q3", /q3/],
  ["plan", /plan/],
  ["FILE:*.xlsx", /^file:/],
  [["case:42", "x.example"], /^case|^link/],
  ["case:4", /^$/],
];
const RULES = [{}, { strict: true }, { undirected: true }, { since: 1, until: 6, blocked: "v1" }, {
  maxWait: 1,
}, { maxHops: 2 }];

const paths = (found) => [...found].map((row) => [row, found.path(row.vertex)]);
const walk = (found) => [found.counts, [...found.edges()]];
const QUERIES = {
  foremostPaths: paths,
  fastestPaths: paths,
  shortestPaths: paths,
  latestDepartures: paths,
  temporalReach: (found) => [found.size, ...found],
  staticReach: (found) => [found.size, ...found],
  gatekeepers: (found) => [found.reached, ...found],
  commonOrigins: (found) => [...found].map((row) => [row, found.paths(row.vertex)]),
  dfsV1: walk,
  dfsV2: walk,
  bfs: walk,
};

function* cases(count) {
  for (let seed = 0; seed < count; seed++) {
    const edges = byArrival(taggedLog(seed));
    const [about, pattern] = TOPICS[seed % TOPICS.length];
    const matching = edges.filter((edge) => lowerTags(edge).some((tag) => pattern.test(tag)));
    yield { seed, edges, about, matching, rules: RULES[Math.floor(seed / 10) % RULES.length] };
  }
}

// A refusal is an answer too, and must be the same.
function outcomeOf(ask) {
  try {
    return ask();
  } catch (error) {
    if (!/cannot obey|Cannot block/.test(error.message)) throw error;
    return error.message;
  }
}

Deno.test("every query about a topic equals the same query over the matching edges", () => {
  for (const { seed, edges, about, matching, rules } of cases(300)) {
    const sources = [...new Set([edges[0].from, edges.at(-1).to])].slice(0, 1 + seed % 2);
    // A graph must have its sources. These edges lie outside every window.
    const loops = sources.map((name) => ({ from: name, to: name, time: 99 }));
    const [whole, narrow] = [edges, [...matching, ...loops]].map((log) => TemporalGraph.from(log));
    const bounded = { until: 50, ...rules };
    for (const [name, read] of Object.entries(QUERIES)) {
      const plain = (found) =>
        JSON.stringify(
          read(found),
          (_, value) => Array.isArray(value) ? value.filter((item) => item?.time !== 99) : value,
        );
      const counted = (text) => text.replace(/"non-[bd]fs":\d+/, "");
      equal(
        counted(outcomeOf(() => plain(core[name](whole, sources, { ...bounded, about })))),
        counted(outcomeOf(() => plain(core[name](narrow, sources, bounded)))),
        `${name}, seed ${seed}`,
      );
    }
  }
});

Deno.test("so does every rank, and the list of topics", () => {
  for (const { seed, edges, about, matching, rules } of cases(120)) {
    const [whole, narrow] = [edges, matching].map((log) => TemporalGraph.from(log));
    for (const rank of [core.reachSizes, core.closeness, core.betweenness, core.topics]) {
      deepEqual(
        outcomeOf(() => [...rank(whole, { ...rules, about })]),
        outcomeOf(() => [...rank(narrow, rules)]),
        `${rank.name}, seed ${seed}`,
      );
    }
  }
});

Deno.test("so does every operator", () => {
  const operators = [
    core.foremostArrivals,
    core.hopDistances,
    core.occurrenceIntervals,
    core.roundTrips,
  ];
  function run(edges, operator) {
    const rows = [];
    from(edges).pipe(operator).subscribe((row) => rows.push([{ ...row, path: row.path() }]));
    return rows;
  }
  for (const { seed, edges, about, matching, rules } of cases(180)) {
    for (const operator of operators) {
      deepEqual(
        outcomeOf(() => run(edges, operator("v0", { ...rules, about }))),
        outcomeOf(() => run(matching, operator("v0", rules))),
        `${operator.name}, seed ${seed}`,
      );
    }
  }
});

Deno.test("a graph gives each edge its own tags back, whatever becomes of the caller's list", () => {
  for (const { seed } of cases(20)) {
    deepEqual([...TemporalGraph.from(taggedLog(seed))], byArrival(taggedLog(seed)));
  }
  const tags = [];
  const reused = ["a", "b"].values().map((tag) => ({
    from: 1,
    to: 2,
    time: 1,
    tags: Object.assign(tags, [tag]),
  }));
  deepEqual([...TemporalGraph.from(reused)].map(({ tags }) => tags), [["a"], ["b"]]);
  deepEqual([...TemporalGraph.from([{ from: "a", to: "b", time: 1, tags: { own: 1 } }])], [{
    from: "a",
    to: "b",
    time: 1,
  }]);
});

Deno.test("a topic must be some text, and a source must be in the whole graph", () => {
  const graph = TemporalGraph.from([{ from: "a", to: "b", time: 1, tags: ["case:1"] }]);
  for (const about of ["", " ", [], [7], 7]) {
    throws(() => core.foremostPaths(graph, "a", { about }), /"about" must be a text/);
  }
  throws(() => core.foremostPaths(graph, "z", { about: "case:1" }), /no such vertex/);
  equal(core.foremostPaths(graph, "a", { about: "case:2" }).size, 0);
});

Deno.test("a text is found in each of many tags that holds it, and never across two", () => {
  const edges = Array.from({ length: 9000 }, (_, i) => ({
    from: "a",
    to: `v${i}`,
    time: 1,
    tags: [i % 2 ? `${i}*Ü` : `Case:${i}`],
  }));
  const graph = TemporalGraph.from(edges);
  const tests = {
    "409": /409/,
    "19": /19/,
    "5*ü": /5\*Ü/,
    "ücase": /^$/,
    "case:*96": /^Case:.*96$/,
    "case:8*2": /^Case:8.*2$/,
    "case:*": /^Case/,
  };
  for (const [about, test] of Object.entries(tests)) {
    const found = [...core.foremostPaths(graph, "a", { about })].map(({ vertex }) => vertex);
    const expected = edges.filter(({ tags }) => test.test(tags[0])).map(({ to }) => to);
    deepEqual(found.sort(), expected.sort(), about);
  }
});
