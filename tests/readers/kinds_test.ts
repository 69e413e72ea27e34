// The neighbours of the files in fixtures/inputs/.
import { resolveLimits } from "../../streams/monitor/contract/limits.ts";
import { Intake } from "../../streams/monitor/intake/intake.ts";
import { normalizeIdentity, splitIdentities } from "../../streams/values/identity.ts";
import { parseTime } from "../../streams/values/time.ts";
import { deepEqual, match } from "../deps/assert.ts";
import { edgesOf, read, refuses, streamOf, T } from "./support.ts";

Deno.test("an X.500 name is one person in any spelling", () => {
  const name = "/O=ACME/OU=GROUP (FYD)/CN=RECIPIENTS/CN=ANN";
  const wrapped = "IMCEAEX-_O=ACME_OU=GROUP+20+28FYD+29_CN=RECIPIENTS_CN=ANN@acme.example";
  for (const text of [name, name.toLowerCase(), `Lee, Ann <${name}>`, `EX:${name}`, wrapped]) {
    deepEqual(normalizeIdentity(text), name);
    deepEqual(splitIdentities(`${text}; b@x.org`), [name, "b@x.org"]);
  }
  deepEqual(splitIdentities("/O=A/CN=Lee, Ann"), ["/O=A/CN=LEE, ANN"]);
});

Deno.test("a number is the same after a float column or a spreadsheet", () => {
  for (const text of ["2025550102.0", "'2025550102", "'2025550102'", "2.025550102e9"]) {
    deepEqual([undefined, "US"].map((region) => normalizeIdentity(text, region)), [
      "2025550102",
      "+12025550102",
    ]);
  }
  for (const text of ["1.0", "2.02555E+09", "10.0.0.0"]) deepEqual(normalizeIdentity(text), text);
});

Deno.test("a monitor can still be asked for a vertex that is stored in such a spelling", () => {
  const intake = new Intake(resolveLimits(), {});
  for (const name of ["2025550102.0", "'2025550102", "/o=a/cn=b", "{'a'}"]) {
    const [{ from, to }] = intake.request({ from: name, to: name, time: 1 }, undefined);
    deepEqual([from, to, intake.name(name, "it")], [name, name, name]);
  }
});

Deno.test("printed lists are lists", async () => {
  for (
    const text of [
      `["o'b@x.org", u'c@x.org']`,
      `{o'b@x.org,c@x.org}`,
      `("o'b@x.org" 'c@x.org', None)`,
      `c("o'b@x.org", "c@x.org")`,
    ]
  ) {
    deepEqual(splitIdentities(text), ["o'b@x.org", "c@x.org"]);
  }
  deepEqual(await edgesOf("from,to,time\na,set(),1\n['a'],[bot],2"), ["a>[bot]@2"]);
  await refuses(`from,to,time\n"['a', 'b']",c,1`, /one value is needed/);
});

Deno.test("call records are turned only where that is certain", async () => {
  const header = "A Party,B Party,Time,Call Type\n";
  const unclear = `${header}a,b,1,Outgoing\nc,d,2,Incoming\n`;
  await refuses(
    unclear,
    /line 3: .*--columns from=1 if it is always the caller, or --columns direction=4/,
  );
  await refuses(`${header}a,b,1,Incoming\na,c,2,Incoming`, /do not show who "A Party" is/);
  deepEqual(await edgesOf(unclear, { columns: { from: 1 } }), ["a>b@1", "c>d@2"]);
  deepEqual(await edgesOf(`${unclear}a,e,3,Missed`, { columns: { direction: 4 } }), [
    "a>b@1",
    "d>c@2",
  ]);
  match(
    (await read(streamOf(`${header}a,e,0,?\na,b,1,MOC\na,c,2,MTC\na,d,3,?`))).said,
    /2 without a direction/,
  );
  deepEqual(await edgesOf(`${header}a,b,1,MOC\na,b,1,MTC`), ["a>b@1", "a>b@1"]);
  deepEqual(await edgesOf("Target No,B Party,Time,Type\na,b,1,SMS_IN\na,c,2,SMS_OUT"), [
    "b>a@1",
    "a>c@2",
  ]);
});

Deno.test("flags, actions and events tell what was delivered", async () => {
  const events =
    "from,to,time,event\na@x.org,b,1,delivered\na@x.org,b,2,open\na@x.org,c,3,deferred";
  deepEqual(await edgesOf(events), ["a@x.org>b@1"]);
  deepEqual((await edgesOf(events, { keepUndelivered: true })).length, 3);
  deepEqual(await edgesOf("from,to,time,event\na,b,1,open\na,b,2,0"), ["a>b@1", "a>b@2"]);
  deepEqual(await edgesOf("from,to,time,quarantined,released\na,b,1,1,0\na,c,2,1,1\na,d,3,0,0"), [
    "a>c@2",
    "a>d@3",
  ]);
});

Deno.test("an abbreviation means the given zone only if it is that zone's own", async () => {
  const timezone = "Asia/Shanghai";
  deepEqual(parseTime("2024-03-05 01:15 PST", { timezone }), T);
  deepEqual(parseTime("2024-03-05 03:15 CST", { timezone: "America/New_York" }), T);
  deepEqual(await edgesOf("from,to,Date (CST)\na,b,2024-03-05 17:15", { timezone }), [`a>b@${T}`]);
  const log = "Tue 2024-03-05 17:15:00 CST mx exim[1]: 1rhQaa-000001-0a => b F=<a> R=r";
  deepEqual(await edgesOf(log, { timezone }), [`a>b@${T}`]);
  deepEqual(parseTime("9:15 AM 03/05/2024", { dateOrder: "mdy" }), T);
});

Deno.test("mail from Graph is not sent long after it was received", async () => {
  const times = { sentDateTime: "2038-01-01T00:00:00Z", receivedDateTime: "2024-03-05T09:15:00Z" };
  deepEqual(await edgesOf(JSON.stringify({ from: "a", toRecipients: ["b"], ...times })), [
    `a>b@${T}`,
  ]);
});

Deno.test("plain text on the topic of SES is counted", async () => {
  const record = { Type: "Notification", TopicArn: "arn:aws:sns:x", Message: "Hello" };
  await refuses(JSON.stringify(record), /1 published by something other than SES/);
});

const STAMP = "2024-03-05T09:15:00Z";
const ARRIVAL = "1rhQaa-000001-0a <= a@example.com id*=1@x";
const DELIVERY = "1rhQaa-000001-0a => b@example.com R=r";

Deno.test("Exim's pieces are joined by process, and a missing one is counted", async () => {
  const log = [
    `exim[1]: [1/2] ${ARRIVAL.slice(0, 25)}`,
    "exim[2]: [1/2] 1rhQaa-000002-0a <= c@exa",
    `exim[1]: [2/2] ${ARRIVAL.slice(25)}`,
    `exim[3]: ${DELIVERY}`,
  ].map((line) => `${STAMP} mx ${line}`).join("\n");
  const { sinceT, edges, said } = await read(streamOf(log));
  deepEqual([sinceT, edges[0].id], [["a>b@0"], "1@x"]);
  match(said, /1 split by syslog, with a piece missing/);
});

Deno.test("a shipper's records are a log, but a message that quotes one is not", async () => {
  const shapes = [
    (text) => ({ date: 1.5, log: `${STAMP} mx exim[1]: ${text}` }),
    (message) => ({ appname: "exim", hostname: "mx", timestamp: STAMP, message }),
    (message) => ({ ident: "exim", host: "mx", date: T, message }),
  ];
  for (const shape of shapes) {
    const log = [ARRIVAL, DELIVERY].map((text) => JSON.stringify(shape(text))).join("\n");
    deepEqual((await read(streamOf(log))).sinceT, ["a>b@0"]);
  }
  const message = `${STAMP} mx exim[1]: ${DELIVERY}`;
  await refuses(JSON.stringify([{ message }]), /a shipper's log, but not a record a line/);
  deepEqual(await edgesOf(JSON.stringify({ from: "c", to: "d", time: 1, message })), ["c>d@1"]);
});

Deno.test("OpenSMTPD's expiries are counted", async () => {
  const line = `${STAMP} mx smtpd[1]: relay: Expire for 0123456789abcdef: from=<a@example.com>, ` +
    "to=<b@example.com>, rcpt=<->, delay=1m, stat=Envelope expired";
  await refuses(line, /1 expired/);
  deepEqual((await read(streamOf(line), { keepUndelivered: true })).sinceT, ["a>b@-60-0"]);
});

Deno.test("a log with a reused Message-ID gives each mail once, though it is named twice", async () => {
  const log = ["09", "15", "21"].flatMap((hour) =>
    [ARRIVAL, DELIVERY].map((text) => `2024-03-05 ${hour}:15:00 ${text}\n`)
  ).join("");
  deepEqual((await read([streamOf(log), streamOf(log)])).sinceT, [
    "a>b@0",
    "a>b@21600",
    "a>b@43200",
  ]);
});
