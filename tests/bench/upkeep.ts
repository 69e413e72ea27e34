// What erasing and backing up cost on a large database, and how long they keep other work waiting.
import { join } from "node:path";
import { sqliteStore } from "../../streams/monitor/stores/sqlite_store.ts";
import type { StoredEvent } from "../../streams/monitor/contract/store.ts";
import { EMPTY_RECEIPT } from "../../streams/monitor/writes/receipts.ts";
import { tempFolder } from "../support/cli.ts";
import { addressOf } from "./broad_watches.ts";
import { generate, ONE_MILLION } from "./generator.ts";
import { report, timeAsync } from "./measure.ts";

const BATCH = 10_000;
const idOf = (serial: number) => `SM${String(serial).padStart(32, "0")}`;

async function row(work: string, run: () => Promise<unknown>) {
  let [longest, last] = [0, 0];
  const look = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const ms = await timeAsync(async () => {
    last = performance.now();
    const timer = setInterval(look, 1);
    await run().finally(() => clearInterval(timer));
    look();
  });
  return { work, ms, "longest wait of other work, ms": longest };
}

export async function run(): Promise<void> {
  using folder = tempFolder();
  const path = join(folder.path, "events.db");
  const listener = { events: () => EMPTY_RECEIPT, watch() {}, horizon() {} };
  const writer = sqliteStore(path);
  await writer.open(listener);
  const events: StoredEvent[] = [];
  generate(ONE_MILLION, (from, to, time) => {
    events.push({
      from: addressOf(from),
      to: addressOf(to),
      time,
      arrival: time,
      key: idOf(events.length),
    });
  });
  while (events.length > 0) await writer.append([events.splice(0, BATCH)]);
  await writer.close();

  const store = sqliteStore(path);
  console.log(`One million events in ${Math.round(Deno.statSync(path).size / 1e6)} MB:\n`);
  report([
    await row("check the file and read it", () => store.open(listener)),
    await row("back up", async () => (await store.backup!()).bytes.pipeTo(new WritableStream())),
    await row("delete a message", () => store.remove({ id: idOf(500_000) }, [])),
    await row("erase a quiet person", () => store.remove({ vertices: [addressOf(50_000)] }, [])),
    await row("erase the busiest", () => store.remove({ vertices: [addressOf(0)] }, [])),
  ]);
  await store.close();
}
