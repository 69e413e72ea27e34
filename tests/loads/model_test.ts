import { join } from "node:path";
import { Monitor } from "../../mod.ts";
import { natsMonitor } from "../../streams/monitor/nats/mod.ts";
import { sqliteStore } from "../../streams/monitor/stores/sqlite_store.ts";
import { deepEqual, ok } from "../deps/assert.ts";
import { fc } from "../deps/fast_check.ts";
import { TestClock } from "../monitor/clock.ts";
import { Broker, NEEDS_NATS } from "../nats/support/broker.ts";
import { tempFolder } from "../support/cli.ts";
import { histories, play, routesOf, tableOf } from "./support.ts";

async function holdsToModel(numRuns: number, run): Promise<void> {
  let sharing = 0;
  const property = fc.asyncProperty(histories, async (history) => {
    sharing += await run(history);
  });
  await fc.assert(property, { numRuns, seed: 29 });
  ok(sharing > 0);
}

Deno.test("in memory, a load that is taken back is as if it had never come", () =>
  holdsToModel(60, async (history) => {
    await using monitor = new Monitor();
    return await play(history, [monitor]);
  }));

Deno.test("so it is in SQLite, and after restarts", () =>
  holdsToModel(15, async (history) => {
    using folder = tempFolder();
    let monitor;
    async function restart() {
      await monitor?.close();
      return [monitor = new Monitor({ store: sqliteStore(join(folder.path, "events.db")) })];
    }
    const steps = [...history, { step: "restart" }];
    return await play(steps, await restart(), restart).finally(() => monitor.close());
  }));

Deno.test(
  "so it is on every NATS node, and on one that starts later",
  NEEDS_NATS,
  () =>
    holdsToModel(8, async (history) => {
      await using broker = await Broker.start();
      const start = () => natsMonitor({ servers: broker.url });
      await using steady = await start();
      let other;
      async function restart() {
        await other?.close();
        return [steady, other = await start()];
      }
      const steps = [...history, { step: "restart" }];
      return await play(steps, await restart(), restart).finally(() => other.close());
    }),
);

// Here one id is plain in a load and a message's own in a post, which the model does not cover.
Deno.test("with retention and ids of both kinds, a restart changes nothing", async () => {
  const property = fc.asyncProperty(histories, async (history) => {
    using folder = tempFolder();
    const retentionClock = new TestClock();
    const open = (store) => new Monitor({ store, retain: 1, retentionClock });
    const stateOf = async (monitor) => [
      await Array.fromAsync(monitor.events()),
      (await monitor.snapshot("w")).arrivals,
      await routesOf(monitor).json("GET /loads"),
    ];
    const path = join(folder.path, "events.db");
    let before;
    {
      await using monitor = open(sqliteStore(path));
      const routes = routesOf(monitor);
      await monitor.watch("w", { sources: "a" });
      for (const [i, { step, which, rows }] of history.entries()) {
        const loads = await routes.loads();
        const body = rows && tableOf({ column: "id", rows });
        if (step === "load") {
          await routes.load(`${i}`, i % 2 ? body : body.replace(",id", ",message_id"));
        } else if (step === "post") await routes.json("POST /events?resumable", body);
        else if (step !== "takeBack") await retentionClock.advance(1);
        else if (loads.length > 0) await routes.takeBack(loads[which % loads.length].id);
      }
      for (let check = 0; check < 3; check++) await retentionClock.advance(1);
      before = await stateOf(monitor);
    }
    await using monitor = open(sqliteStore(path));
    deepEqual(await stateOf(monitor), before);
  });
  await fc.assert(property, { numRuns: 15, seed: 29 });
});
