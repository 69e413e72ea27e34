// One shard beside two for 200 busy watches, and the costs that docs/nats.md estimates from. It
// reads CPU time and memory from /proc, so it needs Linux, and `nats-server`.
import type { Edge } from "../../mod.ts";
import { Broker, NEEDS_NATS, send } from "../nats/support/broker.ts";
import { serveShards } from "../nats/support/nodes.ts";
import type { Server } from "../support/serve.ts";
import { generate, ONE_MILLION, type StreamSize } from "./generator.ts";
import { report } from "./measure.ts";

const WATCHES = 200;
const BUSY: StreamSize = { edges: 100_000, vertices: 2_000 };
const BATCH = 1000;
const TICKS_PER_SECOND = 100;

/** Prints both tables. */
export async function run(): Promise<void> {
  if (NEEDS_NATS.ignore || Deno.build.os !== "linux") {
    return console.log("Skipped: it needs Linux and nats-server");
  }
  const [one, two] = [await busyWatches("1/1"), await busyWatches("1/2", "2/2")];
  if (one.reached !== two.reached) throw new Error("One shard and two give different answers");
  console.log(`${WATCHES} busy watches, ${BUSY.edges} events in posts of ${BATCH}`);
  report([one.row, two.row]);
  const ratio = (a: number, b: number) => `${(a / b).toFixed(2)}x`;
  console.log(`Speed of two shards beside one: ${ratio(one.seconds, two.seconds)}`);
  console.log(`CPU time of the busier node beside one alone: ${ratio(two.mostCpu, one.mostCpu)}`);
  console.log(`\nFor each of ${ONE_MILLION.edges} events, without watches`);
  report(await costs());
}

async function busyWatches(...shards: string[]) {
  await using stack = new AsyncDisposableStack();
  const nodes = await serveShards(stack, stack.use(await Broker.start()), ...shards);
  const ids = Array.from({ length: WATCHES }, (_, i) => `watch-${i}`);
  // Low numbers are the busiest senders, so each watch soon reaches nearly everyone.
  for (const [i, id] of ids.entries()) {
    await nodes[0].json(`PUT /watches/${id}`, { sources: addressOf(i) });
  }
  const posts = postsOf(BUSY);
  const meters = nodes.map(({ process }) => meter(process.pid));
  const start = performance.now();
  for (const [i, post] of posts.entries()) await nodes[i % nodes.length].post(post);
  let reached = 0;
  for (const id of ids) {
    reached += (await nodes[0].json<{ reached: number }>(`GET /watches/${id}?limit=0`)).reached;
  }
  const seconds = (performance.now() - start) / 1000;
  const used = meters.map((read) => read());
  const occurrences = await Promise.all(nodes.map((node) => metric(node, "occurrences")));
  const row = {
    "shards": shards.length,
    "seconds": seconds,
    "CPU seconds": used.map(({ cpu }) => cpu.toFixed(1)).join(" + "),
    "MB grown": used.map(({ bytes }) => Math.round(bytes / 1e6)).join(" + "),
    "occurrences": occurrences.join(" + "),
  };
  return { row, seconds, reached, mostCpu: Math.max(...used.map(({ cpu }) => cpu)) };
}

async function costs() {
  await using stack = new AsyncDisposableStack();
  const broker = stack.use(await Broker.start());
  const [taker, reader] = await serveShards(stack, broker, "1/2", "2/2");
  const posts = postsOf(ONE_MILLION);
  const meters = [taker.process.pid, reader.process.pid, broker.pid].map(meter);
  for (const post of posts) await taker.post(post);
  await reader.json("GET /watches");
  const [taking, reading, carrying] = meters.map((read) => read());
  const client = stack.use(await broker.client());
  const { state } = await send(client, "$JS.API.STREAM.INFO.lightcone");
  const [restarted] = await serveShards(stack, broker, "2/2");
  const row = (process: string, { cpu, bytes }: { cpu: number; bytes: number }) => ({
    process,
    "CPU µs": 1e6 * cpu / ONE_MILLION.edges,
    "bytes": bytes / ONE_MILLION.edges,
  });
  return [
    row("the node that takes the posts (memory)", taking),
    row("another node (memory)", reading),
    row("a node that starts and reads them all (memory)", usageOf(restarted.process.pid)),
    row("NATS, with two nodes (disk)", { ...carrying, bytes: state.bytes }),
  ];
}

// Like real traffic, it has addresses for names and an id on every message.
function postsOf(size: StreamSize): Edge[][] {
  const posts: Edge[][] = [];
  let count = 0;
  generate(size, (from, to, time) => {
    if (count % BATCH === 0) posts.push([]);
    const id = `SM${(count++).toString(16).padStart(32, "0")}`;
    posts.at(-1)!.push({ from: addressOf(from), to: addressOf(to), time: 1.7e9 + time, id });
  });
  return posts;
}

function addressOf(vertex: number): string {
  return `user${vertex}@example.com`;
}

function usageOf(pid: number): { cpu: number; bytes: number } {
  const [user, system] = Deno.readTextFileSync(`/proc/${pid}/stat`).split(" ").slice(13, 15);
  const [, kilobytes] = /VmRSS:\s+(\d+)/.exec(Deno.readTextFileSync(`/proc/${pid}/status`))!;
  return { cpu: (+user + +system) / TICKS_PER_SECOND, bytes: 1024 * +kilobytes };
}

function meter(pid: number) {
  const before = usageOf(pid);
  return () => {
    const { cpu, bytes } = usageOf(pid);
    return { cpu: cpu - before.cpu, bytes: bytes - before.bytes };
  };
}

async function metric(node: Server, name: string): Promise<number> {
  const text = await (await node.send("GET /metrics")).text();
  return Number(new RegExp(`^lightcone_${name} (.*)$`, "m").exec(text)![1]);
}

if (import.meta.main) await run();
