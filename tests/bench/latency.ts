// How long requests wait while `serve` repairs: 1M events, ten broad watches, and five events a
// second that are days late. Requests go out on a timetable, whether or not the last was answered.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Monitor } from "../../mod.ts";
import { SLICE_MS } from "../../streams/monitor/resources/pacing.ts";
import { sqliteStore } from "../../streams/monitor/stores/sqlite_store.ts";
import { equal } from "../deps/assert.ts";
import { tempFolder } from "../support/cli.ts";
import { seededRandom } from "../support/random.ts";
import { serve } from "../support/serve.ts";
import { addressOf, addWatches, storeTraffic, WATCHES } from "./broad_watches.ts";
import { ONE_MILLION } from "./generator.ts";
import { report } from "./measure.ts";

const SECONDS = 25;
const DAY = 24 * 3600;

async function measure(request: string, perSecond: number, send: () => Promise<number>) {
  const answers: Promise<number>[] = [];
  const start = performance.now();
  for (let i = 0; i < SECONDS * perSecond; i++) {
    await sleep(Math.max(1, start + 1000 * i / perSecond - performance.now()));
    const sent = performance.now();
    answers.push(send().then((status) => (equal(status, 200), performance.now() - sent)));
  }
  const times = (await Promise.all(answers)).sort((a, b) => a - b);
  const percentile = (share: number) => times[Math.ceil(share * times.length) - 1];
  return {
    request,
    sent: times.length,
    "median ms": percentile(0.5),
    "99% ms": percentile(0.99),
    "99% in slices": percentile(0.99) / SLICE_MS,
    "slowest ms": percentile(1),
  };
}

export async function run(): Promise<void> {
  using folder = tempFolder();
  const monitor = new Monitor({ store: sqliteStore(join(folder.path, "lightcone.db")) });
  const newest = await storeTraffic(monitor, ONE_MILLION);
  await addWatches(monitor);
  await monitor.close();

  await using server = await serve([], { cwd: folder.path });
  for (const id of WATCHES) await server.status(`GET /watches/${id}?limit=0`);
  const random = seededRandom(14);
  const busySender = () => addressOf(Math.floor(100 * random()));
  const post = (time: number) =>
    server.status("POST /events", { from: busySender(), to: busySender(), time });
  let clock = newest;
  report(
    await Promise.all([
      measure("post, 2 to 30 days late", 5, () => post(newest - (2 + 28 * random()) * DAY)),
      measure("post, on time", 19, () => post(++clock)),
      measure("/health", 21, () => server.status("GET /health")),
    ]),
  );
}
