import { join } from "node:path";
import { Monitor } from "../../mod.ts";
import { natsMonitor } from "../../streams/monitor/nats/mod.ts";
import { sqliteStore } from "../../streams/monitor/stores/sqlite_store.ts";
import { ok } from "../deps/assert.ts";
import { fc } from "../deps/fast_check.ts";
import { Broker, NEEDS_NATS } from "../nats/support/broker.ts";
import { tempFolder } from "../support/cli.ts";
import { histories, play } from "./support.ts";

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
