import { deepStrictEqual, equal, ok, rejects } from "../deps/assert.ts";
import { foremostPaths, Monitor } from "../../mod.ts";
import { Engine } from "../../streams/monitor/engine.ts";
import { resolveLimits } from "../../streams/monitor/contract/limits.ts";
import { ask as answer } from "../../streams/monitor/questions/questions.ts";
import { inSlices } from "../../streams/monitor/resources/pacing.ts";
import { thin } from "../../streams/monitor/retention/thinning.ts";
import { MemoryStore } from "../../streams/monitor/stores/memory_store.ts";
import { Aliases } from "../../streams/values/aliases.ts";
import { fc } from "../deps/fast_check.ts";
import { chronological, edges, scenarios } from "../support/scenarios.ts";
import { TestClock } from "./clock.ts";
import { assertVertices, graphWith } from "./support.ts";

// An engine, so that the test and not a timer says when to tidy.
async function engineWith(retain, { limits, shared = false, tracks = () => true } = {}) {
  const store = Object.assign(new MemoryStore(), { shared });
  const retention = { period: retain, isStrict: false, clock: new TestClock() };
  const engine = new Engine({
    store,
    limits: resolveLimits(limits),
    retention,
    aliases: new Aliases(),
    tracks,
  });
  await engine.open();
  const ask = (id, kind, query) => answer(engine.scheduler.get(id), { id, kind, query });
  return Object.assign(engine, {
    store,
    post: ({ from, to, time, arrival = time, id }) =>
      engine.append([{ from, to, time, arrival, key: id }], true),
    snapshot: (id, query = {}) => ask(id, "snapshot", query),
    vertex: (id, vertex, query) => ask(id, "vertex", { vertex, ...query }),
    [Symbol.asyncDispose]: () => engine.close(),
  });
}

Deno.test("thinning changes no answer, and what stays replays to the same", async () => {
  let dropped = 0;
  const property = fc.asyncProperty(scenarios({ maxEdges: 30, times: 12 }), async (scenario) => {
    const { log, sources, options } = scenario;
    await using engine = await engineWith(3);
    await engine.watches.save("w", { ...options, sources, blocked: options.blocked ?? [] });
    const events = [];
    for (const edge of [...chronological(log.slice(5)), ...log.slice(0, 5)]) {
      if ((await engine.post(edge)).accepted === 1) events.push(edge);
      await engine.retention.tidy();
    }
    await assertVertices(engine, { id: "w", sources, events, options });
    const held = Array.from(
      { length: engine.log.current.size },
      (_, e) => engine.log.current.edgeAt(e),
    );
    await assertVertices(engine, { id: "w", sources, events: held, options });
    dropped += events.length - held.length;
  });
  await fc.assert(property, { seed: 9, numRuns: 200 });
  ok(dropped > 500);
});

Deno.test("old events go once the watch that needed them has gone, and their names too", async () => {
  await using engine = await engineWith(10);
  await engine.watches.save("w", { sources: ["a"], blocked: [] });
  for (const edge of edges("a>b@1 x>y@2 p>q@50")) await engine.post(edge);
  await engine.retention.tidy();
  equal(engine.status().events, 2);
  await engine.watches.remove("w");
  await engine.retention.tidy();
  deepStrictEqual([engine.status().events, engine.log.current.vertices.size], [1, 2]);
});

Deno.test("removing a watch prunes only if that frees something, and until it works", async () => {
  await using engine = await engineWith(10);
  for (const id of ["a", "idle"]) await engine.watches.save(id, { sources: [id], blocked: [] });
  for (const edge of edges("a>b@1 x>y@2 p>q@50")) await engine.post(edge);
  await engine.retention.tidy();
  engine.store.prune = () => Promise.reject(new Error("disk full"));
  await engine.watches.remove("idle");
  await engine.retention.tidy();
  await engine.watches.remove("a");
  await rejects(engine.retention.tidy(), /disk full/);
  delete engine.store.prune;
  await engine.retention.tidy();
  equal(engine.status().events, 1);
});

Deno.test("on a shared store, thinning changes no answer", async () => {
  let dropped = 0;
  const property = fc.asyncProperty(scenarios({ maxEdges: 30, times: 12 }), async (scenario) => {
    const { log, sources } = scenario;
    const options = { ...scenario.options, since: 4, until: undefined };
    await using engine = await engineWith(3, { shared: true });
    await engine.watches.save("w", { ...options, sources, blocked: options.blocked ?? [] });
    const events = [...chronological(log.slice(5)), ...log.slice(0, 5)];
    for (const edge of events) {
      await engine.post(edge);
      await engine.retention.tidy();
    }
    await assertVertices(engine, { id: "w", sources, events, options });
    dropped += log.length - engine.status().events;
  });
  await fc.assert(property, { seed: 9, numRuns: 100 });
  ok(dropped > 100, `${dropped}`);
});

Deno.test("on a shared store, another node's watch holds its whole window", async () => {
  await using engine = await engineWith(10, { shared: true, tracks: () => false });
  await engine.watches.save("w", { sources: ["a"], blocked: [], since: 2 });
  for (const edge of edges("a>b@1 x>y@2 p>q@50")) await engine.post(edge);
  await engine.retention.tidy();
  equal(engine.status().events, 2);
  await engine.watches.remove("w");
  await engine.retention.tidy();
  equal(engine.status().events, 1);
});

Deno.test("a watch that crosses another node's prune starts at that horizon", async () => {
  const save = ({ store }) => store.saveWatch("w", { sources: ["a"], blocked: [], horizon: 1 });
  const prune = ({ store }) => store.prune(40, []);
  const tidy = ({ retention }) => retention.tidy();
  for (const steps of [[save, prune, tidy], [prune, save, tidy], [prune, tidy, save]]) {
    await using engine = await engineWith(Infinity, { shared: true });
    for (const edge of edges("a>b@1 a>c@50")) await engine.post(edge);
    for (const step of steps) await step(engine);
    const { horizon, arrivals } = await engine.snapshot("w");
    deepStrictEqual([horizon, arrivals.map(({ vertex }) => vertex)], [40, ["c"]]);
  }
});

Deno.test("thinning gives up when another node's erasure overtakes it", async () => {
  await using engine = await engineWith(Infinity, { shared: true });
  const log = Array.from({ length: 5000 }, (_, time) => ({ from: "a", to: `${time}`, time }));
  await engine.append(log.map((edge) => ({ ...edge, arrival: edge.time })), true);
  const thinning = () => thin(engine, { horizon: 10, kept: new Int32Array(0) });
  const overtaken = thinning();
  overtaken.next();
  await engine.eraser.remove({ vertices: ["20"] });
  deepStrictEqual([await inSlices(overtaken), await inSlices(thinning())], [false, true]);
  const { current } = engine.log;
  deepStrictEqual([current.size, current.vertices.indexOf("20")], [4989, -1]);
});

Deno.test("a halted watch keeps all that it has yet to see", async () => {
  await using engine = await engineWith(10, { limits: { occurrences: 4 } });
  const events = edges("p>q@0 m>n@1 a>b@2 b>c@3 x>y@50");
  await engine.watches.save("other", { sources: ["m"], blocked: [] });
  await engine.watches.save("w", { sources: ["a"], blocked: [] });
  for (const edge of events) await engine.post(edge);
  await engine.retention.tidy();
  deepStrictEqual([engine.status().halted, engine.status().events], [1, 4]);
  await engine.watches.remove("other");
  deepStrictEqual((await engine.snapshot("w")).arrivals, [
    ...foremostPaths(graphWith(events, []), "a"),
  ]);
});

Deno.test("a time in the far future expires nothing", async () => {
  await using engine = await engineWith(3600);
  const now = Date.now() / 1000;
  for (const time of [now - 60, now + 1e9]) await engine.post({ from: "a", to: "b", time });
  await engine.retention.tidy();
  equal(engine.status().events, 2);
});

Deno.test("a monitor tidies by itself, refuses what is too old, and shows its horizon", async () => {
  await using monitor = new Monitor({ retain: "10s" });
  await monitor.ingest(edges("a>b@1 a>c@45 x>y@50"));
  while (monitor.status().events === 3) await new Promise((go) => setTimeout(go, 50));
  await rejects(monitor.ingest(edges("a>d@49 a>d@39")), {
    code: "too-old",
    message: /39.* from 40 on/,
  });
  const receipt = await monitor.ingest(edges("a>d@49 a>d@39"), { skipExpired: true });
  deepStrictEqual(receipt, { accepted: 1, duplicates: 0, late: 1, expired: 1 });
  await monitor.watch("w", { sources: "a" });
  const { horizon, reached } = await monitor.snapshot("w");
  deepStrictEqual([horizon, reached, (await monitor.origins("c")).horizon], [40, 2, 40]);
});

Deno.test("a monitor's retention goes by the clock that it is given, until it closes", async () => {
  const retentionClock = new TestClock(15);
  const monitor = new Monitor({ retain: 10, retentionClock });
  await monitor.ingest(edges("a>b@1 a>c@12 a>d@30 x>y@50"));
  const held = [];
  for (const seconds of [0, 1, 10, 100]) {
    await retentionClock.advance(seconds);
    held.push(monitor.status().events);
  }
  await monitor.close();
  deepStrictEqual([held, retentionClock.ticks.size], [[3, 3, 2, 1], 0]);
});

Deno.test("strict retention drops even a few overdue events within the hour", async () => {
  const retentionClock = new TestClock(1e6);
  await using monitor = new Monitor({ retain: 1e6 - 1, retainStrictly: true, retentionClock });
  const times = [0, 2, ...Array(200).fill(2e6)];
  await monitor.ingest(times.map((time) => ({ from: "a", to: "b", time })));
  const held = [];
  for (const seconds of [0, 3599, 1]) {
    await retentionClock.advance(seconds);
    held.push(monitor.status().events);
  }
  deepStrictEqual(held, [201, 201, 200]);
});
