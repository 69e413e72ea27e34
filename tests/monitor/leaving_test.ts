import { setTimeout as sleep } from "node:timers/promises";
import { EdgeColumns } from "../../lib/graph/edge_columns.ts";
import { createApp, Monitor } from "../../mod.ts";
import { natsMonitor } from "../../streams/monitor/nats/mod.ts";
import { LogChunks } from "../../streams/monitor/questions/log_chunks.ts";
import { forClient, Reading } from "../../streams/monitor/resources/reading.ts";
import { deepEqual, equal, rejects } from "../deps/assert.ts";
import { Broker, NEEDS_NATS } from "../nats/support/broker.ts";
import { watchOn } from "../nats/support/nodes.ts";
import { until } from "../support/serve.ts";

const EMPTY = new EdgeColumns({ excerpt: true });
const CHAIN = [{ from: "a", to: "b", time: 1 }, { from: "b", to: "c", time: 2 }];

/** Makes every pass over the log go on until it is released, and counts its steps. */
function endlessPasses() {
  const passes = { steps: 0, isReleased: false };
  const originals = ["forwards", "backwards"].map((name) => [name, LogChunks.prototype[name]]);
  for (const [name, original] of originals) {
    LogChunks.prototype[name] = function* (window) {
      for (; !passes.isReleased; passes.steps++) yield EMPTY;
      yield* original.call(this, window);
    };
  }
  const restore = () => {
    passes.isReleased = true;
    Object.assign(LogChunks.prototype, Object.fromEntries(originals));
  };
  return Object.assign(passes, { [Symbol.dispose]: restore });
}

async function assertStops(monitor, path: string) {
  const options = { hostname: "127.0.0.1", port: 0, onListen() {} };
  await using server = Deno.serve(options, createApp(monitor).fetch);
  const url = `http://127.0.0.1:${server.addr.port}${path}`;
  {
    using passes = endlessPasses();
    const client = new AbortController();
    const request = fetch(url, client);
    await until(() => passes.steps > 0);
    client.abort();
    await rejects(request);
    await until(async () => {
      const { steps } = passes;
      await sleep(100);
      return passes.steps === steps;
    });
  }
  const response = await fetch(url);
  equal(response.status, 200, await response.text());
}

const PATHS = [
  "/origins/c",
  "/common-origins?target=b&target=c",
  "/watches/w/gatekeepers",
  "/watches/w/report",
  "/watches/w/outline",
];

for (const path of PATHS) {
  Deno.test(`${path} stops when its client leaves, and answers the next`, async () => {
    await using monitor = new Monitor();
    await monitor.watch("w", { sources: "a", maxWait: 5 });
    await monitor.ingest(CHAIN);
    await assertStops(monitor, path);
  });
}

Deno.test("a read stops on the shard that owns its watch", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  await using asker = await natsMonitor({ servers: broker.url, shard: "1/2" });
  await using _owner = await natsMonitor({ servers: broker.url, shard: "2/2" });
  await asker.watch(watchOn("2/2"), { sources: "a" });
  await asker.ingest(CHAIN);
  await assertStops(asker, `/watches/${watchOn("2/2")}/gatekeepers`);
});

Deno.test("a shared read goes on for the client that stays", async () => {
  let isDone = false;
  const reading = new Reading((function* () {
    while (!isDone) yield;
    return ["answer"];
  })());
  const [leaves, stays] = [true, false].map((has) => forClient(() => has, () => reading.result()));
  await rejects(leaves, /its client has left/);
  isDone = true;
  deepEqual(await stays, ["answer"]);
});
