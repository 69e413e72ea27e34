import { deepStrictEqual, rejects, strictEqual } from "../deps/assert.ts";
import { nkeys } from "../../streams/deps/nats.ts";
import { natsEdges, natsMonitor } from "../../streams/monitor/nats/mod.ts";
import { Broker, NEEDS_NATS, send } from "../nats/support/broker.ts";
import { cli, lacks, outputOf, runProcess, tempFolder } from "../support/cli.ts";
import { serve, until } from "../support/serve.ts";
import { assertAsReleased } from "./answers.ts";

const EDGE = { from: "a", to: "b", time: 1 };

Deno.test("a node on NATS takes its released options and flags", NEEDS_NATS, async () => {
  await using broker = await Broker.start('authorization { token: "t" }');
  const nats = { servers: [broker.url], prefix: "own", token: "t" };
  const ofMonitor = {
    region: "US",
    timezone: "Asia/Tokyo",
    retain: "1h",
    limits: { idLength: 20 },
  };
  await using monitor = await natsMonitor({ ...nats, ...ofMonitor, shard: "1/2", replicas: 1 });
  await monitor.ingest({ from: "a", to: "(202) 555-0101", time: "2024-03-05 09:00" });
  await until(() => monitor.ingest(EDGE).then(() => false, ({ code }) => code === "too-old"));
  await rejects(monitor.watch("w", { sources: "a".repeat(21) }), { name: "MonitorError" });
  await rejects(natsMonitor({ ...nats, prefix: "other", replicas: 3 }), /replicas/i);

  const seen = [];
  const reader = natsEdges(nats).subscribe(({ to, time }) => seen.push([to, time]));
  await until(() => seen.length > 0);
  reader.unsubscribe();
  deepStrictEqual(seen[0], ["+12025550101", 1709596800]);

  const env = { LIGHTCONE_NATS_TOKEN: "t" };
  const flags = `--nats ${broker.url} --nats-prefix own`;
  await using node = await serve(`${flags} --shard 2/2 --replicas 1`, { env });
  const ids = ["p", "q", "r", "s", "t", "u"];
  for (const id of ids) await monitor.watch(id, { sources: "a" });
  for (const id of ids) strictEqual((await node.snapshot(id)).reached, 1);
  // Each node keeps the trees of its own share only.
  await using whole = await natsMonitor({ ...nats, prefix: "whole" });
  await whole.ingest(EDGE);
  for (const id of ids) await whole.watch(id, { sources: "a" }).then(() => whole.snapshot(id));
  const [share, all] = [monitor, whole].map((each) => each.status().occurrences);
  deepStrictEqual([share > 0, share < all], [true, true]);
  strictEqual((await runProcess(cli(`serve --port 0 ${flags}3 --replicas 3`), { env })).code, 1);
});

Deno.test("every released way to log in to NATS works", {
  ignore: NEEDS_NATS.ignore || lacks("openssl"),
}, async () => {
  const user = nkeys.createUser();
  const credentials = new TextDecoder().decode(user.getSeed());
  using folder = tempFolder({ "user.nk": credentials });
  const cwd = folder.path;
  const signed = " -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE";
  for (
    const [name, more] of [["ca", ""], ["node", `${signed} -addext subjectAltName=IP:127.0.0.1`]]
  ) {
    const make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes";
    const command = `${make} -subj /CN=${name} -keyout ${name}.key -out ${name}.pem${more}`;
    await outputOf(command.split(" "), { cwd });
  }
  await using broker = await Broker.start(`
    tls { cert_file: "${cwd}/node.pem", key_file: "${cwd}/node.key", ca_file: "${cwd}/ca.pem"
      verify: true, timeout: 10 }
    authorization { users: [{ nkey: ${user.getPublicKey()} }, { user: ann, password: pw }] }`);
  const [ca, cert, key] = ["ca.pem", "node.pem", "node.key"]
    .map((name) => Deno.readTextFileSync(`${cwd}/${name}`));
  for (const login of [{ credentials }, { user: "ann", password: "pw" }]) {
    await using node = await natsMonitor({ servers: broker.url, tls: { ca, cert, key }, ...login });
    strictEqual((await node.ingest(EDGE)).accepted, 1);
  }
  const flags = `--nats ${broker.url} --nats-ca ca.pem --nats-cert node.pem --nats-key node.key`;
  const password = { LIGHTCONE_NATS_USER: "ann", LIGHTCONE_NATS_PASSWORD: "pw" };
  for (const [more, env] of [[" --nats-creds user.nk", {}], ["", password]]) {
    await using node = await serve(flags + more, { cwd, env });
    strictEqual((await node.post(EDGE)).accepted, 1);
  }
});

Deno.test("maxBytes and --nats-max-bytes bound the stream", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  await using _monitor = await natsMonitor({ servers: broker.url, prefix: "a", maxBytes: 5e7 });
  await using _node = await serve(`--nats ${broker.url} --nats-prefix b --nats-max-bytes 60MB`);
  const client = await broker.client();
  const boundOf = async (name) =>
    (await send(client, `$JS.API.STREAM.INFO.${name}`)).config.max_bytes;
  const bounds = { option: await boundOf("a"), flag: await boundOf("b") };
  await client.close();
  assertAsReleased("647a8d0/nats_bounds", bounds);
});
