// What an outbreak rule costs the ingest of tagged events, and whether huge tags stay linear.
import process from "node:process";
import { type Message, Monitor, type WatchSpec } from "../../mod.ts";
import { addressOf, FIRST_SECOND } from "./broad_watches.ts";
import { generate, ONE_MILLION } from "./generator.ts";
import { median, report, settle } from "./measure.ts";

const [EVENTS, PER_REQUEST, ROUNDS] = [100_000, 1000, 3];
const OUTBREAKS: WatchSpec = { alerts: [{ forwarders: 4, within: "1h" }] };

type Traffic = (i: number) => Pick<Message, "from" | "to" | "tags"> & { readonly late?: number };

/** CPU seconds until all alerts are stored. In memory, where no disk and no HTTP hide the cost. */
async function ingest(traffic: Traffic, count: number, spec?: WatchSpec) {
  settle();
  await using monitor = new Monitor({ tags: true });
  if (spec) await monitor.watch("w", spec);
  let [cpu, alerts] = [0, 0];
  for (let first = 0; first < count; first += PER_REQUEST) {
    const request = Array.from({ length: PER_REQUEST }, (_, i) => {
      const { late = 0, ...message } = traffic(first + i);
      return { ...message, time: FIRST_SECOND + first + i - late, id: `m${first + i}` };
    });
    const before = process.cpuUsage();
    await monitor.ingest(request);
    // Each request is searched by itself, as when they come apart.
    alerts = (await monitor.listAlerts({ limit: 0 })).count;
    const { user, system } = process.cpuUsage(before);
    cpu += (user + system) / 1e6;
  }
  return { cpu, alerts };
}

async function costOfRule(): Promise<void> {
  const pairs: number[][] = [];
  generate({ ...ONE_MILLION, edges: EVENTS }, (from, to) => pairs.push([from, to]));
  // A request has 250 threads, and a thread lasts for one request or for several.
  const threads = (length: number, { lateShare = 0, among = 0 } = {}): Traffic => (i) => {
    const thread = Math.floor(i / 250 / length) * 250 + i % 250;
    const tags = [`subject:minutes of meeting ${thread}`, `thread:${thread}@mail.example.com`];
    const late = i % 101 < 101 * lateShare ? 2 * PER_REQUEST : 0;
    const [from, to] = among ? pairs[i].map((v) => 10 * thread + v % among) : pairs[i];
    return { from: addressOf(from), to: addressOf(to), tags, late };
  };
  const traffics = {
    "threads of 4": threads(4),
    "threads of 20 among four": threads(20, { among: 4 }),
    "threads of 20 among anyone": threads(20),
    "the same, 3% late": threads(20, { lateShare: 0.03 }),
  };
  const rows = [];
  for (const [name, traffic] of Object.entries(traffics)) {
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++) {
      rounds.push([await ingest(traffic, EVENTS), await ingest(traffic, EVENTS, OUTBREAKS)]);
    }
    rows.push({
      "traffic": name,
      "events/s with the rule": EVENTS / median(rounds.map(([, rule]) => rule.cpu)),
      "CPU beside none": median(rounds.map(([none, rule]) => rule.cpu / none.cpu)),
    });
  }
  report(rows);
}

const tags = ["link:example.com/offer"];
const fewSenders: Traffic = (i) => ({ from: `s${i % 10}`, to: `r${i}`, tags });
const SHAPES: Record<string, [Traffic, WatchSpec]> = {
  "one tag, one sender": [(i) => ({ from: "news", to: `r${i}`, tags }), OUTBREAKS],
  "one tag, ten senders": [fewSenders, OUTBREAKS],
  "each tag once": [(i) => ({ from: `s${i % 1000}`, to: "r", tags: [`case:${i}`] }), OUTBREAKS],
  "one tag, followed by about": [fewSenders, { about: tags, alerts: [{ count: 1000 }] }],
};

async function growth(): Promise<void> {
  const rows = [];
  for (const [shape, [traffic, spec]] of Object.entries(SHAPES)) {
    const [small, large] = [await ingest(traffic, 250_000, spec), await ingest(traffic, 1e6, spec)];
    rows.push({ shape, "µs an event of 250,000": 4 * small.cpu, "of a million": large.cpu });
  }
  report(rows);
}

export async function run(): Promise<void> {
  await costOfRule();
  await growth();
}
