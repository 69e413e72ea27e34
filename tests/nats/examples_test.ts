import { deepEqual, equal, match } from "../deps/assert.ts";
import { join } from "node:path";
import { natsEdges, natsMonitor } from "../../streams/monitor/nats/mod.ts";
import { CHECKOUT, outputOf, Running } from "../support/cli.ts";
import { Broker, eventually, NEEDS_NATS, send } from "./support/broker.ts";

function example(name: string, url: string): string[] {
  const script = join(CHECKOUT, "examples", name);
  return [Deno.execPath(), "run", "--quiet", "--allow-net", "--allow-env", script, url];
}

Deno.test("one example publishes edges, and the other follows them", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  await using monitor = await natsMonitor({ servers: broker.url });
  await monitor.watch("w", { sources: "ann@example.com" });
  await using following = new Running(example("nats_operators.ts", broker.url));
  const published = await outputOf(example("nats_publish.ts", broker.url));
  equal(published, "m1 is stored as message 1\nm2 is stored as message 2\n");
  equal((await monitor.snapshot("w")).reached, 2);
  deepEqual([await following.stdout.next(), await following.stdout.next()], [
    "bob@example.com could know by 2024-03-05T09:00:00.000Z, through ann@example.com",
    "+12025550101 could know by 2024-03-05T09:15:00.000Z, through bob@example.com",
  ]);
});

Deno.test("natsEdges outlasts the broker, but not a newer format", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  await using monitor = await natsMonitor({ servers: broker.url });
  await monitor.ingest({ from: "a", to: "b", time: 1, arrival: 2, id: "m" });
  const heard: unknown[] = [];
  const failure = new Promise<Error>((error) =>
    natsEdges({ servers: broker.url }).subscribe({ next: (edge) => heard.push(edge), error })
  );
  await eventually(() => equal(heard.length, 1));
  await broker.kill();
  await broker.start();
  await using producer = await broker.client();
  await send(producer, "lightcone.edges", { from: "b", to: "c", time: 3 });
  await send(producer, "lightcone.log", { format: 4 });
  match((await failure).message, /has format 4/);
  deepEqual(heard, [
    { from: "a", to: "b", time: 1, arrival: 2, id: "m" },
    { from: "b", to: "c", time: 3 },
  ]);
});
