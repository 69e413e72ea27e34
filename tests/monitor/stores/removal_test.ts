import { deepEqual, equal } from "../../deps/assert.ts";
import { join } from "node:path";
import { sqliteStore } from "../../../streams/monitor/stores/sqlite_store.ts";
import { tempFolder } from "../../support/cli.ts";
import { Witness } from "../witness.ts";
import { filesHolding, query } from "./files.ts";

const EVE = "eve@secret.example";
const person = (n: number) => n % 7 === 0 ? EVE : `person-${n % 101}@example.com`;
const EVENTS = Array.from({ length: 6000 }, (_, i) => ({
  ...{ from: person(i * i + 3 * (i >> 5)), to: person(31 * i + 5), time: i, arrival: i },
  key: `message-${i}-${"x".repeat(i % 90)}.`,
}));
const OTHERS = EVENTS.filter(({ from, to }) => from !== EVE && to !== EVE);
const WATCH = { sources: ["ann"], blocked: [], strict: false, undirected: false };

async function fill(path: string): Promise<void> {
  await using witness = await Witness.open(sqliteStore(path));
  await witness.store.append([EVENTS]);
}

async function reopened(path: string): Promise<Witness> {
  await using witness = await Witness.open(sqliteStore(path));
  return witness;
}

Deno.test("an erased name leaves the file and its log, wherever it was", async () => {
  using folder = tempFolder();
  const path = join(folder.path, "events.db");
  await using witness = await Witness.open(sqliteStore(path));
  const { store } = witness;
  await store.append([EVENTS]);
  const kept = EVENTS.slice(0, 1000).filter((_, i) => i % 3 === 0);
  await store.prune(1000, kept);
  for (const id of ["replaced", "along"]) await store.saveWatch(id, { ...WATCH, blocked: [EVE] });
  await store.saveWatch("replaced", WATCH);
  await store.saveRecords([{ kind: "alert", key: "long", value: Array(2000).fill(EVE) }]);
  equal((await filesHolding(folder.path, EVE)).length, 2);

  const watches = new Map([["along", WATCH]]);
  await store.remove({ vertices: [EVE], watches }, [{ kind: "alert", key: "long", value: [] }]);
  deepEqual(await filesHolding(folder.path, EVE), []);
  await store.close();
  const after = await reopened(path);
  deepEqual(after.heard, OTHERS.filter((event) => event.time >= 1000 || kept.includes(event)));
  deepEqual([after.watches, after.records], [witness.watches, witness.records]);
  deepEqual([after.revision, after.cut?.horizon], [EVENTS.length + 1, 1000]);
  deepEqual(query(path, "PRAGMA integrity_check"), [["ok"]]);
});

Deno.test("a deleted message's id leaves too, also from a row that was deleted before", async () => {
  using folder = tempFolder();
  const path = join(folder.path, "events.db");
  await fill(path);
  query(path, "DELETE FROM events WHERE time = 200");
  await using witness = await Witness.open(sqliteStore(path));
  for (const { key: id } of [EVENTS[200], EVENTS[100]]) {
    deepEqual(await filesHolding(folder.path, id), ["./events.db"]);
    await witness.store.remove({ id }, []);
    deepEqual(await filesHolding(folder.path, id), []);
  }
  await witness.store.close();
  deepEqual((await reopened(path)).heard, EVENTS.toSpliced(200, 1).toSpliced(100, 1));
});

Deno.test("a listener can have old events dropped before it is told of any", async () => {
  using folder = tempFolder();
  const path = join(folder.path, "events.db");
  await fill(path);
  const { store } = await Witness.open(sqliteStore(path));
  await store.saveWatch("old", WATCH);
  await store.saveWatch("recent", { ...WATCH, since: 5500 });
  await store.prune(10, [EVENTS[3]]);
  await store.close();

  await using witness = await Witness.open(sqliteStore(path), {
    horizonAtStart({ watches, horizon, lastArrivalBy }) {
      deepEqual([watches.size, horizon, lastArrivalBy(-1)], [2, 10, -Infinity]);
      return lastArrivalBy(5000.5);
    },
  });
  deepEqual([witness.heard, witness.cut], [EVENTS.slice(5000), { horizon: 5000, after: 0 }]);
  deepEqual([...witness.watches].map(([id, { horizon }]) => [id, horizon]).sort(), [["old", 5000], [
    "recent",
    undefined,
  ]]);
  equal(witness.revision, EVENTS.length);
  deepEqual(await filesHolding(folder.path, EVENTS[3].key), []);
});
