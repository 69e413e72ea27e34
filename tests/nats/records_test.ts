import { deepEqual, equal } from "../deps/assert.ts";
import { Link } from "../../streams/monitor/nats/link.ts";
import { Roster } from "../../streams/monitor/nats/shards/roster.ts";
import { Shard } from "../../streams/monitor/nats/shards/shard.ts";
import { Bucket } from "../../streams/monitor/nats/store/bucket.ts";
import { recordEntry } from "../../streams/monitor/nats/store/bucket_entries.ts";
import { provision } from "../../streams/monitor/nats/store/provision.ts";
import { Broker, eventually, NEEDS_NATS, streamState } from "./support/broker.ts";

const DAY_MS = 24 * 3600 * 1000;

async function linkTo(broker: Broker, stack: AsyncDisposableStack): Promise<Link> {
  return stack.adopt(await Link.open({ servers: broker.url }), (link) => link.close());
}

Deno.test("one ready node of each shard leads, and the next takes over", NEEDS_NATS, async () => {
  await using stack = new AsyncDisposableStack();
  const broker = stack.use(await Broker.start());
  const nodes = [];
  for (const shard of ["1/2", "1/2", "1/2", "1/2", "2/2"]) {
    const node = { link: await linkTo(broker, stack), isReady: true };
    const roster = new Roster(node.link, Shard.parse(shard), () => node.isReady);
    nodes.push(Object.assign(node, { roster: stack.adopt(roster, () => roster.close()) }));
    await node.link.connection.flush();
  }
  const leaders = (...expected: number[]) =>
    eventually(() => deepEqual(nodes.flatMap(({ roster }, i) => roster.leads ? i : []), expected));
  await leaders(0, 4);
  nodes[0].isReady = false;
  await leaders(1, 4);
  nodes[0].isReady = true;
  nodes[1].roster.close();
  await leaders(2, 4);
  // This one falls silent without a goodbye.
  await nodes[2].link.close();
  nodes[2].isReady = false;
  await leaders(3, 4);
});

Deno.test(
  "old markers are swept, and a node that missed them still hears",
  NEEDS_NATS,
  async () => {
    await using stack = new AsyncDisposableStack();
    const broker = stack.use(await Broker.start());
    const heard = new Map();
    const [writer, absent] = await Promise.all([{}, {
      record: ({ key, value }) => heard.set(key, value),
    }].map(async (listener) => {
      const link = await linkTo(broker, stack);
      return { link, bucket: new Bucket(link, await provision(link, {}), listener) };
    }));
    const save = (key: string, value: unknown) =>
      writer.bucket.write([recordEntry({ kind: "alert", key, value })], "A record");
    const messages = async () =>
      (await streamState(writer.link.connection, "KV_lightcone-watches")).messages;
    await writer.bucket.catchUp();
    for (const key of ["stays", "goes"]) await save(key, 1);
    await absent.bucket.catchUp();
    // It stops reading until it next catches up.
    absent.link.drops.next();
    await absent.link.connection.flush();
    await save("goes", undefined);
    await writer.bucket.sweep();
    equal(await messages(), 2);

    const { now } = Date;
    stack.defer(() => void (Date.now = now));
    Date.now = () => now() + DAY_MS + 1000;
    await writer.bucket.sweep();
    deepEqual([await messages(), heard.get("goes")], [1, 1]);
    await absent.bucket.catchUp();
    deepEqual(heard, new Map([["stays", 1], ["goes", undefined]]));
  },
);
