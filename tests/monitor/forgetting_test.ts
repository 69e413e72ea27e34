import { join } from "node:path";
import { Monitor } from "../../mod.ts";
import { MemoryStore } from "../../streams/monitor/stores/memory_store.ts";
import { sqliteStore } from "../../streams/monitor/stores/sqlite_store.ts";
import { deepEqual, equal, match } from "../deps/assert.ts";
import { tempFolder } from "../support/cli.ts";
import { TestClock } from "./clock.ts";

const DAY = 86400;
const IN_2020 = Date.UTC(2020, 0) / 1000;

function load(count: number, step = 1) {
  return Array.from({ length: count }, (_, i) => {
    return { from: "a", to: `v${i}`, time: IN_2020 + i * step, id: `m${i}` };
  });
}

for (const retainStrictly of [false, true]) {
  const kind = retainStrictly ? "strict" : "plain";
  Deno.test(`a lone leap expires nothing under ${kind} retention, also at a start`, async () => {
    using folder = tempFolder();
    const retentionClock = new TestClock();
    const today = retentionClock.now() - 60;
    const heldAfter = async (events) => {
      const store = sqliteStore(join(folder.path, "events.db"));
      await using monitor = new Monitor({ store, retain: "30d", retainStrictly, retentionClock });
      await monitor.ingest(events);
      await retentionClock.advance(1);
      return monitor.status().events;
    };
    equal(await heldAfter([...load(100), { from: "x", to: ["p", "q", "r"], time: today }]), 103);
    equal(await heldAfter({ from: "x", to: "y", time: today - 400 * DAY }), 104);
    equal(await heldAfter({ from: "x", to: "y", time: today + 1 }), 5);
    equal(await heldAfter({ from: "x", to: "y", time: today + 2 }), 5);
  });
}

Deno.test("an export that began before a prune leaves out who is erased after it", async () => {
  const retentionClock = new TestClock();
  await using monitor = new Monitor({ retain: 2000, retentionClock });
  await monitor.ingest(load(3000));
  const events = monitor.events();
  await events.next();
  await retentionClock.advance(1);
  equal(monitor.status().events, 2001);
  await monitor.erase("v500");
  await monitor.erase("v2500");
  await monitor.deleteMessage("m2600");
  const rest = (await Array.fromAsync(events)).map(({ to }) => to);
  deepEqual(rest, load(3000).map(({ to }) => to).filter((to) => !/^v(0|500|2[56]00)$/.test(to)));
});

Deno.test("the log warns once when watches keep most of what is overdue", async () => {
  const cases = [
    [{ sources: "a" }, {}, 1],
    [{ sources: "a" }, { store: Object.assign(new MemoryStore(), { shared: true }) }, 1],
    [{ sources: "a", until: IN_2020 + 1200 }, {}, 0],
    [{ sources: "a" }, { retainStrictly: true }, 0],
  ];
  for (const [spec, options, warnings] of cases) {
    const retentionClock = new TestClock();
    await using monitor = new Monitor({ retain: 100, retentionClock, ...options });
    const said = [];
    monitor.notices.subscribe(({ kind, message }) => kind === "retention" && said.push(message));
    await monitor.watch("w", spec);
    for (const events of [load(3000), load(4000)]) {
      await monitor.ingest(events, { skipExpired: true });
      await retentionClock.advance(1);
    }
    equal(said.length, warnings);
    for (const message of said) match(message, /keep 100% .* 2899 so far.*--retain-strictly/);
  }
});
