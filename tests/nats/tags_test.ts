import { firstValueFrom } from "../../streams/deps/rxjs.ts";
import { natsEdges, natsMonitor } from "../../streams/monitor/nats/mod.ts";
import { deepEqual, equal } from "../deps/assert.ts";
import { cascadeByDefinition } from "../cascades/definition.ts";
import { edges } from "../support/scenarios.ts";
import { until } from "../support/serve.ts";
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

for (const retainStrictly of [false, true]) {
  const name = `topics and cascades agree on every node under ${
    retainStrictly ? "strict " : ""
  }retention`;
  Deno.test(name, NEEDS_NATS, async () => {
    await using broker = await Broker.start();
    const options = { servers: broker.url, tags: true, retain: 10, retainStrictly };
    const [chains, holders, about] = [watchOn("1/2"), watchOn("2/2"), "memo"];
    await using one = await natsMonitor({ ...options, shard: "1/2" });
    await using two = await natsMonitor({ ...options, shard: "2/2" });
    // Unless retention is strict, a watch keeps its whole window.
    const since = retainStrictly ? undefined : 50;
    await one.watch(chains, { sources: "a", about, since });
    await one.watch(holders, { about, since });
    const on = (subject, text) => edges(text).map((edge) => ({ ...edge, subject }));
    const memo = on("Memo", "a>b@1 x>y@2 b>c@95 a>d@96 y>e@97");
    for (const event of [...on("Lunch", "a>z@1"), ...memo]) await two.ingest(event);
    await one.ingest(on("Fire drill", "c>z@100"));
    await until(async () => (await two.cascade({ about })).horizon > 2);

    await using later = await natsMonitor({ ...options, shard: "1/2" });
    const names = (rows) => rows.map(({ vertex }) => vertex).sort().join("");
    const recent = cascadeByDefinition(memo.slice(2));
    for (const node of [one, two, later]) {
      const reached = async (id) => names((await node.snapshot(id)).arrivals);
      await until(async () => (await node.topics()).horizon > 2);
      equal(await reached(chains), "d");
      equal(await reached(holders), "cde");
      const found = (await node.cascade({ about })).holders;
      const generations = (rows) => new Map(rows.map((row) => [row.vertex, row.generation]));
      deepEqual(generations(found), generations(recent));
      deepEqual((await node.topics()).topics.map(({ tag }) => tag), [
        "subject:memo",
        "subject:fire drill",
      ]);
    }
  });
}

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
