import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { assertRefused, Client, serve } from "./support/client.ts";
import { EventReader } from "./support/event_reader.ts";

async function watching(...options: ConstructorParameters<typeof Client>): Promise<Client> {
  const client = new Client(...options);
  await client.json("PUT /watches/w", { sources: "a" });
  return client;
}

async function open(client: Client, lastId?: string): Promise<EventReader> {
  const headers: HeadersInit = lastId === undefined ? {} : { "Last-Event-ID": lastId };
  const response = await client.send("GET /watches/w/stream", undefined, headers);
  assert.equal(response.headers.get("Content-Type"), "text/event-stream");
  return new EventReader(response);
}

/** Reaches 100 more vertices with each of `posts` requests. */
async function flood(client: Client, posts: number): Promise<void> {
  for (let time = 0; time < posts; time++) {
    const to = Array.from({ length: 100 }, (_, i) => `v${time}-${i}`);
    await client.json("POST /events", { from: "a", to, time });
  }
}

Deno.test("a stream sends a snapshot, changes, corrections and the removal", async () => {
  await using client = await watching();
  await client.post("a>b@8");
  const snapshot = await client.json("GET /watches/w");
  const stream = await open(client);
  const first = await stream.next();
  assert.deepEqual([first.event, first.data], ["snapshot", snapshot]);
  await client.post("b>c@9");
  const change = await stream.next();
  assert.deepEqual([change.event, change.data.correction], ["change", false]);
  await client.post("a>b@2");
  assert.deepEqual((await stream.next()).data.arrivals, [
    { vertex: "b", arrival: 2, hops: 1, via: "a", corrected: true },
  ]);
  await client.send("DELETE /watches/w");
  assert.equal(await stream.frame(), 'event: removed\ndata: {"id":"w"}');
  assert.equal(await stream.frame(), undefined);
  assert.equal(await client.metric("open_streams"), 0);
});

Deno.test("a name cannot forge an event", async () => {
  await using client = await watching();
  const name = "b\n\nevent: removed\ndata: {}";
  await client.json("POST /events", { from: "a", to: [name], time: 1 });
  assert.equal((await (await open(client)).next()).data.arrivals[0].vertex, name);
});

Deno.test("Last-Event-ID resumes, also with nothing missed, or gives a fresh snapshot", async () => {
  await using client = await watching();
  const { id } = await (await open(client)).next();
  const upToDate = await open(client, id);
  await client.post("a>b@1");
  for (const stream of [upToDate, await open(client, id)]) {
    const { event, data } = await stream.next();
    assert.deepEqual([event, data.arrivals[0].vertex], ["change", "b"]);
  }
  assert.equal((await (await open(client, "other-1")).next()).event, "snapshot");
});

Deno.test("a quiet stream has heartbeats, and ends when the monitor closes", async () => {
  await using client = await watching({ heartbeatMs: 5 });
  const stream = await open(client);
  await stream.next();
  assert.equal(await stream.frame(), ": heartbeat");
  await client.monitor.close();
  await assert.rejects(stream.next(), /has ended/);
  await assertRefused(client.send("GET /watches/w/stream"), [503, /closed/]);
});

Deno.test("an unknown watch is a 404, and neither it nor a HEAD takes a stream's place", async () => {
  await using client = await watching({ limits: { streams: 1 } });
  for (const headers of [{}, { "Last-Event-ID": "x-1" }] as HeadersInit[]) {
    await assertRefused(client.send("GET /watches/x/stream", undefined, headers), [404, /"x"/]);
  }
  assert.equal((await client.send("HEAD /watches/w/stream")).status, 200);
  const [first, second] = await Promise.all([1, 2].map(() => client.send("GET /watches/w/stream")));
  await assertRefused(second, [503, /"streams" \(1\)/]);
  await first.body!.cancel();
  assert.equal((await (await open(client)).next()).event, "snapshot");
});

Deno.test("of two connections one leaves: the other goes on, and each is freed once", async () => {
  await using client = await watching();
  await using server = serve(client.app);
  const connect = async () => new EventReader(await fetch(`${server.url}/watches/w/stream`));
  const [leaving, staying] = [await connect(), await connect()];
  await Promise.all([leaving.next(), staying.next()]);
  await leaving.cancel();
  await client.post("a>b@1");
  assert.equal((await staying.next()).data.arrivals[0].vertex, "b");
  while (await client.metric("open_streams") > 1) await sleep(5);
  assert.equal(await client.metric("open_streams"), 1);
  await client.monitor.close();
  assert.equal(await staying.frame(), undefined);
  assert.equal(await client.metric("open_streams"), 0);
});

Deno.test("a client that stops reading is later sent every change that it missed", async () => {
  await using client = await watching();
  const stream = await open(client);
  await stream.next();
  await flood(client, 50);
  for (let time = 0; time < 50; time++) {
    const { event, data } = await stream.next();
    assert.deepEqual([event, data.arrivals[0].arrival], ["change", time]);
  }
});

Deno.test("a client that is far behind has little queued, and gets one fresh snapshot", async () => {
  await using client = await watching();
  const stream = await open(client);
  await stream.next();
  await flood(client, 200);
  let [queued, update] = [0, await stream.next()];
  for (; update.event === "change"; update = await stream.next()) {
    queued += JSON.stringify(update.data).length;
  }
  assert.ok(queued < 80_000, `${queued} bytes were queued`);
  assert.deepEqual([update.event, update.data.reached], ["snapshot", 20_000]);
  await client.post("a>last@200");
  assert.equal((await stream.next()).data.arrivals[0].vertex, "last");
});

for (const ending of ["removed", "closed"]) {
  Deno.test(`a client that is behind reads to the end once it is ${ending}`, async () => {
    await using client = await watching();
    const response = await client.send("GET /watches/w/stream");
    await flood(client, 20);
    await (ending === "removed" ? client.monitor.unwatch("w") : client.monitor.close());
    assert.equal((await response.text()).includes("event: removed"), ending === "removed");
    assert.equal(await client.metric("open_streams"), 0);
  });
}
