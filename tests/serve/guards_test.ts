import { deepEqual, equal, match, ok } from "../deps/assert.ts";
import { join } from "node:path";
import { digests } from "../monitor/stores/files.ts";
import { cli, runProcess, tempFolder } from "../support/cli.ts";
import { serve } from "../support/serve.ts";

/** Runs a `serve` that must refuse in one line, and leave its folder as it was. */
async function refusal(args: string, cwd: string, env: Record<string, string> = {}) {
  const before = digests(cwd);
  const command = cli(`serve --port 0 ${args}`.trim());
  const outcome = await runProcess(command, { cwd, env: { LIGHTCONE_TOKEN: "", ...env } });
  deepEqual([outcome.stdout, digests(cwd)], ["", before]);
  match(outcome.stderr, /^error: .*\n$/);
  return outcome;
}

const BAD_USAGE: Record<string, RegExp> = {
  "--host 0.0.0.0": /--host "0.0.0.0" would show who wrote to whom.*set LIGHTCONE_TOKEN/,
  "--host ::": /set LIGHTCONE_TOKEN/,
  "--public-url https://example.com": /--public-url would show.*set LIGHTCONE_TOKEN/,
  "--public-url example.com": /must be a whole address/,
  "--port 65536": /from 0 to 65535/,
  "--retain 90": /needs a unit, as in 90d/,
  "--retain soon": /--retain: "soon" is not a duration/,
  "--limit wishes=3": /no "wishes"; name one of bodyBytes, streams, .*eventsPerRequest/,
  "--limit watches=0": /a whole number from 1/,
  "--demo --db x.db": /stores nothing/,
  "--demo x.csv": /brings its own events/,
  "--follow": /needs a file/,
  "--strict": /add --source/,
  "--forwarders 2 --max-wait 1h": /--max-wait .* add --source/,
  "--forwarders 2 --count 3": /add --source or --about/,
};

for (const [args, message] of Object.entries(BAD_USAGE)) {
  Deno.test(`serve ${args} is refused before there is a database`, async () => {
    using folder = tempFolder();
    const { code, stderr } = await refusal(args, folder.path);
    equal(code, 2);
    match(stderr, message);
  });
}

Deno.test("a token that cannot be sent is refused without being shown", async () => {
  using folder = tempFolder();
  const { stderr } = await refusal("", folder.path, { LIGHTCONE_TOKEN: "hémlig" });
  match(stderr, /printable ASCII/);
  ok(!stderr.includes("hémlig"));
});

Deno.test("a busy port and a database in use are refused, and the first server goes on", async () => {
  using folder = tempFolder();
  const cwd = folder.path;
  await using first = await serve("--source a", { cwd });
  await first.post({ from: "a", to: "b", time: 1 });

  const { port } = new URL(first.url);
  const busy = await refusal(`--port ${port} --db other.db`, cwd);
  match(busy.stderr, new RegExp(`port ${port} of "127.0.0.1": it is in use; choose another`));
  const second = await refusal("", cwd);
  match(second.stderr, /Cannot open the database lightcone.db: it is in use/);
  deepEqual([busy.code, second.code], [1, 1]);

  await first.post({ from: "b", to: "c", time: 2 });
  equal((await first.snapshot()).reached, 2);
});

Deno.test("a file that is not a database is refused", async () => {
  using folder = tempFolder({ "sms.csv": "from,to,time\na,b,1\n" });
  const { code, stderr } = await refusal("--db sms.csv", folder.path);
  equal(code, 1);
  match(stderr, /sms.csv: it is not a Lightcone database/);
});

Deno.test("--limit reaches the monitor and the app", async () => {
  await using server = await serve(
    "--db :memory: --source a --limit watches=1 --limit bodyBytes=99",
  );
  equal(await server.status("PUT /watches/more", { sources: ["b"] }), 409);
  equal(await server.status("POST /events", { from: "a", to: "b".repeat(99), time: 1 }), 413);
});

Deno.test("secrets and message bodies reach neither the logs nor the database", async () => {
  using folder = tempFolder();
  const env = {
    LIGHTCONE_TOKEN: "hush-token",
    LIGHTCONE_TWILIO_AUTH_TOKEN: "hush-twilio",
    LIGHTCONE_MAILGUN_SIGNING_KEY: "hush-mailgun",
    LIGHTCONE_POSTMARK_CREDENTIALS: "hush:hush-postmark",
  };
  await using server = await serve("--public-url https://example.com", { cwd: folder.path, env });
  const event = { from: "ann", to: "visible@example.com", time: 1, body: "hush-body" };
  await server.post(event);
  equal(await server.status("POST /events", { ...event, time: null }), 400);
  const headers = { Authorization: "Bearer hush-wrong" };
  const stranger = await fetch(`${server.url}/watches`, { headers });
  deepEqual([stranger.status, /hush/.test(await stranger.text())], [401, false]);

  const { stdout, stderr } = await server.stop("SIGKILL");
  const files = Object.keys(digests(folder.path))
    .map((name) => Deno.readTextFileSync(join(folder.path, name)));
  ok(files.join().includes(event.to));
  ok(![stdout, stderr, ...files].join().includes("hush"));
});
