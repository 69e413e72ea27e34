import { deepStrictEqual, equal, notEqual, ok } from "../deps/assert.ts";
import { trialWithout } from "../../streams/monitor/questions/trial.ts";
import { Cache, CachePool } from "../../streams/monitor/resources/cache.ts";
import { MemoryGuard } from "../../streams/monitor/resources/memory_guard.ts";
import { setUp } from "../../streams/monitor/setup.ts";
import { CHECKOUT, outputOf } from "../support/cli.ts";
import { edges } from "../support/scenarios.ts";

const SIZED = { most: 2, bytesOf: (bytes) => bytes };
const keysIn = (pool) => pool.entries.map(({ key }) => key).join("");

async function engineWithWatches(options = {}) {
  const { engine, intake } = setUp(options, () => true);
  await engine.open();
  await engine.append(intake.request(edges("x>y@0 a>b@1 b>c@2 c>d@3 a>d@50")), false);
  for (const id of ["a", "b"]) await engine.watches.save(id, { sources: [id], blocked: [] });
  return Object.assign(engine, { [Symbol.asyncDispose]: () => engine.close() });
}

Deno.test("a removed watch is collected, whatever was asked of it", async () => {
  const script = `
    import { setUp } from "./streams/monitor/setup.ts";
    const { engine } = setUp({}, () => true);
    await engine.open();
    await engine.append([{ from: "a", to: "b", time: 1, arrival: 1 }], false);
    await engine.watches.save("w", { sources: ["a"], blocked: [] });
    const watch = new WeakRef(engine.scheduler.get("w"));
    const query = { without: "b", vertex: "bb" };
    const ask = (kind, query) => engine.ask({ id: "w", kind, query });
    await Promise.all([ask("gatekeepers", {}), ask("outline", query)]);
    engine.updates.follow("w").subscribe();
    async function report() {
      await new Promise((go) => setTimeout(go, 10));
      gc();
      console.log(watch.deref() === undefined ? "gone" : "held");
    }
    await report();
    await engine.watches.remove("w");
    await report();
    await engine.close();`;
  const command = [Deno.execPath(), "eval", "--v8-flags=--expose-gc", script];
  equal((await outputOf(command, { cwd: CHECKOUT })).trim(), "held\ngone");
});

Deno.test("viewers' trials do not evict each other, on one watch or on two", async () => {
  await using engine = await engineWithWatches();
  const asked = [["a", "c"], ["a", "d"], ["b", "c"]];
  const trials = () =>
    Promise.all(asked.map(([id, vertex]) => trialWithout(engine.scheduler.get(id), vertex)));
  const first = await trials();
  equal(new Set([...first, ...await trials()]).size, 3);
});

Deno.test("a trial is made anew after an erasure, and after the log is thinned", async () => {
  await using engine = await engineWithWatches({ retain: 10 });
  const trial = () => trialWithout(engine.scheduler.get("a"), "c");
  const first = await trial();
  await engine.eraser.remove({ vertices: ["x"] });
  const second = await trial();
  notEqual(second, first);
  await engine.retention.tidy();
  notEqual(engine.log.current, second.trees.log);
  equal((await trial()).trees.log, engine.log.current);
});

Deno.test("caches drop what has gone unused for longest, by kind and by room", () => {
  const pool = new CachePool(() => 10);
  const [one, other] = [new Cache(pool), new Cache(pool)];
  const steps = [[one, "a"], [one, "b"], [one, "a"], [one, "c"], [other, "d"], [other, "e"]];
  const held = steps.map(([cache, key]) => {
    cache.get(SIZED, key, () => 3);
    return keysIn(pool);
  });
  deepStrictEqual(held, ["a", "ab", "ba", "ac", "acd", "cde"]);
  one.get(SIZED, "f", () => 99);
  equal(keysIn(pool), "f");
});

Deno.test("a question that outlasts its watch leaves nothing behind", () => {
  const pool = new CachePool(() => 10);
  const cache = new Cache(pool);
  cache.close();
  deepStrictEqual([cache.get(SIZED, "a", () => 3), keysIn(pool)], [3, ""]);
});

Deno.test("the memory guard counts the caches, and empties them when memory is short", () => {
  const memory = new MemoryGuard(2 ** 40, { notify() {}, peak: () => 0, relieved() {} });
  new Cache(memory.caches).get(SIZED, "a", () => 2 ** 40);
  equal(keysIn(memory.caches), "a");
  memory.start();
  memory.stop();
  ok(memory.share >= 1);
  equal(keysIn(memory.caches), "");
});
