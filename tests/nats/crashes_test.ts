import type { Message } from "../../mod.ts";
import { deepEqual, ok } from "../deps/assert.ts";
import { seededRandom, shuffled } from "../support/random.ts";
import { serve, type Server } from "../support/serve.ts";
import { Broker, eventually, NEEDS_NATS, streamState } from "./support/broker.ts";
import { batchAnswer, byVertex, watchOn } from "./support/nodes.ts";

const ROUNDS = Number(Deno.env.get("LIGHTCONE_CRASH_ROUNDS") ?? 3);
const SEED = Number(Deno.env.get("LIGHTCONE_CRASH_SEED") ?? 1);
const PERIOD = 400;
const SHARDS = ["1/2", "2/2"];

/** Seeded traffic, one event a second, that knows which of its events must be held. */
class Traffic {
  now = 0;
  readonly #random = seededRandom(SEED);
  readonly #erased = new Set<string>();
  readonly #acknowledged: Message[] = [];

  /** The acknowledged events from a time on, but for those that were erased. */
  since(start: number): Message[] {
    return this.#acknowledged.filter((event) => event.time >= start && !this.isErased(event));
  }

  /** Posts to any node, and again after a failure. Some posts are late, and expire out of turn. */
  async post(nodes: Server[], posts: number): Promise<void> {
    for (let i = 0; i < posts; i++) {
      const delay = this.#below(5) === 0 ? this.#below(PERIOD / 2) : 0;
      const events = Array.from({ length: 1 + this.#below(9) }, () => ({
        from: this.#below(10) === 0 ? "source" : this.#person(),
        to: this.#person(),
        time: Math.max(0, ++this.now - delay),
        id: `m${this.now}`,
      })).filter(({ from, to }) => from !== to);
      let turn = this.#below(nodes.length);
      await eventually(() => nodes[turn++ % nodes.length].post(events));
      this.#acknowledged.push(...events);
    }
  }

  async erase(node: Server): Promise<void> {
    const person = this.#person();
    await eventually(() => node.json(`DELETE /vertices/${person}`));
    this.#erased.add(person);
  }

  isErased({ from, to }): boolean {
    return this.#erased.has(from) || this.#erased.has(to);
  }

  // People come and go, so that the erasures never use them up.
  #person(): string {
    return `p${Math.floor(this.now / 50) + this.#below(40)}`;
  }

  #below(limit: number): number {
    return Math.floor(this.#random() * limit);
  }
}

async function eventsOn(node: Server) {
  const response = await node.send("GET /events");
  const text = await response.text();
  ok(response.ok, text);
  return text.split("\n").filter(Boolean).map((line) => JSON.parse(line));
}

/** A refusal is waited out, but the first answer must be right. */
async function assertWhole(node: Server, traffic: Traffic, label: string): Promise<void> {
  const held = await eventually(() => eventsOn(node));
  const since = traffic.now - PERIOD;
  const ids = (events) => events.filter(({ time }) => time >= since).map(({ id }) => id).sort();
  deepEqual(ids(held), ids(traffic.since(since)), label);
  deepEqual(held.filter((event) => traffic.isErased(event)), [], label);
  for (const shard of SHARDS) {
    const { arrivals, horizon } = await eventually(() => node.snapshot(watchOn(shard)));
    ok(horizon <= since, label);
    deepEqual(byVertex(arrivals), batchAnswer(traffic.since(horizon), "source"), label);
  }
  await eventually(() => node.json("GET /health"));
}

Deno.test("a cluster that prunes, erases and crashes loses no event", NEEDS_NATS, async () => {
  await using stack = new AsyncDisposableStack();
  const brokers = (await Broker.cluster()).map((broker) => stack.use(broker));
  const flags = `--nats ${brokers.map(({ url }) => url)} --replicas 3 --retain ${PERIOD}s ` +
    "--retain-strictly";
  const start = (shard: string) =>
    eventually(async () => stack.use(await serve(`${flags} --shard ${shard}`)));
  const nodes = await Promise.all(SHARDS.map(start));
  for (const shard of SHARDS) {
    await eventually(() => nodes[0].json(`PUT /watches/${watchOn(shard)}`, { sources: "source" }));
  }
  const traffic = new Traffic();
  await traffic.post(nodes, 70);

  for (let round = 0; round < ROUNDS; round++) {
    const began = traffic.now;
    await traffic.post(nodes, 30);
    await eventually(async () => {
      await using operator = await brokers[0].client();
      const { first_seq } = await streamState(operator);
      ok(first_seq > 1, "Nothing was pruned");
      ok((await nodes[0].json("GET /origins/source")).horizon > began - PERIOD);
    });

    // Every server has its turn in three rounds, and crashes while posts and an erasure are made.
    const broker = shuffled(brokers, SEED + Math.floor(round / 3))[round % 3];
    const crash = () => broker.kill().then(() => broker.start());
    await Promise.all([traffic.post(nodes, 10), traffic.erase(nodes[round % 2]), crash()]);

    const victim = (round + SEED) % 2;
    const restart = async () => {
      await nodes[victim].stop("SIGKILL");
      nodes[victim] = await start(SHARDS[victim]);
    };
    await Promise.all([traffic.post(nodes, 10), restart()]);
    for (const [i, node] of nodes.entries()) {
      await assertWhole(node, traffic, `seed ${SEED}, round ${round}, node ${i}`);
    }
    if (ROUNDS > 3) console.log(`Round ${round + 1} held, after ${traffic.now} events`);
  }
});
