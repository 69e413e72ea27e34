import { deepEqual, equal, match, rejects } from "../deps/assert.ts";
import { createApp } from "../../streams/http/app.ts";
import { natsMonitor } from "../../streams/monitor/nats/mod.ts";
import { Broker, eventually, NEEDS_NATS, send } from "./support/broker.ts";

Deno.test("producers' edges are read alike, however a node is set up", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  await using plain = await natsMonitor({ servers: broker.url });
  await using local = await natsMonitor({
    servers: broker.url,
    ...{ region: "US", timezone: "Asia/Tokyo", limits: { idLength: 5, eventsPerRequest: 1 } },
  });
  await using producer = await broker.client();
  await plain.watch("w", { sources: "ann@example.com" });
  const from = "Ann <ANN@example.com>";
  await send(producer, "lightcone.edges", { from, to: "202-555-0101", time: "1970-01-02 00:00" });
  await send(producer, "lightcone.edges", [
    { from, to: ["+1 202 555 0102", 7], time: 1_700_000_000_000, format: "html" },
  ]);
  for (const monitor of [plain, local]) {
    deepEqual(
      (await monitor.snapshot("w")).arrivals.map(({ vertex, arrival }) => [vertex, arrival]).sort(),
      [
        ["+12025550102", 1_700_000_000],
        ["202-555-0101", 86_400],
        ["7", 1_700_000_000],
      ],
    );
  }
});

Deno.test(
  "malformed messages are counted and skipped, alike on every node",
  NEEDS_NATS,
  async () => {
    await using broker = await Broker.start();
    await using early = await natsMonitor({ servers: broker.url });
    await using producer = await broker.client();
    const edge = { from: "a", to: "lost", time: 1 };
    const badText = new Uint8Array([
      ...new TextEncoder().encode('{"to":1,"time":1,"from":"'),
      255,
      34,
      125,
    ]);
    const edges = ["", "{", "null", "7", badText, { from: "a" }, [edge, { ...edge, arrival: 0 }]];
    const rows = [[["a", "lost", "1", 1]], [["a", "lost", 2, 1]], [["a", "lost", 1, 1, {}]], [7]];
    const records = [
      "{",
      edge,
      { format: 1 },
      ...rows.map((events) => ({ format: 1, request: "r", events })),
    ];
    for (const body of edges) await send(producer, "lightcone.edges", body);
    for (const body of records) await send(producer, "lightcone.log", body);
    await send(producer, "lightcone.edges", { from: "a", to: "b", time: 2 });
    await send(producer, "$KV.lightcone-watches.YmFk", { format: 1, watch: { sources: [] } });
    await early.watch("w", { sources: "a" });

    await using late = await natsMonitor({ servers: broker.url });
    for (const monitor of [early, late]) {
      deepEqual((await monitor.snapshot("w")).arrivals.map(({ vertex }) => vertex), ["b"]);
      deepEqual((await monitor.watches()).map(({ id }) => id), ["w"]);
      match(
        await (await createApp(monitor).request("/metrics")).text(),
        /^lightcone_malformed_total 14$/m,
      );
    }
  },
);

Deno.test("a newer format stops a node until the message is gone", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  await using monitor = await natsMonitor({ servers: broker.url });
  await using operator = await broker.client();
  await monitor.watch("w", { sources: "a" });
  const { seq } = await send(operator, "lightcone.log", { format: 4 });
  const refusal = { code: "unavailable", message: /Message 1 .* has format 4.* Upgrade/ };
  await rejects(monitor.snapshot("w"), refusal);
  await rejects(monitor.ingest({ from: "a", to: "refused", time: 1 }), refusal);
  await rejects(natsMonitor({ servers: broker.url }), refusal);
  match(monitor.status().trouble!, refusal.message);

  await send(operator, "$JS.API.STREAM.MSG.DELETE.lightcone", { seq });
  await monitor.ingest({ from: "a", to: "b", time: 1 });
  equal((await monitor.snapshot("w")).reached, 1);
  deepEqual([monitor.status().trouble, monitor.status().malformed], [null, 0]);
});

Deno.test("a duplicate counts once without JetStream's help", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  await using one = await natsMonitor({ servers: broker.url });
  await using two = await natsMonitor({ servers: broker.url });
  await using producer = await broker.client();
  const edge = { from: "a", to: "b", time: 1, id: "m" };
  const receipts = await Promise.all([one.ingest(edge), two.ingest(edge)]);
  deepEqual(receipts.map(({ accepted, duplicates }) => [accepted, duplicates]).sort(), [[0, 1], [
    1,
    0,
  ]]);
  // It has no Nats-Msg-Id, so JetStream stores it as it would after its duplicate window.
  equal((await send(producer, "lightcone.edges", edge)).duplicate, undefined);
  await using three = await natsMonitor({ servers: broker.url });
  for (const monitor of [one, two, three]) {
    equal((await monitor.watches(), monitor.status().events), 1);
  }
});

Deno.test("a request in parts counts whole or not at all", NEEDS_NATS, async () => {
  await using broker = await Broker.start("max_payload: 32768");
  await using monitor = await natsMonitor({ servers: broker.url });
  await using writer = await broker.client();
  const events = [["a", "orphan", 1, 1]];
  await send(writer, "lightcone.log", { format: 1, request: "died", more: true, events });
  await monitor.watch("w", { sources: "a" });
  const many = Array.from({ length: 5000 }, (_, i) => ({ from: "a", to: `v${i}`, time: i }));
  const receipts = await Promise.all([
    monitor.ingest(many),
    monitor.ingest({ from: "a", to: "b", time: 1 }),
  ]);
  deepEqual(receipts.map(({ accepted }) => accepted), [5000, 1]);
  equal((await monitor.snapshot("w")).reached, 5001);

  const sources = many.map(({ to }) => to);
  await rejects(monitor.watch("big", { sources }), { code: "too-large", message: /max_payload/ });
  await rejects(natsMonitor({ servers: broker.url, limits: { idLength: 5000 } }), /idLength/);
});

Deno.test("retention purges the stream, and a new node still agrees", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  await using old = await natsMonitor({ servers: broker.url });
  await using producer = await broker.client();
  await send(producer, "lightcone.edges", "{");
  await old.ingest({ from: "a", to: "purged", time: 1 });
  await old.ingest({ from: "a", to: "repeated", time: 2, id: "m" });
  await old.ingest({ from: "a", to: "expired", time: 3 });
  await send(producer, "lightcone.edges", { from: "a", to: "repeated", time: 950, id: "m" });
  await old.ingest({ from: "a", to: "b", time: 1000 });

  await using pruning = await natsMonitor({ servers: broker.url, retain: 100 });
  // The repeat in message 5 outlives its original, and must not be new to a node that starts now.
  await eventually(async () =>
    equal((await send(producer, "$JS.API.STREAM.INFO.lightcone")).state.first_seq, 5)
  );
  await send(producer, "lightcone.edges", "}");
  await using fresh = await natsMonitor({ servers: broker.url });
  await fresh.watch("w", { sources: "a" });
  const snapshot = await fresh.snapshot("w");
  deepEqual([snapshot.horizon, snapshot.arrivals.map(({ vertex }) => vertex)], [900, ["b"]]);
  for (const monitor of [old, pruning, fresh]) {
    deepEqual(await monitor.snapshot("w"), snapshot);
    equal(monitor.status().malformed, 2);
    await rejects(monitor.ingest({ from: "a", to: "c", time: 899 }), { code: "too-old" });
  }
});

Deno.test("prefixes keep monitors apart, and an unfit stream is refused", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  const servers = broker.url;
  await using sms = await natsMonitor({ servers, prefix: "sms" });
  await using mail = await natsMonitor({ servers, prefix: "mail" });
  await sms.ingest({ from: "a", to: "b", time: 1 });
  await sms.watch("w", { sources: "a" });
  deepEqual([await mail.watches(), mail.status().events], [[], 0]);

  await using operator = await broker.client();
  const create = (name: string, config: object) =>
    send(operator, `$JS.API.STREAM.CREATE.${name}`, { name, ...config });
  await create("orders", { subjects: ["orders.*"] });
  await rejects(natsMonitor({ servers, prefix: "orders" }), /choose another prefix/);
  await create("brief", { subjects: ["brief.edges", "brief.log"], max_age: 1e12 });
  await rejects(natsMonitor({ servers, prefix: "brief" }), /drops messages by itself/);
  await rejects(natsMonitor({ servers, prefix: "copies", replicas: 3 }), /non-clustered/);
});
