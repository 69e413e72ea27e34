import { deepEqual, equal, match, ok, rejects, throws } from "../../deps/assert.ts";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { Monitor } from "../../../streams/monitor/monitor.ts";
import { sqliteStore } from "../../../streams/monitor/stores/sqlite_store.ts";
import { tempFolder } from "../../support/cli.ts";
import { at, Witness } from "../witness.ts";
import { digests, query } from "./files.ts";

const PAGE = 4096;
const EVENTS = Array.from({ length: 5000 }, (_, i) => at(i, `message-${i}`));

async function fill(path: string): Promise<void> {
  await using witness = await Witness.open(sqliteStore(path));
  await witness.store.append([EVENTS]);
}

function overwrite(path: string, position: number, bytes: Uint8Array): void {
  using file = Deno.openSync(path, { write: true });
  file.seekSync(position, Deno.SeekMode.Start);
  file.writeSync(bytes);
}

// Leaves the files as a crash would, with the last change in the write-ahead log only.
function crashAfter(path: string, sql: string): void {
  const db = new DatabaseSync(path);
  db.exec(`PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; ${sql}`);
  const files = [path, `${path}-wal`].map((name) => [name, Deno.readFileSync(name)] as const);
  db.close();
  for (const [name, bytes] of files) Deno.writeFileSync(name, bytes);
}

const garble = (path: string) => overwrite(path, 20 * PAGE, new Uint8Array(PAGE).fill(0xff));
const replacedBy = (make: (path: string) => void) => (path: string) => {
  Deno.removeSync(path);
  make(path);
};
const NEWER = /has format 4, and this version reads up to format 3; upgrade/;
const FOREIGN = /is not a Lightcone database/;
const DAMAGED = /is damaged \(.+\); restore a backup/;

const REFUSED: Record<string, [RegExp, (path: string) => void]> = {
  "a newer format": [NEWER, (path) => query(path, "PRAGMA user_version = 4")],
  "a newer format after a crash": [NEWER, (path) => crashAfter(path, "PRAGMA user_version = 4")],
  "a text file": [FOREIGN, (path) => Deno.writeTextFileSync(path, "from,to,time\na,b,1\n")],
  "another program's database": [FOREIGN, replacedBy((path) => query(path, "CREATE TABLE t (a)"))],
  "another program's database after a crash": [
    FOREIGN,
    replacedBy((path) => crashAfter(path, "CREATE TABLE events (a)")),
  ],
  "a truncated file": [DAMAGED, (path) => Deno.truncateSync(path, 10 * PAGE + 7)],
  "a file cut within its header": [DAMAGED, (path) => Deno.truncateSync(path, 80)],
  "a garbled page": [DAMAGED, garble],
  "a garbled page after a crash": [DAMAGED, (path) => {
    crashAfter(path, "UPDATE pruned SET revision = 1");
    garble(path);
  }],
  "a missing table": [DAMAGED, (path) => query(path, "DROP TABLE watches")],
  "a watch that is no JSON": [
    DAMAGED,
    (path) => query(path, "INSERT INTO watches VALUES ('w', '{')"),
  ],
};

for (const [name, [reason, spoil]] of Object.entries(REFUSED)) {
  Deno.test(`${name} is refused and left untouched`, async () => {
    using folder = tempFolder();
    const path = join(folder.path, "events.db");
    await fill(path);
    spoil(path);
    const before = digests(folder.path);
    await using monitor = new Monitor({ store: sqliteStore(path) });
    await rejects(monitor.ready, { name: "MonitorError", message: reason });
    deepEqual(digests(folder.path), before);
  });
}

Deno.test("a log left by a crash is read, and folded in", async () => {
  using folder = tempFolder();
  const path = join(folder.path, "events.db");
  await fill(path);
  crashAfter(
    path,
    "INSERT INTO events (serial, sender, recipient, time, arrival, id, copy) VALUES (5001, 'a', 'b', 7, 7, NULL, NULL)",
  );
  const witness = await Witness.open(sqliteStore(path));
  await witness.store.close();
  deepEqual([witness.heard, witness.revision], [[...EVENTS, at(7)], 5001]);
  deepEqual(Object.keys(digests(folder.path)), ["events.db"]);
});

Deno.test("a file that this process has open is refused under any name", async () => {
  using folder = tempFolder();
  const [path, link] = ["events.db", "link.db"].map((name) => join(folder.path, name));
  await using first = await Witness.open(sqliteStore(path));
  Deno.symlinkSync(path, link);
  for (const name of [path, link]) await rejects(Witness.open(sqliteStore(name)), /is in use/);
  await first.store.append([[at(1)]]);
  deepEqual(first.heard, [at(1)]);
});

Deno.test("a path that cannot be a database says why", async () => {
  using folder = tempFolder();
  await rejects(Witness.open(sqliteStore(folder.path)), FOREIGN);
  const astray = join(folder.path, "missing", "events.db");
  await rejects(Witness.open(sqliteStore(astray)), /its folder does not exist/);
  throws(() => sqliteStore(""), /give the path of a file/);
  deepEqual(digests(folder.path), {});
});

Deno.test("the file and its log are private, also if the file was made empty before", async () => {
  using folder = tempFolder({ "touched.db": "" });
  for (const name of ["new.db", "touched.db"]) {
    const path = join(folder.path, name);
    await using witness = await Witness.open(sqliteStore(path));
    await witness.store.append([[at(1)]]);
    for (const file of [path, `${path}-wal`]) equal(Deno.statSync(file).mode! & 0o777, 0o600);
  }
});

Deno.test("a prune gives the space back, and leaves no trace of what it dropped", async () => {
  using folder = tempFolder();
  const path = join(folder.path, "events.db");
  await fill(path);
  const full = Deno.statSync(path).size;
  await using witness = await Witness.open(sqliteStore(path));
  await witness.store.prune(4900, [EVENTS[17]]);
  const text = [path, `${path}-wal`].map((file) => Deno.readTextFileSync(file)).join();
  ok(text.length < full / 5, `${text.length} of ${full} bytes are left`);
  const found = new Set(text.match(/message-\d{1,4}/g));
  deepEqual(found, new Set([EVENTS[17], ...EVENTS.slice(4900)].map(({ key }) => key)));
});

Deno.test("a prune that fails half-way drops nothing", async () => {
  using folder = tempFolder();
  const path = join(folder.path, "events.db");
  await fill(path);
  function* failing() {
    yield EVENTS[0];
    throw new Error("no room");
  }
  const { store } = await Witness.open(sqliteStore(path));
  await rejects(store.prune(4900, failing()), { code: "unavailable" });
  match(store.trouble()!, /no room/);
  await store.append([[at(7)]]);
  equal(store.trouble(), undefined);
  await store.close();
  await using after = await Witness.open(sqliteStore(path));
  deepEqual([after.heard, after.cut], [[...EVENTS, at(7)], undefined]);
});

Deno.test("an id that came again after it had expired is still there after a restart", async () => {
  using folder = tempFolder();
  const path = join(folder.path, "events.db");
  const [old, again] = [at(1, "x"), at(20, "x")];
  const { store } = await Witness.open(sqliteStore(path));
  await store.append([[old]]);
  await store.prune(10, [old]);
  await store.append([[again, at(40, 0), at(40, 0)]]);
  await store.prune(30, [old, again]);
  await store.close();
  await using monitor = new Monitor({ store: sqliteStore(path) });
  await monitor.ready;
  equal(monitor.status().events, 3, "both uses of the id, and one of a file's row stored twice");
});
