import { join } from "node:path";
import { Monitor } from "../../../mod.ts";
import { readDatabase } from "../../../streams/monitor/stores/sqlite_input.ts";
import { sqliteStore } from "../../../streams/monitor/stores/sqlite_store.ts";
import { deepEqual, equal, ok, rejects } from "../../deps/assert.ts";
import { csv, routesOf } from "../../loads/support.ts";
import { tempFolder } from "../../support/cli.ts";
import { serve, until } from "../../support/serve.ts";
import { TestClock } from "../clock.ts";
import { filesHolding, query } from "./files.ts";

const EVE = "eve@secret.example";

function succeeds(program, ...args): boolean {
  const command = ["-c", '"$@"', "sh", program, ...args];
  return new Deno.Command("sh", { args: command }).outputSync().success;
}

/** A file system of its own, or nothing if none can be mounted. */
function smallDisk(megabytes: number) {
  const folder = tempFolder();
  if (!succeeds("mount", "-t", "tmpfs", "-o", `size=${megabytes}m`, "tmpfs", folder.path)) {
    return void folder[Symbol.dispose]();
  }
  const filler = join(folder.path, "filler");
  return {
    folder: folder.path,
    path: join(folder.path, "events.db"),
    fill(leaving = 0) {
      ok(!succeeds("dd", "if=/dev/zero", `of=${filler}`, "bs=4096"));
      Deno.truncateSync(filler, Deno.statSync(filler).size - leaving);
    },
    clear: () => Deno.removeSync(filler),
    [Symbol.dispose]() {
      succeeds("umount", "-l", folder.path);
      folder[Symbol.dispose]();
    },
  };
}

const canMount = (() => {
  using disk = smallDisk(1);
  return disk !== undefined;
})();

function diskTest(name: string, fn) {
  const reason = canMount ? "" : " (needs the right to mount a tmpfs)";
  Deno.test({ name: name + reason, ignore: !canMount, fn });
}

/** One in fifty is from Eve. */
function traffic(count: number, first = 0) {
  return Array.from({ length: count }, (_, i) => ({
    from: i % 50 === 0 ? EVE : `person-${i % 101}@example.com`,
    ...{ to: `person-${i % 97}@example.org`, time: first + i, id: `${first + i}`.padEnd(340, "x") },
  }));
}

async function opened(path: string, events = [], options = {}) {
  const monitor = new Monitor({ store: sqliteStore(path), ...options });
  await monitor.ready;
  for (let i = 0; i < events.length; i += 5000) await monitor.ingest(events.slice(i, i + 5000));
  return monitor;
}

async function eventsInBackup(bytes): Promise<number> {
  using folder = tempFolder();
  const path = join(folder.path, "copy.db");
  await Deno.writeFile(path, bytes);
  deepEqual(query(path, "PRAGMA integrity_check"), [["ok"]]);
  return [...readDatabase(path).batches].flat().length;
}

for (const signal of ["SIGTERM", "SIGKILL"]) {
  diskTest(`after ${signal} on a full disk, it starts, reads and backs up`, async () => {
    using disk = smallDisk(8);
    {
      await using server = await serve(["--db", disk.path, "--source", EVE]);
      await server.post(traffic(3000));
      disk.fill();
      equal(await server.status("POST /events", traffic(3000, 3000)), 503);
      equal(await eventsInBackup((await server.send("GET /backup")).body), 3000);
      await server.stop(signal);
    }
    ok(Deno.statSync(`${disk.path}-wal`).size > 1e6);
    equal([...readDatabase(disk.path).batches].flat().length, 3000);
    await using server = await serve(["--db", disk.path, "--source", EVE]);
    equal((await server.snapshot()).reached, 60);
    equal(await eventsInBackup((await server.send("GET /backup")).body), 3000);
    equal(await server.status("POST /events", traffic(1, 3000)), 503);
    disk.clear();
    await until(async () => await server.status("GET /health") === 200);
    equal((await server.post(traffic(3000, 3000))).accepted, 3000);
  });
}

for (const flags of ["", " --follow", " --strict"]) {
  diskTest(
    `serve FILE${flags} starts on a full disk, and catches up once there is room`,
    async () => {
      using disk = smallDisk(8);
      using folder = tempFolder({ "a.txt": "a b 1\n" });
      const start = (more) =>
        serve(`a.txt --db ${disk.path} --source a${more}`, { cwd: folder.path });
      await (await start("")).stop();
      Deno.writeTextFileSync(join(folder.path, "a.txt"), "b c 2\n", { append: true });
      disk.fill();
      await using server = await start(flags);
      equal((await server.snapshot()).reached, 1);
      equal(await eventsInBackup((await server.send("GET /backup")).body), 1);
      disk.clear();
      await until(async () => (await server.snapshot()).reached === 2);
      const isStrict = async () => (await server.json("GET /watches")).watches[0].strict;
      await until(async () => await isStrict() === flags.includes("strict"));
      await server.stop();
    },
  );
}

diskTest("new flags wait for room on a full disk, and the stored watch answers", async () => {
  using disk = smallDisk(8);
  await (await serve(["--db", disk.path, "--source", "a"])).stop();
  disk.fill();
  await using server = await serve(["--db", disk.path, "--source", "b"]);
  const source = async () => (await server.json("GET /watches")).watches[0].sources[0];
  equal(await source(), "a");
  disk.clear();
  await until(async () => await source() === "b");
});

for (
  const fixture of ["fixtures/format_1.db", "../../release/fixtures/stores/647a8d0/stopped.db"]
) {
  diskTest(`on a full disk ${fixture.split("/").at(-1)} opens, and migrates later`, async () => {
    using disk = smallDisk(8);
    Deno.copyFileSync(new URL(fixture, import.meta.url), disk.path);
    const { length } = [...readDatabase(disk.path).batches].flat();
    disk.fill();
    {
      await using monitor = await opened(disk.path);
      equal((await Array.fromAsync(monitor.events())).length, length);
      ok((await monitor.snapshot((await monitor.watches())[0].id)).revision > 0);
      equal(await eventsInBackup((await monitor.backup()).bytes), length);
      const event = { from: "new", to: "newer", time: Date.now() / 1000 };
      await rejects(monitor.ingest(event), /Cannot write to the database/);
      disk.clear();
      await monitor.ingest(event);
    }
    await using monitor = await opened(disk.path);
    equal(monitor.status().events, length + 1);
  });
}

diskTest("erasing 2% of 20 MB is refused on a full disk, and needs only 2 MB", async () => {
  using disk = smallDisk(32);
  await (await opened(disk.path, traffic(50_000))).close();
  ok(Deno.statSync(disk.path).size > 20e6);
  {
    await using monitor = await opened(disk.path);
    disk.fill();
    await rejects(monitor.erase(EVE), /Cannot write to the database/);
    equal(monitor.status().events, 50_000);
    disk.fill(2 << 20);
    equal((await monitor.erase(EVE)).deleted, 1000);
    deepEqual([await filesHolding(disk.folder, EVE), monitor.status().trouble], [[], null]);
    await monitor.ingest(traffic(50, 50_000));
    deepEqual(await filesHolding(disk.folder, EVE), []);
  }
  deepEqual(query(disk.path, "PRAGMA integrity_check"), [["ok"]]);
  deepEqual(query(disk.path, "SELECT count(*) FROM events"), [[49_049]]);
});

diskTest("an erasure that runs out of disk holds, and is finished later", async () => {
  using disk = smallDisk(8);
  await (await opened(disk.path, traffic(5000))).close();
  disk.fill(64 << 10);
  {
    await using monitor = await opened(disk.path);
    await rejects(monitor.erase(EVE), /Cannot write to the database/);
    await until(() => monitor.status().trouble === null);
    equal(await eventsInBackup((await monitor.backup()).bytes), 4900);
  }
  {
    await using monitor = await opened(disk.path);
    equal(monitor.status().events, 4900);
    deepEqual(await filesHolding(disk.folder, EVE), ["./events.db"]);
    disk.clear();
    await monitor.deleteMessage("another");
    deepEqual(await filesHolding(disk.folder, EVE), []);
  }
  deepEqual(query(disk.path, "SELECT count(*) FROM events"), [[4900]]);
});

diskTest("a load is not taken back on a full disk, and needs only 2 MB", async () => {
  using disk = smallDisk(32);
  const rows = traffic(30_000).map(({ from, to, time, id }) => `${from},${to},${time},${id}`);
  const { load } = await (async () => {
    await using monitor = await opened(disk.path);
    await routesOf(monitor).load("small.csv", csv("a>b@1"));
    return await routesOf(monitor).load("large.csv", `from,to,time,id\n${rows.join("\n")}`);
  })();
  await using monitor = await opened(disk.path);
  const routes = routesOf(monitor);
  disk.fill();
  equal((await routes.send(`DELETE /loads/${load}`)).status, 503);
  equal((await routes.send("POST /events?resumable&name=new.csv", csv("a>c@2"))).status, 503);
  deepEqual([(await routes.loads()).length, monitor.status().events], [2, 30_001]);
  disk.clear();
  disk.fill(2e6);
  deepEqual(await routes.takeBack(load), { deleted: 30_000 });
  ok(Deno.statSync(disk.path).size < 1e6);
});

diskTest("on a full disk, serve starts with a file that it has loaded before", async () => {
  using disk = smallDisk(8);
  using folder = tempFolder({ "a.csv": csv("a>b@1") });
  const start = () => serve(["a.csv", "--db", disk.path], { cwd: folder.path });
  await (await start()).stop();
  disk.fill();
  await using server = await start();
  equal((await server.json("GET /loads")).loads.length, 1);
});

for (const isAtStart of [false, true]) {
  diskTest(`a prune ${isAtStart ? "at the start " : ""}of 8 MB needs only 2 MB`, async () => {
    using disk = smallDisk(16);
    {
      await using monitor = await opened(disk.path, traffic(22_000));
      if (!isAtStart) await monitor.watch("w", { sources: EVE });
    }
    disk.fill(2 << 20);
    const retentionClock = new TestClock();
    // Each of the 420 old events from Eve leaves later than the last, so the watch keeps them all.
    const held = 1001 + (isAtStart ? 0 : 420);
    {
      await using monitor = await opened(disk.path, [], { retain: 1000, retentionClock });
      if (!isAtStart) await retentionClock.advance(1);
      deepEqual([monitor.status().events, monitor.status().trouble], [held, null]);
      ok(Deno.statSync(disk.path).size < 1e6);
    }
    deepEqual(query(disk.path, "SELECT count(*) FROM events"), [[held]]);
  });
}

diskTest("a prune that runs out of disk holds, and is finished when there is room", async () => {
  using disk = smallDisk(8);
  const retentionClock = new TestClock();
  await using monitor = await opened(disk.path, traffic(5000), { retain: 100, retentionClock });
  await monitor.watch("w", { sources: EVE, until: 100 });
  equal(await eventsInBackup((await monitor.backup()).bytes), 5000);
  disk.fill(64 << 10);
  await retentionClock.advance(1);
  ok(monitor.status().trouble);
  equal(await eventsInBackup((await monitor.backup()).bytes), 104);
  disk.clear();
  await retentionClock.advance(1);
  deepEqual([monitor.status().events, (await monitor.snapshot("w")).reached], [104, 3]);
  deepEqual(await filesHolding(disk.folder, "2500xxx"), []);
});
