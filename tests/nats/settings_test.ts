import { natsMonitor } from "../../streams/monitor/nats/mod.ts";
import { deepEqual, equal, match, ok, rejects } from "../deps/assert.ts";
import {
  Broker,
  eventually,
  NEEDS_NATS,
  send,
  storedTexts,
  streamState,
} from "./support/broker.ts";

const BUCKET = "KV_lightcone-watches";

/** Has a node make the stream and the bucket, and then changes one as an operator would. */
async function reconfigure(broker: Broker, stream: string, settings: object): Promise<void> {
  await (await natsMonitor({ servers: broker.url })).close();
  await using operator = await broker.client();
  const { config } = await send(operator, `$JS.API.STREAM.INFO.${stream}`);
  await send(operator, `$JS.API.STREAM.UPDATE.${stream}`, { ...config, ...settings });
}

Deno.test("deny_delete is refused for retention and erasure only", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  const servers = broker.url;
  await using retaining = await natsMonitor({ servers, retain: 100 });
  await reconfigure(broker, "lightcone", { deny_delete: true });
  const refusal = /stream "lightcone" has deny_delete/;
  await rejects(natsMonitor({ servers, retain: 100 }), refusal);
  await eventually(() => match(retaining.status().trouble ?? "", refusal));

  await using plain = await natsMonitor({ servers });
  await plain.ingest({ from: "a", to: "b", time: 1, id: "m" });
  await rejects(plain.erase("a"), refusal);
  await rejects(plain.deleteMessage("m"), refusal);
  deepEqual([plain.status().events, plain.status().trouble], [1, null]);
});

Deno.test(
  "a bucket's history is refused for strict retention and erasure",
  NEEDS_NATS,
  async () => {
    await using broker = await Broker.start();
    const servers = broker.url;
    await reconfigure(broker, BUCKET, { max_msgs_per_subject: 5 });
    const refusal = /bucket "lightcone-watches" has a history of 5/;
    await rejects(natsMonitor({ servers, retain: 100, retainStrictly: true }), refusal);
    await using monitor = await natsMonitor({ servers, retain: 100 });
    for (const sources of [["secret"], ["secret", "a"]]) await monitor.watch("w", { sources });
    await rejects(monitor.erase("secret"), refusal);

    // The nats command makes buckets that deny deletion, which does no harm.
    await reconfigure(broker, BUCKET, { max_msgs_per_subject: 1, deny_delete: true });
    await monitor.erase("secret");
    await using operator = await broker.client();
    ok(!(await storedTexts(operator, BUCKET)).join().includes("secret"));
  },
);

Deno.test("a request is split by the stream's max_msg_size", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  await reconfigure(broker, "lightcone", { max_msg_size: 1000 });
  await using monitor = await natsMonitor({ servers: broker.url });
  const many = Array.from({ length: 2000 }, (_, time) => ({ from: "a", to: `v${time}`, time }));
  const [receipt] = await Promise.all([
    monitor.ingest(many),
    rejects(monitor.ingest({ from: "a", to: "x".repeat(999), time: 1 }), { code: "too-large" }),
  ]);
  await using fresh = await natsMonitor({ servers: broker.url });
  deepEqual([receipt.accepted, fresh.status().events], [2000, 2000]);
});

Deno.test("filling the stream or the bucket drops nothing older", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  await using monitor = await natsMonitor({ servers: broker.url, maxBytes: 100_000 });
  await using operator = await broker.client();
  // Each size ends with another few bytes left, where the server itself would miscount.
  for (let length = 900; length > 0; length -= 10) {
    const name = "x".repeat(length);
    const fill = async (write: (i: number) => Promise<unknown>) => {
      for (let i = 0;; i++) await write(i);
    };
    await rejects(fill((time) => monitor.ingest({ from: name, to: "b", time })), /is full/);
    await rejects(fill((i) => monitor.watch(`w${length}-${i}`, { sources: name })), /is full/);
  }
  for (const stream of ["lightcone", BUCKET]) {
    equal((await streamState(operator, stream)).first_seq, 1, stream);
  }
});
