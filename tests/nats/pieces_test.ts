import { createApp } from "../../mod.ts";
import { natsMonitor } from "../../streams/monitor/nats/mod.ts";
import { deepEqual, equal, match, ok } from "../deps/assert.ts";
import { held, heldOfWhole, LOGS, mail, pairs } from "../http/pieces/support.ts";
import { Broker, NEEDS_NATS, storedTexts } from "./support/broker.ts";

Deno.test("any node continues a stream", NEEDS_NATS, async (t) => {
  await using stack = new AsyncDisposableStack();
  const broker = stack.use(await Broker.start());
  const start = async (shard) => stack.use(await natsMonitor({ servers: broker.url, shard }));
  const nodes = [await start("1/2"), await start("2/2")];
  async function post(node, stream, body) {
    const app = createApp(nodes[node % 2]);
    const response = await app.request(`/events?year=2024&stream=${stream}`, {
      method: "POST",
      body,
    });
    return { status: response.status, ...await response.json() };
  }

  await t.step("by turns, and after a restart", async () => {
    const log = new TextDecoder().decode(LOGS.get("debian_postfix.log"));
    for (const [i, piece] of log.match(/[^]{1,400}/g)!.entries()) {
      if (i === 6) await nodes[0].close().then(async () => nodes[0] = await start("1/2"));
      equal((await post(i, "a", piece)).status, 200);
      equal((await post(i + 1, "a", piece)).accepted, 0);
    }
    await post(0, "a&end", "");
    deepEqual(await held(nodes[1]), await heldOfWhole(log));
  });

  await t.step("two at once lose nothing: one of them is told to try again", async () => {
    // Whether two posts collide is up to timing, so it goes on until some have.
    for (let round = 0, refusals = 0; refusals === 0; round++) {
      ok(round < 200, "No two posts ever collided");
      const mails = [0, 1, 2, 3].map((i) => mail(`B${round}0${i}`, { from: `p${i}@x.org` }));
      await Promise.all(mails.map(async ({ start }, i) => {
        for (let answer; (answer = await post(i, "b", start)).status !== 200; refusals++) {
          match(`${answer.status} ${answer.error}`, /^503 Another node changed the same stream/);
        }
      }));
      equal((await post(0, "b", mails.map(({ to }) => to("bob@y.org")).join(""))).accepted, 4);
    }
  });

  await t.step("an erasure on one takes the name out of the bucket", async () => {
    const client = stack.adopt(await broker.client(), (client) => client.close());
    const bucket = async () => (await storedTexts(client, "KV_lightcone-watches")).join();
    match(await bucket(), /p3@x\.org/);
    await nodes[1].erase("p3@x.org");
    ok(!(await bucket()).includes("p3@x.org"));
    ok(!(await pairs(nodes[0])).join().includes("p3@x.org"));
  });
});
