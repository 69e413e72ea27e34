// From starting `serve` on 3M events and ten broad watches to the first snapshot. The variable
// LIGHTCONE_BASELINE names a checkout of release 38af97b to compare with, which then writes the file.
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Snapshot } from "../../mod.ts";
import { deepEqual } from "../deps/assert.ts";
import { CHECKOUT, tempFolder } from "../support/cli.ts";
import { Server } from "../support/serve.ts";
import { addWatches, storeTraffic, WATCHES } from "./broad_watches.ts";
import { ONE_MILLION } from "./generator.ts";
import { report } from "./measure.ts";

const SIZE = { edges: 3e6, vertices: 300_000 };

async function write(checkout: string, path: string, size = SIZE): Promise<void> {
  const load = (file: string) => import(pathToFileURL(join(checkout, file)).href);
  const { Monitor } = await load("mod.ts");
  const { sqliteStore } = await load("streams/monitor/stores/sqlite_store.ts");
  await using monitor = new Monitor({ store: sqliteStore(path) });
  await storeTraffic(monitor, size);
  await addWatches(monitor);
}

async function restart(checkout: string, path: string) {
  const main = join(checkout, "streams/cli/main.ts");
  const start = performance.now();
  const seconds = () => (performance.now() - start) / 1000;
  const command = ["run", "--allow-all", "--no-lock", main, "serve", "--port", "0", "--db", path];
  await using server = await Server.start([Deno.execPath(), ...command]);
  const listening = seconds();
  const read = (id: string) => server.json<Snapshot>(`GET /watches/${id}`);
  const { reached, arrivals } = await read(WATCHES[0]);
  const first = seconds();
  await Promise.all(WATCHES.map(read));
  const times = { "listening s": listening, "first snapshot s": first, "all ten s": seconds() };
  return { times, answer: { reached, arrivals } };
}

export async function run(): Promise<void> {
  using folder = tempFolder();
  const baseline = Deno.env.get("LIGHTCONE_BASELINE");
  const [written, copy] = ["written.db", "copy.db"].map((name) => join(folder.path, name));
  await write(baseline ?? CHECKOUT, written);
  copyFileSync(written, copy);
  const ours = await restart(CHECKOUT, copy);
  if (baseline === undefined) return report([ours.times]);
  const release = await restart(baseline, written);
  deepEqual(ours.answer, release.answer);
  report([{ version: "this", ...ours.times }, { version: "38af97b", ...release.times }]);
  const ratio = ours.times["first snapshot s"] / release.times["first snapshot s"];
  console.log(`The first snapshot takes ${ratio.toFixed(2)} of the release's time`);
}

// Run as CHECKOUT FILE, it only has that checkout write a database of 1M events.
if (import.meta.main) await write(Deno.args[0], Deno.args[1], ONE_MILLION);
