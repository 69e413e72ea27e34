import { deepEqual, equal, match, ok } from "../deps/assert.ts";
import { Monitor } from "../../mod.ts";
import { followInto, imapFolder } from "../../streams/connectors/mod.ts";
import { tempFolder } from "../support/cli.ts";
import { logged, serve, until } from "../support/serve.ts";
import { Dovecot, NO_DOVECOT, PASSWORD } from "./dovecot.ts";
import { failure, GraphStandIn, HOUR } from "./graph.ts";
import { journalReport, LOGIN, mail, withHostname } from "./imap_support.ts";

const ofInput = (server, metric, name) => server.metric(`input_${metric}{input="${name}"}`);

Deno.test(
  "a journal report's blind copy raises an alert, through a restart and a kill",
  NO_DOVECOT,
  async () => {
    await using dovecot = await Dovecot.start();
    using folder = tempFolder();
    const name = dovecot.url().replace("journal@", "");
    const args = `${dovecot.url()} --follow --source ann@example.com --outside *@example.com`;
    const start = () => serve(args, { cwd: folder.path, env: LOGIN, wrap: withHostname });
    const alerted = async (server, count) => {
      const alerts = async () => (await server.json("GET /alerts")).alerts;
      await until(async () => (await alerts()).length >= count);
      return (await alerts()).map(({ vertex }) => vertex).sort();
    };
    {
      await using server = await start();
      await dovecot.deliver(journalReport(1, "eve@example.org"));
      deepEqual(await alerted(server, 1), ["eve@example.org"]);

      await dovecot.stop();
      await logged(server, /warning: imap:.*INBOX: the server cannot be read.*check that/);
      equal(await ofInput(server, "up", name), 0);
      await server.post([{ from: "bob", to: "cy", time: 1 }]);
      dovecot.put("2", journalReport(2, "fay@example.org"), "new");
      await dovecot.start();
      match(await server.process.stderr.next(), /INBOX: is being read again/);
      await alerted(server, 2);
      equal(await ofInput(server, "up", name), 1);
      await dovecot.deliver(journalReport(3, "gus@example.org"));
      await server.stop("SIGKILL");
    }
    await dovecot.deliver(journalReport(4, "hal@example.org"));
    await using server = await start();
    const outsiders = ["eve", "fay", "gus", "hal"].map((name) => `${name}@example.org`);
    deepEqual(await alerted(server, 4), outsiders);
    equal(await server.metric("held_events"), 9);
    // Only what the kill came between may have been read again.
    ok(await server.metric("duplicates_total") <= 4);
    await server.stop();
  },
);

Deno.test(
  "a new UIDVALIDITY loses and doubles nothing, even a mail without an id",
  NO_DOVECOT,
  async () => {
    await using dovecot = await Dovecot.start();
    const nameless = dovecot.put("1:2,", mail(1).replace(/Message-ID.*\n/, ""));
    const deleted = dovecot.put("2:2,", mail(2));
    await using monitor = new Monitor();
    const notices: string[] = [];
    const onNotice = (text) => notices.push(text);
    followInto(monitor, imapFolder(dovecot.url(), { password: PASSWORD }), { onNotice });
    await until(() => monitor.status().events === 2);

    await dovecot.stop();
    Deno.removeSync(deleted);
    const control = `${dovecot.path}/control/journal/.INBOX`;
    Deno.removeSync(control, { recursive: true });
    Deno.renameSync(nameless, `${dovecot.maildir}/cur/4:2,`);
    dovecot.put("3:2,", mail(3));
    Deno.mkdirSync(control);
    Deno.chmodSync(control, 0o777);
    Deno.writeTextFileSync(`${control}/dovecot-uidlist`, "3 V7 N1\n");
    await dovecot.start();
    await until(() => monitor.status().events >= 3);
    match(notices.join(), /new UIDVALIDITY/);
    await until(() => monitor.status().inputs[0].state === "live");
    const told = (await Array.fromAsync(monitor.events())).map(({ to }) => to);
    deepEqual(told, [1, 2, 3].map((n) => `r${n}@example.com`));
  },
);

Deno.test(
  "a mail that the monitor refuses is counted, and those after it are stored",
  NO_DOVECOT,
  async () => {
    await using dovecot = await Dovecot.start();
    dovecot.put("1:2,", mail(1).replace("ann", "a".repeat(3000)));
    dovecot.put("2:2,", "Not a mail at all\n");
    dovecot.put("3:2,", mail(3));
    const options = { env: LOGIN, wrap: withHostname };
    await using server = await serve(`${dovecot.url()} --follow --db :memory:`, options);
    equal(await server.metric("held_events"), 1);
    equal(await ofInput(server, "skipped_total", dovecot.url().replace("journal@", "")), 2);
  },
);

Deno.test("a tenant that is down at the start, or refuses later, is told once and retried", async () => {
  await using graph = new GraphStandIn();
  const name = "microsoft365://contoso.example";
  graph.add("bob", HOUR);
  graph.intercept = () => failure(503, "Down", { "Retry-After": "0" });
  await using server = await serve(`${name}?every=0.05s --follow --db :memory:`, {
    env: graph.env,
  });
  equal(await server.metric(`input_state{input="${name}",state="failing"}`), 1);
  equal(await ofInput(server, "last_success_timestamp_seconds", name), 0);

  let refusals = 0;
  for (const intercept of [() => undefined, () => (refusals++, failure(401, "Expired"))]) {
    graph.intercept = intercept;
    await until(async () => await server.metric("held_events") === 1);
  }
  await until(() => refusals >= 4);
  const lastSuccess = await ofInput(server, "last_success_timestamp_seconds", name);
  ok(Math.abs(lastSuccess - Date.now() / 1000) < 120);
  equal(await ofInput(server, "up", name), 0);
  const { stderr } = await server.stop();
  deepEqual(stderr.match(/is unavailable|read again|refused the login/g), [
    "is unavailable",
    "read again",
    "refused the login",
  ]);
});

Deno.test("a followed file that is gone, and standard input that has ended, are not quiet", async () => {
  using folder = tempFolder({ "sms.csv": "from,to,time\nann,bob,1\n" });
  await using server = await serve("sms.csv - --follow --db :memory:", { cwd: folder.path });
  const ups = () => Promise.all(["files", "stdin"].map((name) => ofInput(server, "up", name)));
  deepEqual(await ups(), [1, 1]);
  Deno.renameSync(`${folder.path}/sms.csv`, `${folder.path}/moved`);
  await server.process.endInput();
  await logged(server, /warning: stdin: it has ended/);
  await logged(server, /warning: files: there is no .*sms.csv; check the path/);
  deepEqual(await ups(), [0, 0]);
  Deno.renameSync(`${folder.path}/moved`, `${folder.path}/sms.csv`);
  await logged(server, /files: is being read again/);
  deepEqual(await ups(), [1, 0]);
});
