// deno task bench [NAME…]. Each benchmark gets a process of its own, so none warms or crowds another.
const USUAL = [
  "targets",
  "peer",
  "grid",
  "ranks",
  "readers",
  "logs",
  "mbox",
  "throughput",
  "paper",
  "scaling",
  "shapes",
  "operators",
  "endless",
  "live",
  "news",
  "worms",
  "memory",
  "ingest",
  "latency",
  "restart",
  "sizing",
  "strain",
  "upkeep",
  "alerts",
  "topic_watch",
  "outbreak_rule",
  "shards",
  "imap",
];
const ON_REQUEST = ["huge", "mail_tags"];

const names = Deno.args.length > 0 ? Deno.args : USUAL;
const unknown = names.find((name) => ![...USUAL, ...ON_REQUEST].includes(name));
if (unknown !== undefined) {
  console.error(
    `There is no benchmark "${unknown}". Choose from: ${[...USUAL, ...ON_REQUEST].join(" ")}`,
  );
  Deno.exit(2);
}

for (const name of names) {
  console.log(`\n## ${name}\n`);
  const code = `await (await import(${JSON.stringify(import.meta.resolve(`./${name}.ts`))})).run()`;
  const args = ["eval", "--v8-flags=--expose-gc,--max-old-space-size=8192", code];
  const { success } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
  if (!success) Deno.exitCode = 1;
}
