import { join } from "node:path";
import { Monitor } from "../../mod.ts";
import { natsMonitor } from "../../streams/monitor/nats/mod.ts";
import { sqliteStore } from "../../streams/monitor/stores/sqlite_store.ts";
import { deepEqual, equal, ok } from "../deps/assert.ts";
import { TestClock } from "../monitor/clock.ts";
import { filesHolding, killedAt, query } from "../monitor/stores/files.ts";
import { Broker, NEEDS_NATS } from "../nats/support/broker.ts";
import { tempFolder } from "../support/cli.ts";
import { until } from "../support/serve.ts";
import { csv, heldBy, routesOf } from "./support.ts";

const EVE = "eve@secret.example";
const opened = (folder, options = {}) =>
  new Monitor({ store: sqliteStore(join(folder.path, "events.db")), ...options });
const withId = (time: number) => `from,to,time,message_id\nx,y,${time},m\n`;

Deno.test("after kill -9 at any step, a load is whole or taken back", async () => {
  using original = tempFolder();
  let id;
  {
    await using monitor = opened(original);
    const rows = Array.from({ length: 4200 }, (_, time) => `a>hush${time}@${time}`).join(" ");
    ({ load: id } = await routesOf(monitor).load("hush.csv", csv(`a>b@1 ${rows}`)));
    await routesOf(monitor).load("other.csv", csv("a>b@1 b>c@2"));
  }
  const outcomes = new Set();
  for (let step = 1, writes; writes === undefined; step += 2) {
    using folder = tempFolder();
    const path = join(folder.path, "events.db");
    Deno.copyFileSync(join(original.path, "events.db"), path);
    writes = await killedAt(step, path, ["takeBack", id]);
    await using monitor = opened(folder);
    const names = (await routesOf(monitor).loads()).map(({ name }) => name);
    const hasBytes = (await filesHolding(folder.path, "hush")).length > 0;
    outcomes.add(`${names} ${monitor.status().events} ${hasBytes}`);
  }
  deepEqual([...outcomes], ["hush.csv,other.csv 4202 true", "other.csv 2 false"]);
});

Deno.test("erasure takes a person out of the loads and their spares, also later", async () => {
  using folder = tempFolder();
  await using monitor = opened(folder);
  const routes = routesOf(monitor);
  const file = `from,to,time\n${EVE},b@x.example,1\nb@x.example,c@x.example,2\nb,c,${EVE}\n`;
  const options = `&skipBadRows&owner=${EVE.toUpperCase()}`;
  const { load } = await routes.load(`mail/${EVE}.csv`, file, options);
  await routes.load(`From ${EVE} (copy).csv`, file, options);
  await monitor.erase(EVE);
  await routes.load(`${EVE}/later.csv`, file, options);
  deepEqual((await routes.loads()).map(({ name, options }) => [name, options.owner]), [
    ["mail/[erased].csv", "[erased]"],
    ["From [erased] (copy).csv", "[erased]"],
    ["[erased]/later.csv", "[erased]"],
  ]);
  await routes.takeBack(load);
  equal(await heldBy(monitor), "b@x.example>c@x.example@2");
  for (const text of [EVE, EVE.toUpperCase()]) deepEqual(await filesHolding(folder.path, text), []);
});

for (const restarts of [false, true]) {
  Deno.test(`retention keeps the spares of what a watch needs${restarts ? ", across restarts" : ""}`, async () => {
    using folder = tempFolder();
    const clock = new TestClock();
    const open = () => opened(folder, { retain: 100, retentionClock: clock });
    let monitor = open();
    const check = async (held: string) => {
      if (restarts) monitor = await monitor.close().then(open);
      equal(await heldBy(monitor), held);
      return routesOf(monitor);
    };
    try {
      await monitor.watch("w", { sources: "a" });
      let routes = routesOf(monitor);
      const first = await routes.load("first", csv("a>b@1 p>q@2"));
      const second = await routes.load("second", csv("a>b@1 p>q@2 b>c@1000"));
      await routes.load("expires", withId(3));
      await routes.load("outlives", withId(990));
      await clock.advance(1);
      routes = await check("a>b@1 x>y@990 b>c@1000");
      deepEqual((await routes.loads()).map(({ name }) => name), ["first", "second", "outlives"]);

      await routes.takeBack(first.load);
      routes = await check("a>b@1 x>y@990 b>c@1000");
      equal((await monitor.snapshot("w")).reached, 2);
      await routes.takeBack(second.load);
      await check("x>y@990");
      const { reached, heldOnlyBefore } = await monitor.snapshot("w");
      deepEqual([reached, heldOnlyBefore], [0, 900]);
    } finally {
      await monitor.close();
    }
    const kinds = query(join(folder.path, "events.db"), "SELECT DISTINCT kind FROM records");
    ok(!kinds.flat().includes("tombstone"));
  });
}

Deno.test("on NATS, a node that starts after a prune agrees about spares", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  const [servers, clock] = [broker.url, new TestClock()];
  await using first = await natsMonitor({ servers, retain: 100, retentionClock: clock });
  const routes = routesOf(first);
  await routes.load("expires", withId(3));
  await routes.load("outlives", withId(990));
  const { load } = await routes.load("wrong", csv("a>b@995 b>c@1000"));
  await routes.load("right", csv("b>c@1000"));
  await routes.takeBack(load);
  await clock.advance(1);
  await using second = await natsMonitor({ servers, retain: 100 });
  for (const node of [first, second]) {
    await until(async () => await heldBy(node) === "x>y@990 b>c@1000");
    deepEqual((await routesOf(node).loads()).map(({ name }) => name), ["outlives", "right"]);
  }
});
