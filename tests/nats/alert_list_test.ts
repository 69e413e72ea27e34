import { natsMonitor } from "../../streams/monitor/nats/mod.ts";
import { equal, rejects } from "../deps/assert.ts";
import { Broker, NEEDS_NATS } from "./support/broker.ts";
import { watchOn } from "./support/nodes.ts";

Deno.test("every node lists the alerts of all acknowledged events", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  const start = (shard: string) => natsMonitor({ servers: broker.url, shard });
  await using other = await start("1/2");
  await using owner = await start("2/2");
  await using standIn = await start("2/2");
  const names = Array.from({ length: 50 }, (_, i) => `v${i}`);
  await other.watch(watchOn("2/2"), { sources: "a", alerts: [{ reaches: names }] });
  for (const [i, to] of names.entries()) {
    if (i === 40) await owner.close();
    await other.ingest({ from: "a", to, time: i });
    equal((await [other, standIn][i % 2].listAlerts()).count, i + 1);
  }

  await standIn.close();
  await rejects(other.listAlerts(), /No node answers for shard 2\/2/);
  equal((await other.listAlerts({ wait: false })).count, 50);
  equal((await other.listAlerts({ watch: watchOn("1/2") })).count, 0);
});
