import { join } from "node:path";
import { Monitor } from "../../mod.ts";
import { sqliteStore } from "../../streams/monitor/stores/sqlite_store.ts";
import { deepEqual, equal, ok } from "../deps/assert.ts";
import { TestClock } from "../monitor/clock.ts";
import { filesHolding, query } from "../monitor/stores/files.ts";
import { tempFolder } from "../support/cli.ts";
import { routesOf } from "./support.ts";

const EVE = "eve@secret.example";
const OUTBREAK = { alerts: [{ forwarders: 2, within: 100 }] };

/** A monitor with tags on the folder's database, which can be restarted. */
function restartable(folder, options = {}) {
  const path = join(folder.path, "events.db");
  const open = () => new Monitor({ store: sqliteStore(path), tags: true, ...options });
  return {
    path,
    monitor: open(),
    get routes() {
      return routesOf(this.monitor);
    },
    async restart() {
      this.monitor = await this.monitor.close().then(open);
    },
    [Symbol.asyncDispose]() {
      return this.monitor.close();
    },
  };
}

/** A table in which a subject is passed down a line of people, one a second. */
function passed(subject: string, people: string, from = 1): string {
  const names = people.split(" ");
  const rows = names.slice(1).map((to, i) => `${names[i]},${to},${from + i},${subject}\n`);
  return `from,to,time,subject\n${rows.join("")}`;
}

async function alertsOf({ monitor }) {
  const { alerts } = await monitor.listAlerts();
  return alerts.map(({ watch, vertex, handled }) => `${watch} ${vertex}${handled ? " ✓" : ""}`)
    .sort();
}

async function handleAll({ monitor }) {
  for (const { id } of (await monitor.listAlerts()).alerts) await monitor.markHandled(id);
}

for (const restarts of [false, true]) {
  const suffix = restarts ? ", across a restart" : "";

  Deno.test(`taking back leaves the topics, outbreaks and marks of the rest${suffix}`, async () => {
    using folder = tempFolder();
    await using node = restartable(folder);
    await node.monitor.watch("worm", OUTBREAK);
    await node.monitor.watch("plan", { about: "subject:Plan", alerts: [{ reaches: ["d", "x"] }] });
    const wrong = [passed("Plan", "a b c d x"), passed("Hush", "p q r s")];
    const loads = await Promise.all(wrong.map((file, i) => node.routes.load(`${i}.csv`, file)));
    await node.routes.load("right.csv", passed("Plan", "a b c d"));
    await handleAll(node);
    deepEqual(await alertsOf(node), ["plan d ✓", "plan x ✓", "worm d ✓", "worm s ✓"]);

    for (const { load } of loads) await node.routes.takeBack(load);
    deepEqual(await filesHolding(folder.path, "Hush"), []);
    if (restarts) await node.restart();
    deepEqual(await alertsOf(node), ["plan d ✓", "worm d ✓"]);
    equal((await node.monitor.snapshot("plan")).reached, 3);
  });

  Deno.test(`an old outbreak's alert outlasts taking back another load${suffix}`, async () => {
    using folder = tempFolder();
    const retentionClock = new TestClock();
    await using node = restartable(folder, { retain: 100, retentionClock });
    await node.monitor.watch("worm", OUTBREAK);
    const { load } = await node.routes.load("other.csv", passed("Lunch", "p q r", 1000));
    await node.routes.load("old.csv", passed("Plan", "a b c d"));
    await retentionClock.advance(1);
    equal(node.monitor.status().events, 2);
    await node.routes.takeBack(load);
    if (restarts) await node.restart();
    deepEqual(await alertsOf(node), ["worm d"]);
  });
}

Deno.test("erasure takes a person's bytes out of every kind of record", async () => {
  using folder = tempFolder();
  await using node = restartable(folder);
  const { monitor, routes } = node;
  await monitor.watch("worm", { ...OUTBREAK, title: `Asked for by ${EVE}` });
  await monitor.watch("plan", { about: "subject:Plan", alerts: [{ reaches: [EVE, "d"] }] });
  await routes.load(`${EVE}.csv`, passed("Plan", `a ${EVE} c d`), `&owner=${EVE}`);
  await routes.load("copy.csv", passed("Hush", `p ${EVE} r`));
  await routes.load("own.csv", passed("Hush", `p ${EVE} r`));
  const { load } = await routes.load("wrong.csv", passed("Lunch", `${EVE} b c d`));
  const line = `Mar  5 10:00:00 mx postfix/qmgr[1]: A100: from=<${EVE}>, size=1, nrcpt=1\n`;
  await routes.json("POST /events?stream=mx&year=2024", line);
  await monitor.load({
    ...{ name: "mail", keys: [EVE] },
    async *open() {
      yield { messages: [], checkpoints: new Map([[EVE, { uid: 7 }]]) };
    },
  }, {});
  await handleAll(node);
  await routes.takeBack(load);

  await monitor.erase(EVE);
  for (const text of [EVE, "Hush"]) deepEqual(await filesHolding(folder.path, text), []);
  await node.restart();
  deepEqual(await alertsOf(node), ["plan d ✓", "worm d ✓"]);
  await node.monitor.close();
  deepEqual(await filesHolding(folder.path, EVE), []);
  deepEqual(
    query(node.path, "SELECT DISTINCT kind FROM records ORDER BY kind").flat(),
    ["alert", "follow", "handled", "load", "stream", "taken-back", "tombstone"],
  );
});

for (const name of ["killed", "retained"]) {
  Deno.test(`${name}.db of 647a8d0 is whole after tags and loads have come and gone`, async () => {
    using folder = tempFolder();
    for (const end of name === "killed" ? ["db", "db-wal"] : ["db"]) {
      const stored = new URL(`../release/fixtures/stores/647a8d0/${name}.${end}`, import.meta.url);
      Deno.copyFileSync(stored, join(folder.path, `events.${end}`));
    }
    await using node = restartable(folder);
    const state = async () => ({
      events: await Array.fromAsync(node.monitor.events()),
      alerts: (await node.monitor.listAlerts()).alerts,
      arrivals: (await node.monitor.snapshot("leak")).arrivals,
    });
    await handleAll(node);
    const before = await state();
    ok(before.arrivals.length > 0 && before.alerts.length > 0);

    await node.monitor.watch("worm", OUTBREAK);
    const repeats = before.events.map(({ from, to, time }) => `${from},${to},${time},\n`).join("");
    const file = passed("Plan", "ann@example.com b c new@press.example", 950) + repeats;
    const { load } = await node.routes.load("new.csv", file);
    const during = await state();
    equal(during.alerts.find(({ watch }) => watch === "worm").tag.toLowerCase(), "subject:plan");
    await node.restart();
    deepEqual(await state(), during);

    await node.routes.takeBack(load);
    deepEqual(await state(), before);
    await node.restart();
    deepEqual(await state(), before);
  });
}
