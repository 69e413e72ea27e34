import { equal } from "../deps/assert.ts";
import process from "node:process";
import { foremostArrivals, foremostPaths, Monitor, TemporalGraph } from "../../mod.ts";
import { take } from "../../streams/deps/rxjs.ts";
import { collect } from "../support/collect.ts";
import { ONE_MILLION } from "./generator.ts";
import { median, report, settle, time, timeAsync } from "./measure.ts";
import { generatedEdges } from "./workloads.ts";

const address = (n: number) => `user${n}@example.com`;

/** Fresh snapshots beside replays; many watches beside one. */
export async function run(): Promise<void> {
  const log = generatedEdges(ONE_MILLION, address);
  await freshSnapshots(log);
  await manyWatches(log);
}

async function freshSnapshots(log): Promise<void> {
  const source = address(0);
  await using monitor = new Monitor();
  await monitor.watch("w", { sources: source });
  await monitor.feed(log.slice(0, -2000));
  const fresh = await timeAsync(async () => {
    for (const edge of log.slice(-2000)) {
      await monitor.ingest(edge);
      await monitor.snapshot("w");
    }
  }) / 2000;
  const graph = TemporalGraph.from(log);
  equal((await monitor.snapshot("w")).reached, foremostPaths(graph, source).size);

  const lateBy = async (events: number) => {
    const edge = { from: source, to: address(77), time: log.at(-events).time };
    return await timeAsync(() => monitor.ingest(edge).then(() => monitor.snapshot("w")));
  };
  const others = {
    "replay: a new watch on the held events": await timeAsync(() =>
      monitor.watch("again", { sources: source }).then(() => monitor.snapshot("again"))
    ),
    "replay: TemporalGraph.from and foremostPaths": time(() =>
      foremostPaths(TemporalGraph.from(log), source)
    ),
    "foremostPaths alone, on a graph built before": time(() => foremostPaths(graph, source)),
  };
  await monitor.unwatch("again");
  for (const events of [1e3, 1e4, 1e5]) {
    others[`a late event with ${events} after it`] = await lateBy(events);
  }
  const all = { "an event and a fresh snapshot": fresh, ...others };
  report(
    Object.entries(all).map(([work, ms]) => ({ "1M events held": work, ms, multiple: ms / fresh })),
  );
}

async function manyWatches(log): Promise<void> {
  const watches = narrowWatches(log);
  const rows = [];
  for (const count of [1, 1000]) {
    const runs = [];
    for (let round = 0; round < 3; round++) {
      runs.push(await ingestWith(watches.slice(0, count), log));
    }
    const [ms, bytes] = ["ms", "bytes"].map((measure) => median(runs.map((one) => one[measure])));
    const reach = watches.slice(0, count).reduce((sum, { reached }) => sum + reached, 0) / count;
    rows.push({
      watches: count,
      "mean reach": reach,
      "ingest ms": ms,
      multiple: ms / (rows[0]?.["ingest ms"] ?? ms),
      "KB in all": bytes / 1024,
    });
  }
  report(rows);
}

// Watches that begin all along the stream, and each end just before they would reach 100.
function narrowWatches(log) {
  const watches = [];
  for (let e = 50; watches.length < 1000; e += 700) {
    const { from: sources, time: since } = log[e];
    const arrivals = collect(
      log.slice(e - 50, e + 300_000),
      (edges) => edges.pipe(foremostArrivals(sources, { since }), take(100)),
    );
    if (arrivals.length < 100) continue;
    const until = arrivals[99].arrival - 1;
    const reached = arrivals.filter(({ arrival }) => arrival <= until).length;
    watches.push({ spec: { sources, since, until }, reached });
  }
  return watches;
}

async function ingestWith(watches, log) {
  const held =
    () => (settle(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
  await using monitor = new Monitor();
  for (const [i, { spec }] of watches.entries()) await monitor.watch(`w${i}`, spec);
  const ms = await timeAsync(async () => {
    for (let sent = 0; sent < log.length; sent += 1000) {
      await monitor.ingest(log.slice(sent, sent + 1000));
    }
    for (const [i, { reached }] of watches.entries()) {
      equal((await monitor.snapshot(`w${i}`, { limit: 0 })).reached, reached);
    }
  });
  const withWatches = held();
  for (const i of watches.keys()) await monitor.unwatch(`w${i}`);
  return { ms, bytes: withWatches - held() };
}
