import { natsMonitor } from "../../streams/monitor/nats/mod.ts";
import { deepEqual, equal, ok } from "../deps/assert.ts";
import { alertsOf, LINK, passedDown, RULE } from "../monitor/outbreaks/worms.ts";
import { until } from "../support/serve.ts";
import { Broker, NEEDS_NATS, storedTexts } from "./support/broker.ts";
import { watchOn } from "./support/nodes.ts";

Deno.test("an outbreak is raised by its watch's shard, once, in format 3", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  await using client = await broker.client();
  const node = (shard) => natsMonitor({ servers: broker.url, shard, tags: true });
  const id = watchOn("2/2");
  await using other = await node("1/2");
  await other.watch(id, { alerts: [RULE] });
  const watches = await storedTexts(client, "KV_lightcone-watches");
  ok(watches.find((text) => text.includes("forwarders")).includes('{"format":3'));
  await other.ingest(passedDown("ann bob cat dan"));

  await using owner = await node("2/2");
  await until(async () => (await alertsOf(other)).length > 0);
  const alerts = await alertsOf(other);
  await owner.close();
  await using restarted = await node("2/2");
  deepEqual(await alertsOf(restarted), alerts);

  await other.erase("bob");
  deepEqual((await alertsOf(restarted))[0].forwarders, ["[erased]", "cat"]);
  await other.watch(id, { about: LINK });
  equal((await other.snapshot(id)).arrivals[0].source, "cat");
});
