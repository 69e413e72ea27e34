import { deepEqual, ok } from "../../deps/assert.ts";
import { join } from "node:path";
import { Monitor } from "../../../streams/monitor/monitor.ts";
import { sqliteStore } from "../../../streams/monitor/stores/sqlite_store.ts";
import { assertAnswers, readStored, STORES } from "../../release/stored_answers.ts";
import { tempFolder } from "../../support/cli.ts";
import { killedAt, query } from "./files.ts";

const SHAPE = "SELECT user_version, (SELECT group_concat(name) FROM sqlite_schema WHERE type = " +
  "'table'), (SELECT count(*) FROM pragma_table_info('pruned')) FROM pragma_user_version";
const FORMAT_1 = [[1, "events,watches,pruned", 2]];
const NEWEST = [[3, "events,watches,pruned,records", 3]];

for (const [name, ...files] of [["pruned", ".db"], ["killed", ".db", ".db-wal"]]) {
  Deno.test(`kill -9 at each step of migrating the ${name} database loses nothing`, async () => {
    const shapes = [];
    for (let step = 1, writes; writes === undefined; step++) {
      using folder = tempFolder();
      const path = (copy: string, end = ".db") => join(folder.path, copy + end);
      for (const end of files) {
        Deno.writeFileSync(path("a", end), Deno.readFileSync(new URL(name + end, STORES)));
      }
      writes = await killedAt(step, path("a"));
      // Looking at the files folds the log in, so the monitor gets them as the kill left them.
      for (const file of [...Deno.readDirSync(folder.path)]) {
        Deno.copyFileSync(join(folder.path, file.name), path("b", file.name.slice(1)));
      }
      shapes.push(query(path("b"), SHAPE));
      await using monitor = new Monitor({ store: sqliteStore(path("a")) });
      await assertAnswers(monitor, readStored(`${name}.json`));
      await monitor.close();
      deepEqual(query(path("a"), SHAPE), NEWEST);
    }
    ok(shapes.length > 6);
    deepEqual(shapes, [...Array(shapes.length - 1).fill(FORMAT_1), NEWEST]);
  });
}
