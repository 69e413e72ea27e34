import { deepEqual, equal, rejects } from "../../deps/assert.ts";
import { join } from "node:path";
import { Monitor } from "../../../streams/monitor/monitor.ts";
import { sqliteStore } from "../../../streams/monitor/stores/sqlite_store.ts";
import { tempFolder } from "../../support/cli.ts";

// Every later version must pass this. Never write the fixture again: add one for a new format.
const FORMAT_1 = new URL("fixtures/format_1.db", import.meta.url);

const [ANN, BOB, ZOE] = ["ann", "bob", "zoë"].map((name) => `${name}@example.com`);
const [ONE, TWO] = ["+12025550101", "+12025550102"];

Deno.test("a database of format 1 opens with its events, watches, keys and horizon", async () => {
  using folder = tempFolder();
  const path = join(folder.path, "copy.db");
  Deno.writeFileSync(path, Deno.readFileSync(FORMAT_1));
  await using monitor = new Monitor({ store: sqliteStore(path) });

  deepEqual((await monitor.watches()).map(({ version: _, ...watch }) => watch), [
    { id: "ann", sources: [ANN], blocked: [], strict: false, undirected: false },
    {
      ...{ id: "zoë", sources: [ZOE], blocked: [TWO], strict: true, undirected: true },
      ...{ since: 50, until: 300, horizon: 100 },
    },
  ]);
  const { paths, revision } = await monitor.vertex("ann", ZOE);
  const kept = { from: ANN, to: BOB, time: 10, id: "m1" };
  const withId = { from: BOB, to: ONE, time: 150, arrival: 152.5, id: "m3" };
  const fromFile = { from: ONE, to: TWO, time: 160 };
  deepEqual(paths.foremost, [kept, withId, fromFile, { from: TWO, to: ZOE, time: 200 }]);
  deepEqual([revision, monitor.status().events], [6, 5]);

  equal((await monitor.ingest(withId)).duplicates, 1);
  const receipt = await monitor.feed([fromFile, fromFile, fromFile], { resumable: true });
  deepEqual(receipt, { accepted: 1, duplicates: 2, late: 1 });
  await rejects(monitor.ingest({ ...fromFile, time: 99 }), { code: "too-old" });
});
