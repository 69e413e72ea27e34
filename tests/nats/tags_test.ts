import { firstValueFrom } from "../../streams/deps/rxjs.ts";
import { natsEdges, natsMonitor } from "../../streams/monitor/nats/mod.ts";
import { deepEqual, equal } from "../deps/assert.ts";
import { assertVertices } from "../monitor/support.ts";
import { cases, TOPICS } from "../monitor/tags/cases.ts";
import { Broker, NEEDS_NATS, storedTexts } from "./support/broker.ts";
import { watchOn } from "./support/nodes.ts";

Deno.test(
  "tags and topics are the same on every node, and after a restart",
  NEEDS_NATS,
  async () => {
    await using broker = await Broker.start();
    const servers = broker.url;
    const [[{ events: all }], [about, fits], id] = [cases(1), TOPICS[2], watchOn("2/2")];
    const tagged = all.filter(({ tags = [] }) => tags.some(fits));
    await using first = await natsMonitor({ servers, shard: "1/2", tags: true });
    await first.ingest([tagged[0], ...all]);
    await first.watch(id, { sources: "a", about });
    deepEqual(await firstValueFrom(natsEdges({ servers })), tagged[0]);
    await first.deleteMessage(tagged[0].id);

    await using owner = await natsMonitor({ servers, shard: "2/2" });
    const events = tagged.filter((event) => event.id !== tagged[0].id);
    await assertVertices(first, { id, sources: ["a"], events, options: {} });
    deepEqual(await owner.topics(), await first.topics());
  },
);

const FORMAT_3 = {
  "an event has tags": (node) => node.ingest({ from: "a", to: "b", time: 2, subject: "Q3" }),
  "a watch has a topic": (node) => node.watch("topic", { sources: "a", about: "q3" }),
};

for (const [feature, use] of Object.entries(FORMAT_3)) {
  Deno.test(`nothing is written in format 3 until ${feature}`, NEEDS_NATS, async () => {
    await using broker = await Broker.start();
    await using client = await broker.client();
    await using node = await natsMonitor({ servers: broker.url, tags: true });
    const has = async (stream) => (await storedTexts(client, stream)).join().includes('"format":3');
    await node.watch("w", { sources: "a", maxWait: 5, alerts: [{ count: 1 }] });
    await node.ingest({ from: "a", to: "b", time: 1 });
    equal(await has("lightcone") || await has("KV_lightcone-watches"), false);
    await use(node);
    await node.unwatch("topic");
    equal(await has("lightcone") && await has("KV_lightcone-watches"), true);
  });
}
