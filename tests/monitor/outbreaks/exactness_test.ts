import { deepStrictEqual, equal, ok } from "../../deps/assert.ts";
import { cascade, Monitor, TemporalGraph } from "../../../mod.ts";
import { cascadeByDefinition, lowerTags, topicByDefinition } from "../../cascades/definition.ts";
import { arrivalOf, byArrival, taggedLog } from "../../cascades/logs.ts";
import { seededRandom } from "../../support/random.ts";
import { allPages, byVertex, fold } from "../support.ts";

const SEEDS = Array.from({ length: 120 }, (_, seed) => seed);
const PLAN = "subject:q3 plan";

const ruleFor = (seed) => ({ forwarders: 1 + seed % 3, within: (seed >> 2) % 4 });
const instantsOf = (log) => [...Map.groupBy(byArrival(log), arrivalOf).values()];
const alertsOf = async (monitor) => (await monitor.listAlerts({ limit: 1000 })).alerts;
const aboutPlan = (log) => log.filter((edge) => lowerTags(edge).includes(PLAN));

function outbreaksIn(log, { forwarders, within }) {
  return [...new Set(log.flatMap(lowerTags))]
    .filter((tag) => topicByDefinition(log, tag, within).burst >= forwarders);
}

function assertChain(path, log, { from, to }) {
  ok(from.includes(path[0].from));
  equal(path.at(-1).to, to);
  for (const [i, edge] of path.entries()) {
    const real = log.find(({ id }) => id === edge.id);
    deepStrictEqual([edge.from, edge.to, edge.time], [real.from, real.to, real.time]);
    ok(i === 0 || (path[i - 1].to === edge.from && arrivalOf(path[i - 1]) <= edge.time));
  }
}

function assertEvidence(alert, log) {
  const own = log.filter((edge) => lowerTags(edge).includes(alert.tag));
  const rows = cascadeByDefinition(own);
  const origins = rows.filter(({ generation }) => generation === 0).map(({ vertex }) => vertex);
  deepStrictEqual(
    { tag: alert.tag, ...alert.spread },
    topicByDefinition(log, alert.tag, alert.within),
  );
  deepStrictEqual(alert.origins.toSorted(), origins.toSorted());
  const times = alert.forwarders.map((name) => rows.find(({ vertex }) => vertex === name).passedOn);
  ok(!times.includes(null) && times[alert.count - 1] <= times[0] + alert.within);
  equal(alert.path.at(-1).from, alert.forwarders[alert.count - 1]);
  assertChain(alert.path, own, { from: origins, to: alert.vertex });
}

Deno.test("after each instant, the alerts are the outbreaks so far, by the definition", async () => {
  let raised = 0;
  for (const seed of SEEDS) {
    await using monitor = new Monitor({ tags: true });
    const rules = [ruleFor(seed), ruleFor(seed + 7)];
    await monitor.watch("w", { alerts: rules });
    const [log, expected, seen] = [[], new Set(), new Set()];
    for (const instant of instantsOf(taggedLog(seed))) {
      await monitor.ingest(instant);
      log.push(...instant);
      for (const rule of rules) {
        for (const tag of outbreaksIn(log, rule)) expected.add(`${rule.forwarders} ${tag}`);
      }
      const alerts = await alertsOf(monitor);
      const got = alerts.map(({ count, tag }) => `${count} ${tag}`);
      deepStrictEqual(got.sort(), [...expected].sort(), `seed ${seed}`);
      for (const alert of alerts.filter(({ id }) => !seen.has(id))) {
        assertEvidence(alert, log);
        seen.add(alert.id);
      }
    }
    raised += seen.size;
  }
  ok(raised > SEEDS.length / 2, `only ${raised} alerts`);
});

Deno.test("in any order, no outbreak of the final log is missed, and each alert was true", async () => {
  for (const seed of SEEDS) {
    await using monitor = new Monitor({ tags: true });
    const [rule, log, expected] = [ruleFor(seed), taggedLog(seed), new Set()];
    await monitor.watch("w", { alerts: [rule] });
    for (let end = 0, step = 1 + seed % 4; end < log.length; await alertsOf(monitor)) {
      await monitor.ingest(log.slice(end, end += step));
      for (const tag of outbreaksIn(log.slice(0, end), rule)) expected.add(tag);
    }
    const tags = (await alertsOf(monitor)).map(({ tag }) => tag);
    deepStrictEqual(tags.sort(), [...expected].sort(), `seed ${seed}`);
  }
});

Deno.test("an outbreak rule over history obeys about, the window and ignore", async () => {
  for (const seed of SEEDS) {
    await using monitor = new Monitor({ tags: true });
    const [rule, log] = [{ ...ruleFor(seed), forwarders: 1 }, taggedLog(seed)];
    await monitor.ingest(log);
    const alerts = [{ ...rule, ignore: ["file:*"] }];
    await monitor.watch("w", { about: "RE: Q3 plan", since: 1, until: 6, alerts });
    const usable = aboutPlan(log).filter((edge) => edge.time >= 1 && arrivalOf(edge) <= 6);
    const expected = outbreaksIn(usable, rule).filter((tag) => !tag.startsWith("file:"));
    deepStrictEqual((await alertsOf(monitor)).map(({ tag }) => tag).sort(), expected.sort());
  }
});

async function assertFollows(monitor, log, updates) {
  const rows = cascadeByDefinition(aboutPlan(log));
  const origins = rows.filter(({ generation }) => generation === 0).map(({ vertex }) => vertex);
  const snapshot = await monitor.snapshot("w");
  deepStrictEqual(snapshot.origins.holders.map(({ vertex }) => vertex).sort(), origins.toSorted());
  equal(snapshot.reached, rows.length - origins.length);
  deepStrictEqual(snapshot.arrivals, byArrival(snapshot.arrivals));
  for (const { vertex, arrival, hops, via, source } of snapshot.arrivals) {
    const row = rows.find((row) => row.vertex === vertex);
    deepStrictEqual([arrival, hops, row.vias.includes(via)], [row.arrival, row.generation, true]);
    const { paths: { foremost } } = await monitor.vertex("w", vertex);
    deepStrictEqual([foremost.length, foremost[0].from], [hops, source]);
    assertChain(foremost, aboutPlan(log), { from: origins, to: vertex });
  }
  deepStrictEqual(fold(updates), byVertex(snapshot));
  const near = snapshot.arrivals.filter(({ hops }) => hops === 1);
  deepStrictEqual((await monitor.snapshot("w", { maxHops: 1 })).arrivals, near);
  return snapshot.arrivals;
}

Deno.test("a watch with no source is the cascade after every event, and alerts on it", async () => {
  for (const seed of SEEDS.slice(0, 60)) {
    await using monitor = new Monitor({ tags: true });
    const log = seed % 4 < 2 ? byArrival(taggedLog(seed)) : taggedLog(seed);
    const alerts = [{ outside: ["v1*"] }, { count: 3, maxHops: 1 }];
    await monitor.watch("w", { about: PLAN, alerts });
    const [updates, expected] = [[], new Set()];
    await new Promise((resolve) => monitor.updates("w").subscribe((u) => resolve(updates.push(u))));
    for (const [i, event] of log.entries()) {
      await monitor.ingest(event);
      const arrivals = await assertFollows(monitor, log.slice(0, i + 1), updates);
      for (const { vertex } of arrivals) if (!vertex.startsWith("v1")) expected.add(vertex);
      if (arrivals.filter(({ hops }) => hops === 1).length >= 3) expected.add(3);
      const got = (await alertsOf(monitor)).map(({ count, vertex }) => count ?? vertex);
      deepStrictEqual(got.sort(), [...expected].sort(), `seed ${seed}`);
    }
  }
});

Deno.test("tags that are too large to look through are fed on, and reworked when late", async () => {
  for (const seed of SEEDS.slice(0, 60)) {
    await using monitor = new Monitor({ tags: true });
    const [rule, tags, expected] = [ruleFor(seed), [PLAN], new Set()];
    const news = Array.from({ length: 33 }, () => ({ from: "news", to: "reader", time: -1, tags }));
    const log = seed % 4 < 2 ? byArrival(taggedLog(seed)) : taggedLog(seed);
    await monitor.watch("w", { alerts: [rule] });
    await monitor.ingest(news);
    for (const [i, event] of log.entries()) {
      await monitor.ingest(event);
      for (const tag of outbreaksIn(log.slice(0, i + 1), rule)) expected.add(tag);
      deepStrictEqual(new Set((await alertsOf(monitor)).map(({ tag }) => tag)), expected);
    }
  }
});

Deno.test("a cascade that takes many slices is exact, though events come in between", async () => {
  const random = seededRandom(24);
  const someone = () => `v${Math.floor(20_000 * random())}`;
  const log = Array.from({ length: 30_000 }, (_, i) => (
    { from: someone(), to: someone(), time: (i >> 3) - (i % 9000 === 0 ? 900 : 0), tags: [PLAN] }
  ));
  await using monitor = new Monitor({ tags: true });
  await monitor.watch("w", { about: PLAN });
  for (let i = 0; i < log.length; i += 2500) await monitor.ingest(log.slice(i, i + 2500));
  const rows = await allPages((page) => monitor.snapshot("w", page), "arrivals", 10_000);
  const holders = [...cascade(TemporalGraph.from(log))].filter(({ generation }) => generation > 0);
  deepStrictEqual(
    rows.map(({ vertex, arrival, hops }) => `${vertex} ${arrival} ${hops}`).sort(),
    holders.map(({ vertex, arrival, generation }) => `${vertex} ${arrival} ${generation}`).sort(),
  );
});
