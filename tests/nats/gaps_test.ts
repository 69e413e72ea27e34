import type { Monitor } from "../../mod.ts";
import { firstValueFrom } from "../../streams/deps/rxjs.ts";
import { natsEdges, natsMonitor } from "../../streams/monitor/nats/mod.ts";
import { deepEqual, equal, match, ok, rejects } from "../deps/assert.ts";
import { Broker, eventually, NEEDS_NATS, send, streamState } from "./support/broker.ts";

/** Stores one message for each time. */
async function post(monitor: Monitor, ...times: number[]): Promise<void> {
  for (const time of times) await monitor.ingest({ from: `v${time}`, to: "z", time });
}

Deno.test("a purge beyond the last prune is trouble until it is accepted", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  const servers = broker.url;
  await using operator = await broker.client();
  const purges = operator.subscribe("$JS.API.STREAM.PURGE.>");
  await using running = await natsMonitor({ servers });
  await post(running, 1, 2, 950, 1000);
  await using _pruning = await natsMonitor({ servers, retain: 100 });
  await eventually(async () => equal((await streamState(operator)).first_seq, 3));
  equal(purges.getReceived(), 0);
  purges.unsubscribe();
  equal((await firstValueFrom(natsEdges({ servers }))).time, 950);

  // This is what an old server makes of a purge when it restarts.
  await send(operator, "$JS.API.STREAM.PURGE.lightcone");
  const loss = /lost messages between 1 and 5 .* nats kv put lightcone-watches _\.gap\.1-5 /;
  await Promise.all([
    rejects(natsMonitor({ servers }), loss),
    rejects(firstValueFrom(natsEdges({ servers })), loss),
    eventually(() => match(running.status().trouble ?? "", loss)),
  ]);
  equal((await running.origins("z")).count, 2);

  await send(operator, "$KV.lightcone-watches._.gap.1-5", "accepted");
  await using fresh = await natsMonitor({ servers });
  deepEqual([fresh.status().events, (await fresh.origins("z")).horizon], [0, 900]);
});

Deno.test("a single missing message is found, also among pruned ones", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  const servers = broker.url;
  await using operator = await broker.client();
  await using running = await natsMonitor({ servers });
  await post(running, 950, 1, 960, 2, 1000);
  await using _pruning = await natsMonitor({ servers, retain: 100 });
  await eventually(async () => equal((await streamState(operator)).num_deleted, 2));
  await (await natsMonitor({ servers })).close();
  await send(operator, "$JS.API.STREAM.MSG.DELETE.lightcone", { seq: 3 });
  await rejects(natsMonitor({ servers }), /lost messages between 2 and 4/);
});

Deno.test("the checkpoint of an older node does not excuse a full purge", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  const servers = broker.url;
  await using operator = await broker.client();
  await using running = await natsMonitor({ servers });
  await post(running, 1, 950);
  await send(operator, "lightcone.log", { format: 1, horizon: 900, through: 2, malformed: 0 });
  const checkpoint = { format: 2, seq: 3, horizon: 900, repeats: [] };
  await send(operator, "$KV.lightcone-watches._.checkpoint", checkpoint);
  // That node died before it removed anything, and the running one finishes its work.
  await eventually(async () => equal((await streamState(operator)).first_seq, 2));
  await (await natsMonitor({ servers })).close();
  await post(running, 1000);
  await send(operator, "$JS.API.STREAM.PURGE.lightcone", { seq: 4 });
  await rejects(natsMonitor({ servers }), /lost messages between 1 and 3/);
});

Deno.test("a prune of many messages is finished behind the writes", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  await using producer = await broker.client();
  await using monitor = await natsMonitor({ servers: broker.url, retain: 100 });
  const publish = (time: number) => send(producer, "lightcone.edges", { from: "a", to: "z", time });
  await Promise.all(Array.from({ length: 3000 }, (_, time) => publish(time)));
  await eventually(async () => ok((await streamState(producer)).messages < 130));
  equal(monitor.status().trouble, null);
});

Deno.test(
  "a lone server that is killed just after a prune keeps the rest",
  NEEDS_NATS,
  async () => {
    await using broker = await Broker.start();
    const options = { servers: broker.url, retain: 100 };
    const firstSeq = async () => {
      await using operator = await broker.client();
      return (await streamState(operator)).first_seq;
    };
    await using running = await natsMonitor(options);
    await post(running, 1, 2, 3, 950, 4, 1000);
    await eventually(async () => equal(await firstSeq(), 4));
    await broker.kill();
    await broker.start();
    await using fresh = await natsMonitor(options);
    deepEqual((await fresh.origins("z")).origins.map(({ vertex }) => vertex), ["v1000", "v950"]);
    // The server may have forgotten the last deletions, which are then made again.
    await eventually(async () => equal(await firstSeq(), 4));
  },
);
