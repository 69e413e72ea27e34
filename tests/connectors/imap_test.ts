import { chmodSync } from "node:fs";
import { deepEqual, equal, match, ok, rejects, throws } from "../deps/assert.ts";
import { readEdges, readGraph } from "../../mod.ts";
import { imapFolder } from "../../streams/connectors/mod.ts";
import { lastValueFrom, toArray } from "../../streams/deps/rxjs.ts";
import { CHECKOUT, cli, outputOf, Running, runProcess, tempFolder } from "../support/cli.ts";
import { until } from "../support/serve.ts";
import { Dovecot, NO_DOVECOT, PASSWORD } from "./dovecot.ts";
import { imapCli, journalReport, LOGIN, mail } from "./imap_support.ts";

const edgesOf = (input, options = {}) => lastValueFrom(readEdges(input, options).pipe(toArray()));
const inbox = (dovecot, folder?) => imapFolder(dovecot.url(folder), { password: PASSWORD });

/** How many bodies, or bytes of them, the sessions that have ended were given. */
async function bodiesGiven(dovecot, sessions: number, unit = "count"): Promise<number[]> {
  const figure = new RegExp(`body_${unit}=\\d+`, "g");
  const counts = () => Deno.readTextFileSync(`${dovecot.path}/log`).match(figure) ?? [];
  await until(() => counts().length >= sessions);
  return counts().map((count) => Number(count.split("=")[1]));
}

Deno.test(
  "a folder gives what its mails give as files, and is left as it was",
  NO_DOVECOT,
  async () => {
    await using dovecot = await Dovecot.start();
    for (let n = 1; n <= 300; n++) dovecot.put(`${1000 + n}:2,`, mail(n));
    const resent = "Resent-From: r301@example.com\nResent-To: eve@example.org\n" +
      "Resent-Date: Wed, 06 Mar 2024 09:00:00 +0000\n";
    dovecot.put(
      "1301",
      mail(301, { headers: resent, body: "See https://example.org/plan" }),
      "new",
    );
    dovecot.put("1302:2,D", mail(302));
    const flags = () => dovecot.admin(["fetch", "-u", "journal", "uid flags", "all"]);
    const before = await flags();
    match(before, /Recent/);

    const sorted = (edges) => edges.sort((a, b) => a.time - b.time);
    for (const options of [{}, { tags: ["subject"] }, { tags: true }]) {
      const edges = await edgesOf(inbox(dovecot), options);
      equal(edges.length, 302);
      deepEqual(sorted(edges), sorted(await edgesOf(dovecot.maildir, options)));
    }
    deepEqual(await bodiesGiven(dovecot, 3), [0, 0, 302]);
    equal(await flags(), before);
    equal((await readGraph([inbox(dovecot), dovecot.maildir])).edgeCount, 302);
  },
);

Deno.test(
  "a mail that is damaged or unreadable is counted and passed over",
  NO_DOVECOT,
  async () => {
    await using dovecot = await Dovecot.start();
    const paths = [1, 2, 3, 4, 5].map((n) =>
      dovecot.put(`${n}:2,`, n === 2 ? mail(n).replace("ann", "a".repeat(5000)) : mail(n))
    );
    chmodSync(paths[3], 0);
    const notices: string[] = [];
    const edges = await edgesOf(inbox(dovecot), { onNotice: (text) => notices.push(text) });
    deepEqual(edges.map(({ to }) => to), [1, 3, 5].map((n) => `r${n}@example.com`));
    match(notices.join("\n"), /UID 4: the server would not[^]*2 records gave no edge/);

    // With no mail to be had, it is the server that is at fault.
    for (const path of paths) chmodSync(path, 0);
    await rejects(edgesOf(inbox(dovecot), { tags: true }), /the server cannot be read/);
  },
);

Deno.test(
  "of a journal report, only the start is fetched if that will do",
  NO_DOVECOT,
  async () => {
    await using dovecot = await Dovecot.start();
    const crowd = Array.from({ length: 4000 }, (_, i) => `blind${i}@example.org`);
    dovecot.put("1:2,", journalReport(1, "eve@example.org", "Long text\n".repeat(100_000)));
    dovecot.put("2:2,", journalReport(2, crowd.join("\nBcc: ")));
    const edges = await edgesOf(inbox(dovecot), { tags: ["subject"] });
    equal(edges.length, 4003);
    deepEqual(edges, await edgesOf(dovecot.maildir, { tags: ["subject"] }));
    const [bytes] = await bodiesGiven(dovecot, 1, "bytes");
    ok(bytes > 100_000 && bytes < 300_000, String(bytes));
  },
);

Deno.test(
  "a mail without an id is given the same one, whatever is fetched",
  NO_DOVECOT,
  async () => {
    await using dovecot = await Dovecot.start();
    for (const n of [1, 2]) dovecot.put(`${n}:2,`, mail(n).replace(/Message-ID.*\n/, ""));
    const idsOf = async (tags) => (await edgesOf(inbox(dovecot), { tags })).map(({ id }) => id);
    const ids = await idsOf(false);
    equal(new Set(ids).size, 2);
    deepEqual(await idsOf(true), ids);
  },
);

Deno.test("TLS is verified, and only loopback is logged in to without it", NO_DOVECOT, async () => {
  await using secure = await Dovecot.start({ tls: true });
  await using plain = await Dovecot.start();
  secure.put("1:2,", mail(1));
  const run = (url, env = {}) => runProcess(imapCli(["edges", url]), { env: { ...LOGIN, ...env } });
  const trusting = { DENO_CERT: secure.authority };
  // The resolver takes 127.1 for 127.0.0.1, but it is not written as loopback is.
  const [trusted, untrusted, misnamed, upgraded, unencrypted] = await Promise.all([
    run(`imaps://journal@localhost:${secure.tlsPort}`, trusting),
    run(`imaps://journal@localhost:${secure.tlsPort}`),
    run(`imaps://journal@127.1:${secure.tlsPort}`, trusting),
    run(`imap://journal@127.1:${secure.port}`),
    run(`imap://journal@127.1:${plain.port}`),
  ]);
  match(trusted.stdout, /r1@example.com/, trusted.stderr);
  for (const { stderr } of [untrusted, misnamed, upgraded]) match(stderr, /is not trusted/);
  match(unencrypted.stderr, /offers no STARTTLS/);
  const logins = ({ path }) => Deno.readTextFileSync(`${path}/log`).match(/ Login: /g)?.length;
  deepEqual([logins(secure), logins(plain)], [1, undefined]);
});

Deno.test("a refusal at the start names its remedy, and no secret", NO_DOVECOT, async () => {
  await using dovecot = await Dovecot.start();
  const serve = `serve ${dovecot.url()} --follow --port 0 --db :memory:`;
  const cases: [string[], object, number, RegExp][] = [
    [imapCli(serve), { LIGHTCONE_IMAP_PASSWORD: "hunter2" }, 1, /refused the login.*_PASSWORD/],
    [imapCli(serve), { LIGHTCONE_IMAP_PASSWORD: "" }, 2, /set LIGHTCONE_IMAP_PASSWORD or/],
    [imapCli(`stats ${dovecot.url("Nowhere")}`), {}, 1, /Nowhere: there is no such folder/],
    [imapCli(serve.replace("@", ":hunter2@")), {}, 2, /put it in LIGHTCONE_IMAP_PASSWORD/],
    [cli(serve), {}, 1, /--allow-sys=systemMemoryInfo,hostname/],
  ];
  await Promise.all(cases.map(async ([command, env, status, remedy]) => {
    const { code, stderr } = await runProcess(command, { env: { ...LOGIN, ...env } });
    match(stderr, remedy);
    equal(code, status);
    ok(!/hunter2|horse/.test(stderr), stderr);
  }));
});

Deno.test("a malformed address is refused without being quoted", async () => {
  for (
    const rest of ["ann:hun#ter2@127.0.0.1", "ann:1/ter2@127.0.0.1", "127.0.0.1", "a@127.0.0.1/%"]
  ) {
    const isDiscreet = ({ message }) => /must look like/.test(message) && !/ter2/.test(message);
    throws(() => imapFolder(`imaps://${rest}`, { password: "x" }), isDiscreet);
  }
  await rejects(
    readGraph("imap://ann:hunter2@127.0.0.1:1"),
    /^InputError: imap:\/\/127.*imapFolder/,
  );
});

Deno.test("a token is read from its file at each connection", NO_DOVECOT, async () => {
  // This passdb takes a bearer token for a password.
  await using dovecot = await Dovecot.start({ settings: "auth_mechanisms = xoauth2" });
  using folder = tempFolder({ token: "stale\n" });
  dovecot.put("1:2,", mail(1));
  const input = imapFolder(dovecot.url(), { tokenFile: `${folder.path}/token` });
  await rejects(edgesOf(input), /refused the login.*LIGHTCONE_IMAP_TOKEN_FILE/);
  Deno.writeTextFileSync(`${folder.path}/token`, `${PASSWORD}\n`);
  equal((await edgesOf(input)).length, 1);
});

Deno.test("a report names the folder, and how to repeat it", NO_DOVECOT, async () => {
  await using dovecot = await Dovecot.start();
  await dovecot.admin(["mailbox", "create", "-u", "journal", "Büro 1"]);
  await dovecot.deliver(mail(1), "Büro 1");
  const args = ["report", dovecot.url("Büro 1"), "--source", "ann@example.com"];
  const page = await outputOf(imapCli(args), { env: LOGIN });
  for (const text of [`imap://127.0.0.1:${dovecot.port}/Büro 1`, args[1], "r1@example.com"]) {
    ok(page.includes(text), text);
  }
  ok(!page.includes("horse"));
});

Deno.test("watch follows a folder, whose outage holds up no file", NO_DOVECOT, async () => {
  await using dovecot = await Dovecot.start();
  using folder = tempFolder({ "sms.csv": "from,to,time\n" });
  dovecot.put("1:2,", mail(1));
  const args = `watch ${dovecot.url()} sms.csv --follow --source ann@example.com --lateness 0.1s`;
  const command = imapCli(
    `${args} --format jsonl --target r4@example.com --target r1@example.com --target bob`,
  );
  await using watch = new Running(command, { env: LOGIN, cwd: folder.path });
  match(await watch.stdout.next(), /r1@example.com/);
  match(await watch.stderr.next(), /so far, --target "r4/);
  await dovecot.stop();
  match(await watch.stderr.next(), /INBOX: the server cannot be read.*Trying again/);
  const row = "ann@example.com,bob,2024-03-05T00:00:02Z\n";
  Deno.writeTextFileSync(`${folder.path}/sms.csv`, row, { append: true });
  match(await watch.stdout.next(), /bob/);
  await dovecot.start();
  await dovecot.deliver(mail(4));
  const { code, stdout, stderr } = await watch.outcome();
  match(stdout, /r4@example.com/);
  match(stderr, /^[^\n]*is being read again\n$/);
  equal(code, 0);
});

Deno.test("only the connectors' own entry brings the IMAP client along", async () => {
  const brings = async (entry) =>
    /npm:\/?imapflow/.test(await outputOf([Deno.execPath(), "info", entry], { cwd: CHECKOUT }));
  deepEqual([await brings("mod.ts"), await brings("streams/connectors/mod.ts")], [false, true]);
});
