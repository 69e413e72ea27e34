import { deepEqual, ok, rejects } from "../deps/assert.ts";
import { join } from "node:path";
import { Monitor } from "../../mod.ts";
import { natsMonitor } from "../../streams/monitor/nats/mod.ts";
import { sqliteStore } from "../../streams/monitor/stores/sqlite_store.ts";
import { Broker, eventually, NEEDS_NATS } from "../nats/support/broker.ts";
import { cli, outputOf, tempFolder } from "../support/cli.ts";
import { serve, until } from "../support/serve.ts";
import { assertAsReleased } from "./answers.ts";
import { receiver } from "./receiver.ts";
import { restoreReleasedStreams } from "./released_stream.ts";
import { answersOf, readStored, STORES } from "./stored_answers.ts";

// The stores that 647a8d0 left behind. The README beside them says what they hold.

const { file, beforeOutage, duringOutage } = readStored("647a8d0/traffic.json");
const DESTINATIONS = ["webhook", "alertmanager"];

// A followed file is remembered by its absolute path. This one is the same in every folder, but
// only Linux has it, and Deno asks for all permissions to read it.
const FOLLOWED = "/proc/self/cwd/feed.csv";
const withAllPermissions = (
  [deno, run, ...rest],
) => [deno, run, "--allow-all", ...rest.filter((word) => !word.startsWith("--allow-"))];

/** Copies a database, and its write-ahead log if one is named. */
function database(...names) {
  const folder = tempFolder();
  for (const name of names) {
    Deno.copyFileSync(new URL(`647a8d0/${name}`, STORES), join(folder.path, name));
  }
  const path = join(folder.path, names[0]);
  const open = (options?) => new Monitor({ store: sqliteStore(path), ...options });
  return { ...folder, path, flags: ["--db", path], open };
}

async function streams(name) {
  const broker = await Broker.start();
  await restoreReleasedStreams(broker, `647a8d0/${name}_streams.json`);
  return {
    flags: ["--nats", broker.url],
    open: (options?) => natsMonitor({ servers: broker.url, ...options }),
    [Symbol.asyncDispose]: () => broker[Symbol.asyncDispose](),
  };
}

const RESTORERS = {
  stopped: () => database("stopped.db"),
  killed: () => database("killed.db", "killed.db-wal"),
  nats: () => streams("nats"),
};

for (const [name, restore] of Object.entries(RESTORERS)) {
  const ignore = name === "nats" && NEEDS_NATS.ignore;
  const written = readStored(`647a8d0/${name}.json`);

  Deno.test(`the ${name} store opens whole, with its keys and tombstones`, { ignore }, async () => {
    await using store = await restore();
    for (let start = 0; start < 2; start++) {
      await using monitor = await store.open();
      const { alerts } = await monitor.listAlerts();
      const events = await Array.fromAsync(monitor.events());
      deepEqual(events.map(keyOf), written.events.map(keyOf));
      assertAsReleased(`stores/647a8d0/${name}_answers`, {
        ...await answersOf(monitor),
        events,
        alerts,
      });
      const again = await monitor.ingest([...beforeOutage, ...duringOutage]);
      deepEqual([again.accepted, again.duplicates, again.erased], [0, 5, 3]);
      const toErased = await monitor.ingest({ from: "x", to: "Mallory@example.com", time: 900 });
      deepEqual([toErased.accepted, toErased.erased], [0, 1]);
    }
  });

  Deno.test(`the ${name} store sends only what waits, and its followed file resumes`, {
    ignore: ignore || Deno.build.os !== "linux",
  }, async () => {
    await using store = await restore();
    await using destinations = receiver();
    // While the server was down, the file gained a row and gave way to one without a header.
    using folder = tempFolder({
      "feed.csv.1": `${file}850,x,hal@example.com,ann@example.com\n`,
      "feed.csv": "860,x,ivy@example.com,hal@example.com\n",
    });
    await using server = await serve([FOLLOWED, "--follow", ...store.flags], {
      cwd: folder.path,
      env: destinations.env(...DESTINATIONS),
      wrap: withAllPermissions,
    });
    const isSent = ({ delivery }) => DESTINATIONS.every((to) => delivery[to] === "sent");
    await until(async () => (await server.json("GET /alerts")).alerts.every(isSent));
    const lines = (await (await server.send("GET /events")).text()).trim().split("\n");
    deepEqual(lines.map((line) => keyOf(JSON.parse(line))), [
      ...written.events.map(keyOf),
      "ann@example.com>hal@example.com@850",
      "hal@example.com>ivy@example.com@860",
    ]);
    await server.stop();

    for (const to of DESTINATIONS) {
      const waiting = written.alerts.filter(({ delivery }) => delivery[to] !== "sent");
      ok(waiting.length > 0 && waiting.length < written.alerts.length);
      deepEqual(destinations.idsAt(to), waiting.map(({ id }) => id).sort());
    }
  });
}

for (const name of ["retained", "strict", "nats_strict"]) {
  const isNats = name.startsWith("nats");
  const written = readStored(`647a8d0/${name}.json`);

  Deno.test(`the pruned store ${name} opens whole, and repeats no alert`, {
    ignore: isNats && NEEDS_NATS.ignore,
  }, async () => {
    await using store = isNats ? await streams(name) : database(`${name}.db`);
    const sent = [];
    const send = (alerts) => Promise.resolve(void sent.push(...alerts));
    await using monitor = await store.open({
      retain: 500,
      retainStrictly: name.endsWith("strict"),
      destinations: [{ name: "own", batch: { alerts: 100 }, send }],
    });
    // A node lets go of the events before the horizon a moment after it has started.
    await eventually(async () => {
      deepEqual((await Array.fromAsync(monitor.events())).map(keyOf), written.events.map(keyOf));
    });
    const { alerts } = await monitor.listAlerts();
    deepEqual(alerts.map(({ id }) => id).sort(), written.alerts.map(({ id }) => id).sort());
    assertAsReleased(`stores/647a8d0/${name}_answers`, await answersOf(monitor));
    await rejects(monitor.ingest({ from: "a", to: "b", time: 100 }), { code: "too-old" });

    // A repeat would go out no later than the alert of a new event.
    await monitor.ingest({ from: "ann@example.com", to: "new@example.org", time: 901 });
    await until(() => sent.length > 0);
    await monitor.close();
    deepEqual(sent.map(({ rule, vertex }) => [rule, vertex]), [["outside", "new@example.org"]]);
  });
}

Deno.test("a command reads the databases of 647a8d0, and changes nothing", async () => {
  for (const name of ["stopped", "killed"]) {
    using store = RESTORERS[name]();
    const before = Deno.readFileSync(store.path);
    const rows = JSON.parse(await outputOf(cli(["edges", store.path, "--format", "json"])));
    deepEqual(rows.map(keyOf), readStored(`647a8d0/${name}.json`).events.map(keyOf));
    deepEqual(Deno.readFileSync(store.path), before);
  }
});

function keyOf({ from, to, time }) {
  return `${from}>${to}@${time}`;
}
