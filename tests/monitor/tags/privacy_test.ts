import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Monitor } from "../../../mod.ts";
import { chainText } from "../../../streams/destinations/wording.ts";
import { readDatabase } from "../../../streams/monitor/stores/sqlite_input.ts";
import { sqliteStore } from "../../../streams/monitor/stores/sqlite_store.ts";
import { deepEqual, equal, match, ok } from "../../deps/assert.ts";
import { tempFolder } from "../../support/cli.ts";
import { TestClock } from "../clock.ts";
import { filesHolding } from "../stores/files.ts";

const MEMO = { from: "ann", to: "bob", time: 1, id: "m", subject: "Secret plan", text: "Unstored" };
const REMOVALS = {
  deletion: (monitor) => monitor.deleteMessage("m"),
  erasure: (monitor) => monitor.erase("bob"),
  retention: (_, clock) => clock.advance(1),
};

for (const [name, remove] of Object.entries(REMOVALS)) {
  Deno.test(`${name} takes a subject's bytes out of the file, stored alerts included`, async () => {
    using folder = tempFolder();
    const [store, retentionClock] = [sqliteStore(join(folder.path, "a.db")), new TestClock()];
    const options = { store, tags: true, retain: 1000, retainStrictly: true, retentionClock };
    await using monitor = new Monitor(options);
    await monitor.watch("w", { sources: "ann", alerts: [{ reaches: ["cat"] }] });
    // Old and new rows alternate, so that SQLite moves rows between pages as the old ones go.
    const filler = (_, i) =>
      i % 3 === 0
        ? { from: "x", to: "y", time: 5000, subject: "other ".repeat(i % 40) }
        : { ...MEMO, from: `v${i}` };
    await monitor.ingest([MEMO, { from: "bob", to: "cat", time: 5000, subject: "Fine" }]);
    await monitor.ingest(Array.from({ length: 6000 }, filler));
    deepEqual((await monitor.listAlerts()).alerts[0].path[0].tags, ["subject:secret plan"]);
    ok((await filesHolding(folder.path, "secret plan")).length > 0);
    deepEqual(await filesHolding(folder.path, "nstored"), []);

    await remove(monitor, retentionClock);
    // Alerts are swept on a timer.
    for (let i = 0; i < 50 && (await filesHolding(folder.path, "secret")).length > 0; i++) {
      await sleep(100);
    }
    deepEqual(await filesHolding(folder.path, "secret"), []);
    equal((await monitor.topics({ search: "secret" })).count, 0);
  });
}

for (const alertSubjects of [undefined, true]) {
  Deno.test(`with alertSubjects ${alertSubjects}, destinations get ${alertSubjects ? "" : "no "}subjects`, async () => {
    const { promise, resolve } = Promise.withResolvers();
    const send = ([alert]) => Promise.resolve(resolve(alert));
    const destinations = [{ name: "webhook", batch: { alerts: 1 }, send }];
    await using monitor = new Monitor({ tags: true, destinations, alertSubjects });
    await monitor.watch("w", { sources: "ann", about: "secret", alerts: [{ count: 1 }] });
    await monitor.ingest({ ...MEMO, tags: ["case:secret"] });
    const alert = await promise;
    deepEqual(alert.path[0].tags, alertSubjects && ["subject:secret plan"]);
    if (alertSubjects) match(chainText(alert), /"secret plan"$/);
    else ok(!/secret/.test(JSON.stringify(alert)));
  });
}

Deno.test("a database that is read as an input has its tags", async () => {
  using folder = tempFolder();
  const path = join(folder.path, "a.db");
  await using monitor = new Monitor({
    store: sqliteStore(path),
    tags: ["link"],
    phrases: ["pay now"],
  });
  await monitor.ingest({ ...MEMO, text: "Pay now at https://www.example.com/pay?id=1" });
  await monitor.close();
  const [[{ tags }]] = readDatabase(path).batches;
  deepEqual(tags, ["link:example.com/pay", "phrase:pay now"]);
});
