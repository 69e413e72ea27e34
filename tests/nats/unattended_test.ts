import { deepEqual, equal, match } from "../deps/assert.ts";
import { serve, until } from "../support/serve.ts";
import { Broker, NEEDS_NATS, send, streamState } from "./support/broker.ts";

Deno.test(
  "a full stream is a 503 and can be erased from, until --retain frees it",
  NEEDS_NATS,
  async () => {
    await using broker = await Broker.start();
    await using server = await serve(`--nats ${broker.url} --nats-max-bytes 200kB`);
    let stored = 0;
    const next = (length: number) =>
      Array.from({ length }, (_, i) => ({ from: `v${stored + i}`, to: "z", time: stored + i }));
    for (const length of [500, 20, 1]) {
      while (await server.status("POST /events", next(length)) === 200) stored += length;
    }
    // Not even the shortest message fits after this.
    await using producer = await broker.client();
    const left = 180_000 - (await streamState(producer)).bytes;
    await send(producer, "lightcone.edges", "[]".padEnd(left - 30 - "lightcone.edges".length));
    const health = await server.send("GET /health");
    equal(health.status, 503);
    match((await health.json()).error, /storage is full/);
    equal((await server.json(`DELETE /vertices/v${stored - 2}`)).deleted, 1);

    await using pruning = await serve(`--nats ${broker.url} --retain 100s`);
    for (const node of [server, pruning]) {
      await until(async () => await node.status("GET /health") === 200);
      await until(async () => (await node.json("GET /origins/z")).count === 100);
    }
    equal((await server.post(next(1))).accepted, 1);
  },
);

Deno.test(
  "a restarted node agrees about an id that expired and came again",
  NEEDS_NATS,
  async () => {
    await using broker = await Broker.start();
    const start = () => serve(`--nats ${broker.url} --retain 10s`);
    await using running = await start();
    await using producer = await broker.client();
    const publish = (edges: object) => send(producer, "lightcone.edges", edges);
    const horizonIs = (time: number) =>
      until(async () => (await running.json("GET /origins/z")).horizon === time);
    await publish([{ from: "a", to: "z", time: 0 }, { from: "a", to: "z", time: 50 }]);
    await horizonIs(40);
    await publish([{ from: "a", to: "z", time: 145 }, { from: "x", to: "z", time: 10, id: "m" }]);
    await publish([{ from: "x", to: "z", time: 150, id: "m" }, { from: "a", to: "b", time: 153 }]);
    await horizonIs(143);

    await using restarted = await start();
    const answer = await restarted.json("GET /origins/z");
    deepEqual(answer.origins, [{ vertex: "x", departure: 150 }, { vertex: "a", departure: 145 }]);
    deepEqual(await running.json("GET /origins/z"), answer);
  },
);
