import { fileURLToPath } from "node:url";
import { createApp, Monitor, readEdges } from "../../mod.ts";
import { assertAsReleased } from "./answers.ts";
import { exchange } from "./http_answers.ts";

// A store holds names and ids as a release made them. Were they made otherwise later, one person
// would become two, and a message that comes again would be stored again.

const NAMES = [
  ...["Ann", " ann  lee ", "Ann@Example.COM", "Ann Lee <Ann@Example.com>", "<ann@example.com>"],
  ...["mailto:Ann@example.com", "ann+news@example.com", "zoe\u0308@example.com", "李@例え.jp"],
  ...[
    "ann@xn--bcher-kva.example",
    "ann@example.com.",
    '"Lee, Ann" <ann@example.com>',
    "'+12025550101",
  ],
  ...["+1 (202) 555-0101", "(202) 555-0101", "0045 32 12 34 56", "+44 (0)20 7946 0000", "12345"],
  ...["tel:+12025550101", "whatsapp:+12025550101", "sip:Ann@example.com", "007", 7, 1.5],
];
const MESSAGES = [
  ...NAMES.map((name, i) => ({ from: name, to: "x", time: i })),
  ...NAMES.map((name, i) => ({ from: "x", to: name, time: 100 + i })),
  ...["m1", "M1", "<m2@example.com>", " m3 ", 4, "4", "04"]
    .map((id, i) => ({ from: "a", to: "b", time: 200 + i, id })),
  { from: "a", to: "b", time: 300, id: "m1" },
  { from: "b", to: "a", time: 301, id: "m1" },
  { from: "a", to: ["c", "c", "a"], time: 302, id: "m1" },
  { from: "a", to: "d@example.com, e@example.com; f@example.com", time: 303 },
  { from: "a", to: "g", time: 304 },
  { from: "a", to: "g", time: 304 },
];
const cell = (value = "") => `"${String(value).replaceAll('"', '""')}"`;
const CSV = ["from,to,time,id"]
  .concat(MESSAGES.map(({ from, to, time, id }) => [from, to, time, id].map(cell).join()))
  .join("\n");

const post = (query, body) => async (monitor) =>
  JSON.parse(
    (await exchange(createApp(monitor).request, { line: `POST /events${query}`, body })).text,
  );
const DOORS = {
  "ingest": (monitor) => monitor.ingest(MESSAGES),
  "feed": (monitor) => monitor.feed(MESSAGES),
  "resumable feed": (monitor) => monitor.feed(MESSAGES, { resumable: true }),
  "post": post("", MESSAGES),
  "post with a zone": post("?timezone=UTC", MESSAGES),
  "table": post("", CSV),
  "resumable table": post("?resumable", CSV),
};
const SETTINGS = {
  plain: {},
  "region and aliases": {
    region: "US",
    aliases: { Annie: ["ann@example.com", "202-555-0101", 7] },
  },
};

/** One line for each event, with all that a duplicate is known by. */
const keysOf = (events) =>
  events.map(({ from, to, time, arrival, id }) =>
    `${from}|${to}|${time}|${arrival ?? ""}|${id ?? ""}`
  );

Deno.test("every way in stores the released names, and knows the released duplicates", async () => {
  const answers = {};
  for (const [setting, options] of Object.entries(SETTINGS)) {
    for (const [door, enter] of Object.entries(DOORS)) {
      await using monitor = new Monitor(options);
      const { accepted, duplicates } = await enter(monitor);
      const stored = keysOf(await Array.fromAsync(monitor.events()));
      const again = (await enter(monitor)).accepted;
      answers[`${door}, ${setting}`] = { accepted, duplicates, again, stored };
    }
  }
  assertAsReleased("647a8d0/names", answers);
});

const SAMPLES = fileURLToPath(new URL("../readers/fixtures", import.meta.url));
const SAMPLE_OF_FORMAT = {
  "exim": "debian_exim.log",
  "sendmail": "debian_sendmail.log",
  "opensmtpd": "debian_opensmtpd.log",
  "postfix": "debian_postfix.log",
  "kannel": "inputs/kannel.log",
  "microsoft-graph": "inputs/graph-trace.json",
  "defender": "defender.csv",
  "ses": "inputs/ses.jsonl",
  "xlsx": "inputs/sheet.xlsx",
};
const RECOGNISED = [
  ...["mail.log", "inbox.mbox", "sms.xml", "exchange.log", "google.csv", "message_trace.csv"],
  ...["twilio.json", "docker.log", "debian_postfix_rfc5424.log", "debian_exim_syslog.log"],
  ...[
    ...["srs.log", "journal.json", "blind-copy.mbox", "list-rewrites-author.mbox", "resent.eml"],
    ...["takeout.zip", "graph-mail.json", "rcs-group.xml", "vonage.csv", "mails-in-cells.csv"],
  ].map((name) => `inputs/${name}`),
];

Deno.test("the readers give the released names and ids, in every format", async () => {
  const answers = {};
  const named = Object.entries(SAMPLE_OF_FORMAT);
  for (const [format, file] of [...named, ...RECOGNISED.map((file) => [undefined, file])]) {
    const edges = [];
    await readEdges(`${SAMPLES}/${file}`, { format, year: 2024 }).forEach((edge) =>
      edges.push(edge)
    );
    answers[file] = keysOf(edges);
  }
  assertAsReleased("647a8d0/reader_keys", answers);
});
