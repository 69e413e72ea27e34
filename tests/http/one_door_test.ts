import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { type Message, rowsToEdges } from "../../mod.ts";
import { from } from "../../streams/deps/rxjs.ts";
import { readRecord } from "../../streams/monitor/nats/store/log_records.ts";
import { assertRefused, Client } from "./support/client.ts";

const [ANN, BOB, EVE] = ["ann@example.com", "bob@example.com", "eve@example.org"];
const TIME = 1_700_000_000;
const APP = { secrets: { postmark: "hook:pass" } };
const MONITOR = { region: "US", aliases: { cat: ["c@example.com", "c@home.example"] } };

const listed = (field: unknown) => [field ?? []].flat().map(String);
const csvOf = (message: Message) =>
  "from,to,cc,bcc,time,id\n" +
  (["from", "to", "cc", "bcc", "time", "id"] as const)
    .map((field) => `"${listed(message[field]).join(";")}"`).join();

/** Every way into a monitor. */
const DOORS: Record<string, (client: Client, message: Message) => Promise<unknown>> = {
  "a plain post": (client, message) => client.json("POST /events", message),
  "JSON read as a file": (client, message) => client.json("POST /events?timezone=UTC", message),
  "a resumable post": (client, message) => client.json("POST /events?resumable", message),
  "posted CSV": (client, message) => client.json("POST /events", csvOf(message)),
  "ingest": ({ monitor }, message) => monitor.ingest(message),
  "feed": ({ monitor }, message) => monitor.feed([message]),
  "rows": ({ monitor }, message) => monitor.feed(from([message]).pipe(rowsToEdges(MONITOR))),
  "a webhook": (client, { from, to, cc, bcc, id }) => {
    const full = (field: unknown) => listed(field).filter(Boolean).map((Email) => ({ Email }));
    const recipients = { ToFull: full(to), CcFull: full(cc), BccFull: full(bcc) };
    const mail = { From: from, ...recipients, Date: "14 Nov 2023 22:13:20 +0000", MessageID: id };
    return client.json("POST /hooks/postmark", mail, {
      Authorization: `Basic ${btoa("hook:pass")}`,
    });
  },
};

/** What is written beside a mail from Ann to Bob, and who then gets it. */
const CASES: Record<string, [object, string[]]> = {
  "copies": [{ cc: EVE, bcc: ["Dan <DAN@example.com>"] }, [BOB, EVE, "dan@example.com"]],
  "empty copies": [{ cc: "", bcc: [] }, [BOB]],
  "a recipient who is named twice": [{ cc: "Bob <BOB@example.com>" }, [BOB]],
  "blind copies alone": [{ to: "", bcc: [EVE] }, [EVE]],
  "a tagged sender": [{ from: `prvs=1234abcd=${ANN}` }, [BOB]],
  "a forwarded sender": [{ from: "SRS0=x=y=example.com=ann@relay.example" }, [BOB]],
  "a national number": [{ cc: "(202) 555-0101" }, [BOB, "+12025550101"]],
  "two names of one person": [{ to: "c@example.com", cc: "c@home.example", id: undefined }, [
    "cat",
  ]],
};

const stored = (client: Client) => Array.fromAsync(client.monitor.events());

for (const [name, [fields, recipients]] of Object.entries(CASES)) {
  Deno.test(`every door stores the same for ${name}`, async () => {
    const message = { from: ANN, to: BOB, time: TIME, id: "m1", ...fields };
    const id = message.id && { id: message.id };
    const expected = recipients.map((to) => ({ from: ANN, to, time: TIME, ...id }));
    for (const [door, send] of Object.entries(DOORS)) {
      await using client = new Client(APP, MONITOR);
      await send(client, message);
      assert.deepEqual(await stored(client), expected, door);
    }
  });
}

Deno.test("a copy to an outsider raises one alert, and is a duplicate at every other door", async () => {
  await using client = new Client(APP, MONITOR);
  await client.monitor.watch("w", { sources: ANN, alerts: [{ outside: ["*@example.com"] }] });
  const message = { from: `prvs=1234abcd=${ANN}`, to: BOB, cc: EVE, time: TIME, id: "m1" };
  for (const send of Object.values(DOORS)) {
    await send(client, message);
    const { alerts } = await client.monitor.listAlerts();
    assert.deepEqual([alerts.map(({ vertex }) => vertex), client.monitor.status().events], [
      [EVE],
      2,
    ]);
  }
});

Deno.test("a placeholder beside copies is nobody", async () => {
  for (const query of ["", "?format=json"]) {
    await using client = new Client();
    const message = { from: ANN, to: "undisclosed-recipients:;", cc: "N/A", bcc: EVE, time: 1 };
    await client.json(`POST /events${query}`, message);
    assert.deepEqual(await stored(client), [{ from: ANN, to: EVE, time: 1 }]);
  }
});

Deno.test("a plain post says which fields a file's reader would have used", async () => {
  await using client = new Client();
  const noticesOf = async (fields: object) => {
    const event = { from: ANN, to: BOB, time: 1 };
    const answer = await client.json("POST /events", [event, { ...event, ...fields }]);
    assert.equal(answer.accepted, 2);
    return answer.notices;
  };
  const ignored = {
    status: "failed",
    isDraft: true,
    Cc: EVE,
    messageId: "m",
    bcc: [{ email: EVE }],
  };
  for (const [field, value] of Object.entries(ignored)) {
    const [{ text, options }, ...others] = await noticesOf({ [field]: value });
    assert.deepEqual([text.split('"')[1], options, others], [field, { format: ["json"] }, []]);
  }
  assert.equal(await noticesOf({ colour: "red", cc: null, bcc: false }), undefined);
  const rows = ["sent", "failed"].map((status) => ({ from: ANN, to: BOB, time: 1, status }));
  assert.equal((await client.json("POST /events?format=json", rows)).accepted, 1);
});

Deno.test("a plain event keeps a name that a file's reader would mend, and says so", async () => {
  await using client = new Client();
  const post = (fields: object, query = "") =>
    client.json(`POST /events${query}`, [{ from: ANN, to: BOB, time: 1, ...fields }]);
  const mendable = [
    { from: "2025550102.0" },
    { from: "2.025550102e9" },
    { to: "'+12025550102" },
    { to: [BOB, "/o=Acme/cn=Cy"] },
    { cc: "IMCEAEX-_O=ACME_CN=CY@example.com" },
    { bcc: "frozenset({'cy@example.com', 'dee@example.com'})" },
  ];
  for (const fields of mendable) {
    const [{ text, options }, ...others] = (await post(fields)).notices;
    assert.match(text, /^kept names such as .* as typed/);
    assert.deepEqual([options, others], [{ format: ["json"] }, []]);
  }
  const senders = async () =>
    (await Array.fromAsync(client.monitor.events())).map(({ from }) => from);
  assert.ok((await senders()).includes("2025550102.0"));
  await post({ from: "2025550103.0" }, "?format=json");
  assert.ok((await senders()).includes("2025550103"));
  for (const to of ["o'neil@example.com", "1.0", "Ann (Sales)", "/O=ACME/CN=CY", 2025550102]) {
    assert.equal((await post({ to })).notices, undefined, String(to));
  }
});

Deno.test("copies count towards a request's limit", async () => {
  await using client = new Client({}, { limits: { eventsPerRequest: 2 } });
  const message = { from: "a", to: "b", cc: ["c", "d"], time: 1 };
  await assertRefused(client.send("POST /events", message), [413, /eventsPerRequest/]);
});

Deno.test("a preview answers as its post does, and its sample is what is then stored", async () => {
  const event = { from: ANN, to: "c@example.com", time: TIME };
  const bodies = [
    { ...event, cc: EVE, arrival: TIME + 1, id: 7 },
    { ...event, status: "failed" },
    gzipSync(JSON.stringify({ ...event, status: "failed" })),
    { ...event, to: "N/A" },
    [{ ...event, id: "old" }, { ...event, to: "gone" }, event],
    [event, { ...event, to: "x".repeat(2000) }],
    csvOf({ ...event, cc: "c@home.example" }),
  ];
  for (const query of ["", "timezone=UTC", "resumable", "skipBadRows", "resumable&skipBadRows"]) {
    for (const body of bodies) {
      await using client = new Client({}, MONITOR);
      await client.monitor.ingest({ ...event, time: 1, id: "old" });
      await client.monitor.erase("gone");
      const preview = await client.send(`POST /events?preview&${query}`, body);
      assert.equal(client.monitor.status().events, 1);
      const post = await client.send(`POST /events?${query}`, body);
      const [shown, done] = [await preview.json(), await post.json()];
      const about = `${query} ${JSON.stringify(body).slice(0, 200)}`;
      assert.deepEqual([preview.status, shown.error], [post.status, done.error], about);
      if (!post.ok) continue;
      assert.deepEqual(shown.sample, (await stored(client)).slice(1), about);
      assert.equal(shown.duplicates ?? 0, done.duplicates, about);
      for (const key of ["erased", "skipped", "notices"]) {
        assert.deepEqual(shown[key], done[key], about);
      }
    }
  }
});

Deno.test("a preview says when only a resumable post would take the body", async () => {
  const events = [1, 2, 3].map((time) => ({ from: "a", to: "b", time }));
  const [bytes, count] = [{ limits: { bodyBytes: 50 } }, { limits: { eventsPerRequest: 2 } }];
  for (const [app, monitor] of [[bytes, {}], [{}, count]]) {
    await using client = new Client(app, monitor);
    const { sample, notices } = await client.json("POST /events?preview", events);
    assert.deepEqual(sample, events);
    assert.match(notices[0].text, /\?resumable/);
  }
});

Deno.test("what a reader has made normal is not read again in the monitor's region", async () => {
  for (const mode of ["", "&resumable"]) {
    await using client = new Client({}, { region: "US" });
    await client.json(`POST /events?region=DK${mode}`, "from,to,time\nann,(202) 555-0101,1\n");
    assert.deepEqual((await stored(client)).map(({ to }) => to), ["(202) 555-0101"]);
  }
});

Deno.test("an edge in a NATS stream is read as the releases read it", () => {
  const edge = { from: `prvs=1234abcd=${ANN}`, to: BOB, time: 1 };
  const data = new TextEncoder().encode(JSON.stringify({ ...edge, cc: EVE }));
  const record = readRecord({ subject: "edges", data } as never, { edges: "edges" } as never);
  assert.deepEqual(record, { events: [{ ...edge, arrival: 1, key: undefined }] });
});
