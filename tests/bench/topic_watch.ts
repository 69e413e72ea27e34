// A watch on a narrow topic beside a broad one, and what tags add to an event that is held.
import { Monitor } from "../../mod.ts";
import { addressOf, FIRST_SECOND } from "./broad_watches.ts";
import { generate, ONE_MILLION } from "./generator.ts";
import { median, report, settle, timeAsync } from "./measure.ts";

const [EVENTS, IN_TOPIC, PER_THREAD] = [ONE_MILLION.edges, 100, 4];

export async function run(): Promise<void> {
  const rows: number[][] = [];
  generate(ONE_MILLION, (...row) => rows.push(row));
  const plain = await filled(rows, false);
  const { monitor, bytes, texts } = await filled(rows, true);
  const [added, textBytes] = [(bytes - plain.bytes) / EVENTS, texts / EVENTS];
  report([{
    "bytes an event, no tags": plain.bytes / EVENTS,
    "added by tags": added,
    "of those, text": textBytes,
    "beside the text": added - textBytes,
  }]);

  const topics = { none: undefined, "whole tag": "subject:project heron", text: "heron" };
  const times = Object.values(topics).map((): number[] => []);
  for (let round = 0; round < 5; round++) {
    for (const [i, about] of Object.values(topics).entries()) {
      times[i].push(
        await timeAsync(async () => {
          await monitor.watch("w", { sources: addressOf(0), about });
          if ((await monitor.snapshot("w")).reached === 0) throw new Error("Nobody was reached");
        }),
      );
      await monitor.unwatch("w");
    }
  }
  const ms = times.map(median);
  report(
    Object.keys(topics).map((about, i) => ({ about, ms: ms[i], "times as fast": ms[0] / ms[i] })),
  );
  await Promise.all([monitor.close(), plain.monitor.close()]);
}

/** Each message has one recipient, which is the worst case, and threads are interleaved. */
async function filled(rows: readonly number[][], tags: boolean) {
  const before = await held();
  const monitor = new Monitor({ tags });
  let texts = 0;
  function message([from, to, time]: number[], i: number) {
    const thread = Math.floor(i / 1000 / PER_THREAD) * 1000 + i % 1000;
    const own = [`subject:minutes of meeting ${thread}`, `thread:${thread}@mail.example.com`];
    if (Math.floor(i / 1000) % PER_THREAD === 0) texts += own.join("").length;
    const isInTopic = i % (EVENTS / IN_TOPIC) === 0;
    return {
      ...{ from: addressOf(isInTopic && i % 3 === 0 ? 0 : from), to: addressOf(to) },
      ...{ time: FIRST_SECOND + time, id: `${i}@mail.example.com` },
      tags: isInTopic ? ["subject:project heron", own[1]] : own,
    };
  }
  for (let start = 0; start < rows.length; start += 10_000) {
    await monitor.ingest(
      rows.slice(start, start + 10_000).map((row, i) => message(row, start + i)),
    );
  }
  return { monitor, texts, bytes: await held() - before };
}

// Buffers are given back some time after a collection.
async function held(): Promise<number> {
  settle();
  await new Promise((resolve) => setTimeout(resolve, 200));
  settle();
  const { heapUsed, external } = Deno.memoryUsage();
  return heapUsed + external;
}
