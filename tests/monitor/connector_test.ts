import { createHash } from "node:crypto";
import { deepEqual, equal, rejects } from "../deps/assert.ts";
import { MonitorError } from "../../streams/monitor/contract/monitor_error.ts";
import { Monitor } from "../../streams/monitor/monitor.ts";
import { sqliteStore } from "../../streams/monitor/stores/sqlite_store.ts";
import { tempFolder } from "../support/cli.ts";

const message = (time) => ({ from: "ann", to: `r${time}`, time });
const at = (position) => new Map([["ann's inbox", position]]);
const RESUMABLE = { resumable: true };

/** Yields the messages after its checkpoint, one a batch, and keeps where each opening began. */
function inbox(messages) {
  const starts: number[] = [];
  async function* open(_signal, checkpoints) {
    const start = checkpoints.get("ann's inbox") ?? 0;
    starts.push(start);
    for (let i = start; i < messages.length; i++) {
      yield { messages: [messages[i]], checkpoints: at(i + 1) };
    }
  }
  return { keys: ["ann's inbox"], open, starts };
}

/** A store that calls `before` with the name and the argument of each write. */
function watchedStore(before, path = ":memory:") {
  const store = sqliteStore(path);
  for (const name of ["append", "saveRecords"]) {
    const write = store[name].bind(store);
    store[name] = async (argument) => {
      await before(name, argument);
      return write(argument);
    };
  }
  return store;
}

Deno.test("a connector resumes from its checkpoint after a restart", async () => {
  using folder = tempFolder();
  const messages = [message(1), message(2)];
  const connector = inbox(messages);
  for (const accepted of [2, 1]) {
    await using monitor = new Monitor({ store: sqliteStore(`${folder.path}/lightcone.db`) });
    const receipt = await monitor.load(connector, RESUMABLE);
    deepEqual([receipt.accepted, receipt.duplicates], [accepted, 0]);
    messages.push(message(messages.length + 1));
  }
  deepEqual(connector.starts, [0, 2]);
});

Deno.test("a checkpoint is never ahead of its events, and its key is stored as a hash", async () => {
  const saved: { kind; key; value; events }[] = [];
  const store = watchedStore(async (name, records) => {
    if (name === "saveRecords") saved.push({ ...records[0], events: monitor.status().events });
    await new Promise((go) => setTimeout(go, 1));
  });
  await using monitor = new Monitor({ store });
  await monitor.load(inbox(Array.from({ length: 12_000 }, (_, i) => message(i))), RESUMABLE);
  deepEqual(saved.filter(({ value, events }) => value !== events), []);
  const key = createHash("sha256").update("ann's inbox").digest("hex");
  deepEqual(saved.at(-1), { kind: "follow", key, value: 12_000, events: 12_000 });
});

Deno.test("a checkpoint passes neither a refused message nor a failed write", async () => {
  let isBroken = false;
  const store = watchedStore((name) => {
    if (isBroken && name === "append") throw new Error("broken");
  });
  await using monitor = new Monitor({ store });
  const messages = [message(1), { from: "ann" }];
  const connector = inbox(messages);
  await rejects(monitor.load(connector, RESUMABLE), /event 2: "to"/);
  [messages[1], isBroken] = [message(2), true];
  await rejects(monitor.load(connector, RESUMABLE), /broken/);
  isBroken = false;
  equal((await monitor.load(connector, RESUMABLE)).accepted, 1);
  deepEqual(connector.starts, [0, 1, 1]);
});

Deno.test("a checkpoint that the store refuses holds up no event, and is saved later", async () => {
  const tried: number[] = [];
  const store = watchedStore((name, records) => {
    if (name !== "saveRecords" || tried.push(records[0].value) > 1) return;
    throw new MonitorError("unavailable", "down");
  });
  await using monitor = new Monitor({ store });
  const written = Promise.withResolvers<void>();
  async function* open() {
    yield { messages: [message(1)], checkpoints: at(1) };
    await written.promise;
    yield { messages: [message(2)] };
  }
  const receipt = await monitor.load({ keys: [], open }, { onStored: () => written.resolve() });
  deepEqual([receipt.accepted, tried], [2, [1, 1]]);
});

Deno.test("catching up is told once the backlog is stored, and closing aborts the connector", async () => {
  const monitor = new Monitor();
  const [caughtUp, aborted] = [Promise.withResolvers(), Promise.withResolvers()];
  async function* open(signal) {
    signal.addEventListener("abort", aborted.resolve);
    for (let i = 0; i < 6000; i++) yield { messages: [message(i)] };
    yield { messages: [], isCaughtUp: true };
    await aborted.promise;
  }
  const running = monitor.load({ keys: [], open }, {
    onStored: (_, isCaughtUp) => isCaughtUp && caughtUp.resolve(monitor.status().events),
  });
  equal(await caughtUp.promise, 6000);
  await monitor.close();
  await aborted.promise;
  equal((await running).accepted, 6000);
});
