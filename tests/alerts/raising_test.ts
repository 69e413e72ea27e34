import { foremostPaths, Monitor, readGraph } from "../../mod.ts";
import { deepEqual, equal, notEqual, ok } from "../deps/assert.ts";
import { fc } from "../deps/fast_check.ts";
import { allPages, graphWith } from "../monitor/support.ts";
import { DATA, dataFile } from "../support/data.ts";
import { shuffled } from "../support/random.ts";
import { edges, scenarios } from "../support/scenarios.ts";
import { ANYONE, flood } from "./receiver.ts";

const listed = (monitor, limit = 1000) =>
  allPages((page) => monitor.listAlerts(page), "alerts", limit);
const spelt = (alerts) =>
  alerts.map(({ rule, maxHops, count, vertex }) => `${rule} ${maxHops} ${count ?? vertex}`).sort();

function impliedBy(graph, sources, { options, rules }) {
  return spelt(rules.flatMap(({ reaches, outside, count, maxHops }) => {
    const reached = [...foremostPaths(graph, sources, { ...options, maxHops })];
    if (count) return reached.length >= count ? { rule: "count", maxHops, count } : [];
    const named = new RegExp(`^(${(reaches ?? outside).join("|").replaceAll("*", ".*")})$`);
    return reached.filter(({ vertex }) => named.test(vertex) === (reaches !== undefined))
      .map(({ vertex }) => ({ rule: reaches ? "reaches" : "outside", maxHops, vertex }));
  }));
}

function assertEvidence({ vertex, arrival, hops, path, maxHops = Infinity }, log, sources) {
  const last = path.at(-1);
  deepEqual([last.to, last.arrival ?? last.time, path.length], [vertex, arrival, hops]);
  ok(sources.includes(path[0].from) && hops <= maxHops);
  path.forEach(({ from, to, time, id }, i) => {
    const message = log.find((edge) => edge.id === id);
    deepEqual([[from, to].sort(), time], [[message.from, message.to].sort(), message.time]);
    if (i > 0) ok(path[i - 1].to === from && (path[i - 1].arrival ?? path[i - 1].time) <= time);
  });
}

Deno.test("the alerts and their ids are those that a batch query implies, in any order", async () => {
  const patterns = fc.subarray(["v*", "1", "*4", "3", "v0"], { minLength: 1 });
  const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
  const rule = fc.tuple(
    fc.oneof(
      fc.record({ reaches: patterns }),
      fc.record({ outside: patterns }),
      fc.record({ count: fc.integer({ min: 1, max: 4 }) }),
    ),
    sometimes(fc.integer({ min: 1, max: 3 })),
  ).map(([rule, maxHops]) => ({ ...rule, maxHops }));
  const ruleLists = fc.uniqueArray(rule, { minLength: 1, maxLength: 4, selector: JSON.stringify });
  const cases = [scenarios(), ruleLists, sometimes(fc.nat(2)), fc.nat()];
  let raised = 0;

  async function check({ log, sources, options: others }, rules, maxWait, seed) {
    const options = { ...others, maxWait };
    const implied = impliedBy(graphWith(log, sources), sources, { options, rules });
    const ids = [];
    for (const watchAt of [0, seed % log.length, log.length]) {
      await using monitor = new Monitor();
      const emitted = [];
      monitor.alerts("w").subscribe((alert) => emitted.push(alert));
      const steps = shuffled(log, seed + watchAt).map((edge) => () => monitor.ingest(edge));
      steps.splice(watchAt, 0, () => monitor.watch("w", { sources, ...options, alerts: rules }));
      for (const step of steps) await step();
      const stored = await listed(monitor, 3);
      deepEqual(spelt(stored), implied);
      deepEqual(
        stored.map(({ delivery: _, ...alert }) => alert).reverse(),
        emitted,
      );
      for (const alert of stored) assertEvidence(alert, log, sources);
      ids.push(stored.map(({ id }) => id).sort());
    }
    deepEqual(ids, [ids[0], ids[0], ids[0]]);
    raised += implied.length;
  }
  await fc.assert(fc.asyncProperty(...cases, check), { seed: 15, numRuns: 120 });
  ok(raised > 100);
});

Deno.test("so are those of real messages, shuffled", { ignore: !DATA }, async () => {
  const graph = await readGraph(dataFile("CollegeMsg.txt.gz"));
  const rules = [{ reaches: ["1*", "*7"], maxHops: 3 }, { outside: ["*0", "9*"] }, { count: 99 }];
  const options = { maxWait: 3600 };
  await using monitor = new Monitor();
  await monitor.watch("w", { sources: "9", ...options, alerts: rules });
  const log = shuffled([...graph], 1);
  while (log.length > 0) await monitor.ingest(log.splice(0, 5000));
  const implied = impliedBy(graph, "9", { options, rules });
  ok(implied.length > 300);
  deepEqual(spelt(await listed(monitor)), implied);
});

Deno.test("a late event raises an alert, and an earlier arrival no second one", async () => {
  await using monitor = new Monitor();
  await monitor.watch("w", { sources: "a", alerts: [{ reaches: ["c"] }] });
  await monitor.ingest({ from: "b", to: "c", time: 20, id: "m2" });
  deepEqual(await listed(monitor), []);
  await monitor.ingest({ from: "a", to: "b", time: 10, id: "m1" });
  const [{ id, raised, ...alert }] = await listed(monitor);
  deepEqual(alert, {
    ...{ watch: "w", rule: "reaches", pattern: "c", vertex: "c", arrival: 20, hops: 2 },
    path: [{ from: "a", to: "b", time: 10, id: "m1" }, { from: "b", to: "c", time: 20, id: "m2" }],
    handled: false,
    delivery: {},
  });
  equal(
    id,
    "dfef39eeb714649e1ab56a68f864c42e",
    "stored alerts and their receivers rely on how an id is made",
  );
  await monitor.ingest({ from: "a", to: "c", time: 5 });
  deepEqual(await listed(monitor), [{ id, raised, ...alert }]);
});

Deno.test("a count names the vertex that was reached last, not the one found last", async () => {
  await using monitor = new Monitor();
  await monitor.watch("w", { sources: "a", alerts: [{ count: 2 }] });
  for (const edge of edges("a>c@9 a>b@1")) await monitor.ingest(edge);
  deepEqual((await listed(monitor)).map(({ vertex, arrival }) => [vertex, arrival]), [["c", 9]]);
});

Deno.test("changing the rules keeps the trees, and raises only what is new", async () => {
  await using monitor = new Monitor();
  const [b, c] = [{ reaches: ["b"] }, { reaches: ["c"] }];
  await monitor.watch("w", { sources: "a", alerts: [b, c] });
  await monitor.ingest(edges("a>b@1 b>c@2 c>d@3"));
  await listed(monitor);
  const [updates, raised] = [[], []];
  monitor.updates("w").subscribe(({ event }) => updates.push(event));
  monitor.alerts().subscribe(({ vertex }) => raised.push(vertex));
  for (const alerts of [[c, b], [c], [], [{ reaches: ["d", "c"] }, b]]) {
    await monitor.watch("w", { sources: "a", alerts });
    await listed(monitor);
  }
  deepEqual([updates, raised], [["snapshot"], ["d"]]);
});

Deno.test("a replaced watch raises anew only if its sources or its start differ", async () => {
  await using monitor = new Monitor();
  const ids = [];
  monitor.alerts().subscribe(({ id }) => ids.push(id));
  await monitor.ingest(edges("a>b@5"));
  for (const [change, total] of [[{}, 1], [{ blocked: "x", until: 9 }, 1], [{ since: 2 }, 2]]) {
    await monitor.watch("w", { ...ANYONE, ...change });
    await listed(monitor);
    equal(ids.length, total);
  }
  notEqual(ids[0], ids[1]);
});

Deno.test("a rule that reaches its limit says so once, and the others go on", async () => {
  await using monitor = new Monitor({ limits: { alertsPerRule: 3 } });
  await monitor.watch("w", { sources: "a", alerts: [{ outside: ["v9"] }, { reaches: ["v9"] }] });
  await monitor.ingest(flood(10));
  const told = (await listed(monitor)).map(({ rule, vertex }) => `${rule} ${vertex}`).reverse();
  deepEqual(told, ["outside v0", "outside v1", "outside v2", "limit v3", "reaches v9"]);
});

Deno.test("a very long chain keeps its beginning and its end", async () => {
  await using monitor = new Monitor();
  await monitor.watch("w", { sources: "0", alerts: [{ reaches: ["300"] }] });
  await monitor.ingest(Array.from({ length: 300 }, (_, i) => ({ from: i, to: i + 1, time: i })));
  const [{ hops, path }] = await listed(monitor);
  const times = [0, 49, 50, 99].map((i) => path[i].time);
  deepEqual([hops, path.length, times], [300, 100, [0, 49, 250, 299]]);
});
