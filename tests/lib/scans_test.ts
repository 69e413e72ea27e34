// Each fast path of the batch queries equals the plain one: rows, chains and order.
import { deepStrictEqual, equal, ok } from "../deps/assert.ts";
import { StampScan } from "../../lib/batch/gatekeepers/stamp_scan.ts";
import { queryOf } from "../../lib/batch/query.ts";
import { sweepGraph } from "../../lib/batch/replay.ts";
import { indexed } from "../../lib/graph/temporal_graph.ts";
import * as lightcone from "../../mod.ts";
import { fc } from "../deps/fast_check.ts";
import { TRACKED } from "../reference/tracked.ts";
import { seededRandom } from "../support/random.ts";
import { edges, forAll, limitedScenarios } from "../support/scenarios.ts";

const { TemporalGraph } = lightcone;

function spelt(answer, graph) {
  // The first chain is found in a way of its own, so it should be a long one.
  const details = [...graph.vertices()].reverse().map((v) => answer.path?.(v) ?? answer.of?.(v));
  return { size: answer.size, reached: answer.reached, rows: [...answer], details };
}

function checkAll({ log, sources, options }) {
  const graph = TemporalGraph.from(log);
  for (const [name, plain] of Object.entries(TRACKED)) {
    const rules = /fastest|gatekeepers/.test(name) ? { ...options, maxHops: undefined } : options;
    const [fast, slow] = [lightcone[name], plain].map((ask) => ask(graph, sources, rules));
    // Without durations, equally fast chains under a limit go by input order, unlike a tracker's.
    const waits = rules.maxWait !== undefined && !indexed(graph).edges.hasDurations;
    if (name === "fastestPaths" && waits) {
      deepStrictEqual(
        ...[fast, slow].map((paths) => [...graph.vertices()].map((v) => paths.get(v))),
      );
    } else deepStrictEqual(spelt(fast, graph), spelt(slow, graph), name);
  }
  const reach = lightcone.temporalReach(graph, sources, options);
  const foremost = TRACKED.foremostPaths(graph, sources, options);
  for (const vertex of graph.vertices()) equal(reach.has(vertex), foremost.has(vertex));
}

// Turned around, origins are foremost arrivals. Ties then go the other way, as the log is reversed.
function checkOrigins({ log, sources, options: { maxWait = 3, maxHops, strict } }) {
  const graph = TemporalGraph.from(log);
  const turn = ({ from, to, time, arrival = time, id }) => (
    { from: to, to: from, time: 0 - arrival, arrival: 0 - time, id }
  );
  const options = { maxWait, maxHops, strict };
  const turned = TemporalGraph.from([...graph].reverse().map(turn));
  const plain = TRACKED.foremostPaths(turned, sources, options);
  const origins = lightcone.latestDepartures(graph, sources, options);
  for (const vertex of graph.vertices()) {
    equal(
      origins.get(vertex)?.departure,
      plain.has(vertex) ? 0 - plain.get(vertex).arrival : undefined,
    );
    deepStrictEqual(
      origins.path(vertex)?.map(({ id }) => id),
      plain.path(vertex)?.map(({ id }) => id).reverse(),
    );
  }
}

const SCENARIOS = fc.oneof(
  limitedScenarios(),
  limitedScenarios({ vertices: 14, maxEdges: 60, times: 60 }),
);

Deno.test("every scan answers as the trackers do, under all rules", async () => {
  await forAll(SCENARIOS, checkAll, 1200);
});

Deno.test("origins under a waiting limit are a tracker's arrivals on the turned log", async () => {
  await forAll(SCENARIOS, checkOrigins, 600);
});

Deno.test("the scans agree across many sweeps, with short and very long durations", () => {
  const random = seededRandom(7);
  const below = (bound) => Math.floor(random() * bound);
  const rules = [{}, { strict: true, since: 900, blocked: [2] }, { undirected: true }];
  for (const longest of [1, 5, 6000]) {
    const log = Array.from({ length: 9000 }, (_, id) => {
      const time = below(20_000);
      const arrival = time + below(id % 4 === 0 ? longest : Math.min(longest, 5));
      return { from: below(1 + below(120)), to: below(120), time, arrival, id };
    });
    for (const options of rules.flatMap((rule) => [rule, { ...rule, maxWait: 150 }])) {
      checkAll({ log, sources: [60, 90], options });
    }
    checkOrigins({ log, sources: [60], options: { maxWait: 150 } });
  }
});

Deno.test("a hub that hears by ever longer chains passes on the shortest that has not expired", () => {
  const log = Array.from({ length: 300 }, (_, i) => [
    { from: i, to: i + 1, time: i },
    { from: i + 1, to: "hub", time: i },
    { from: "hub", to: `leaf${i}`, time: i, arrival: i + i % 50 },
  ]).flat();
  for (const maxWait of [40, 1000]) checkAll({ log, sources: [0], options: { maxWait } });
  const stamps = (query) => sweepGraph(query, new StampScan(query));
  ok(stamps(queryOf(TemporalGraph.from(log), 0, { maxWait: 40 })).gaveUp);
});

Deno.test("gatekeepers that chains meet in different orders are listed as the first meets them", () => {
  const log = edges("s>x@1 x>y@2 y>v@3 s>y@11 y>x@12 x>v@13");
  const found = lightcone.gatekeepers(TemporalGraph.from(log), "s", { maxWait: 1 });
  deepStrictEqual(found.of("v"), ["x", "y"]);
});

Deno.test("a slow edge is overtaken only if its sender heard while it was under way", () => {
  const graph = indexed(TemporalGraph.from(edges("a>b@0 a>b@3 b>c@1..5 b>d@4..6 c>e@6..7")));
  deepStrictEqual([...graph.obstacles(false).overtaken.positions], [2]);
  deepStrictEqual([...graph.obstacles(false).tangles], [2, 3]);
});
