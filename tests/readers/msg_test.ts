import { createHash } from "node:crypto";
import { InputError } from "../../streams/values/input_error.ts";
import { deepEqual, match, ok, rejects } from "../deps/assert.ts";
import { zipSync } from "../deps/fflate.ts";
import { Client } from "../http/support/client.ts";
import { mail, readText } from "./mail.ts";
import { legacy, msg } from "./msg_files.ts";
import { inFolder, read, refuses, T, utf8 } from "./support.ts";

const [CLASS, SUBJECT, SENT, HEADERS, DELIVERED, FLAGS] = [0x1a, 0x37, 0x39, 0x7d, 0xe06, 0xe07];
const [AUTHOR, SENDER, SENDER_SMTP] = [0x65, 0xc1f, 0x5d01];
const [TYPE, NAME, ADDRESS, SMTP] = [0xc15, 0x3001, 0x3003, 0x39fe];
const [TEXT, RTF, HTML, ID, CODE_PAGE] = [0x1000, 0x1009, 0x1013, 0x1035, 0x3fde];
const [CONTENT, FILE_NAME, ATTACHMENT_FLAGS] = [0x3701, 0x3707, 0x3714];

const at = (seconds: number) => new Date((T + seconds) * 1000);
const MAIL = {
  [CLASS]: "IPM.Note",
  [SENT]: at(0),
  [ID]: "<1@example.com>",
  [SENDER]: "/O=ACME/CN=ANN",
  [SENDER_SMTP]: "Ann@example.com",
  recipients: [
    { [TYPE]: 1, [ADDRESS]: "/o=Acme/cn=Bob", [SMTP]: "bob@example.com" },
    { [TYPE]: 2, [ADDRESS]: "/o=Acme/ou=A (B)/cn=Cy" },
    { [TYPE]: 3, [ADDRESS]: "dee@example.com" },
  ],
};
const EDGES = ["ann>bob@0", "ann>/O=ACME/OU=A (B)/CN=CY@0", "ann>dee@0"];
const readMsg = (more = {}, options = {}) => readText(msg({ ...MAIL, ...more }), options);

Deno.test("a .msg without headers is read by its properties, blind copies too", async () => {
  const { sinceT, edges, said } = await readMsg();
  deepEqual([sinceT, edges[0].id, said], [EDGES, "1@example.com", ""]);
  deepEqual((await readMsg({ [AUTHOR]: "boss@example.com" })).sinceT[0], "boss>bob@0");
  const own = { [SENDER]: "/O=ACME/CN=BOB", [SENDER_SMTP]: undefined };
  deepEqual((await readMsg(own)).sinceT[0], "bob>bob@0");
});

Deno.test("what a .msg lacks is made up for, with a notice", async () => {
  const { sinceT, said } = await readMsg({
    [SENT]: undefined,
    [DELIVERED]: at(9),
    [SENDER_SMTP]: undefined,
    recipients: [MAIL.recipients[0], { [TYPE]: 1, [NAME]: "Ray, Cy" }],
  });
  deepEqual(sinceT, ["/O=ACME/CN=ANN>bob@9"]);
  match(said, /1 without an address.*unusable Date.*author's missing address/);
  deepEqual((await readMsg({ [SENT]: at(1e8), [DELIVERED]: at(9) })).sinceT[0], "ann>bob@9");
});

Deno.test("a .msg and the .eml of one mail count once, in a folder and in a zip", async () => {
  const eml = mail({ To: "b.ray@example.com", "Message-ID": "<1@example.com>" });
  const headers = `Microsoft Mail Internet Headers Version 2.0\n${eml}`.replaceAll("\n", "\r\n");
  const files = {
    "1.eml": utf8(eml),
    "2.msg": msg({ ...MAIL, [HEADERS]: headers, [SENT]: at(3) }),
    "3.msg": msg({ ...MAIL, [FLAGS]: 8 }),
    "4.msg": msg({ ...MAIL, [CLASS]: "IPM.Appointment" }),
    "5.xls": msg({}),
  };
  await inFolder(async (folder) => {
    for (const [name, bytes] of Object.entries(files)) {
      Deno.writeFileSync(`${folder}/${name}`, bytes);
    }
    for (const { sinceT, said } of [await read(folder), await readText(zipSync(files))]) {
      deepEqual(sinceT, ["ann>b.ray@0", ...EDGES.slice(1)]);
      match(said, /1 in drafts, 1 that Outlook keeps beside mail.*1 in files that are not mail/);
    }
  });
  deepEqual((await readText(eml, { format: "msg" })).sinceT, ["ann>b.ray@0"]);
  await refuses(files["3.msg"], /found no edge.*1 in drafts/);
  await refuses(files["5.xls"], /\.xls.*CSV/);
});

Deno.test("a .msg has the tags of its texts and attachments, and of the mails among those", async () => {
  const plan = utf8("plan".repeat(2000));
  const { edges } = await readMsg({
    [CODE_PAGE]: 50220,
    [SUBJECT]: legacy([0x93, 0xfa, 0x96, 0x7b]),
    [TEXT]: "See <https://example.org/text>",
    [HTML]: utf8('<a href="https://example.org/html">here</a>'),
    attachments: [
      { [FILE_NAME]: "Plan.pdf", [CONTENT]: plan },
      { [FILE_NAME]: "logo.png", [CONTENT]: utf8("logo"), [ATTACHMENT_FLAGS]: 4 },
      { message: { ...MAIL, [SUBJECT]: "Inner", [TEXT]: "https://example.org/inner" } },
    ],
  }, { tags: ["subject", "thread", "link", "file", "sha256"] });
  deepEqual(edges[0].tags.toSorted(), [
    "file:plan.pdf",
    ...["html", "inner", "text"].map((path) => `link:example.org/${path}`),
    `sha256:${createHash("sha256").update(plan).digest("hex")}`,
    "subject:日本",
    "thread:1@example.com",
  ]);
  match((await readMsg({ [RTF]: utf8("rtf") }, { tags: ["link"] })).said, /text only in RTF/);
});

Deno.test("a journal report that was saved as a .msg gives its envelope's recipients", async () => {
  const { sinceT, edges } = await readMsg({
    [ID]: "<r1@journal.report.generator>",
    [TEXT]: "Sender: ann@example.com\r\nMessage-Id: <1@example.com>\r\nBcc: eve@example.com",
    recipients: [{ [TYPE]: 1, [ADDRESS]: "journal@example.com" }],
    attachments: [{ message: { ...MAIL, [SUBJECT]: "Plan" } }],
  }, { tags: ["subject"] });
  deepEqual([sinceT, edges[0].tags], [[...EDGES, "ann>eve@0"], ["subject:plan"]]);
});

Deno.test("a damaged .msg is refused, and is never followed round in circles", async () => {
  const sound = msg({ ...MAIL, [TEXT]: "text ".repeat(1000) });
  await rejects(readText(sound.subarray(0, sound.length - 1024)), /damaged or cut short/);
  let refused = 0;
  // Each link in the file is in turn pointed back at the start.
  const words = new DataView(sound.buffer, sound.byteOffset);
  for (let place = 40; place < sound.length; place += 4) {
    const link = words.getInt32(place, true);
    if (link === 0 || link === -1 || link < -2 || link > 40) continue;
    words.setInt32(place, Math.max(0, link - 2), true);
    await readText(sound).catch((error) => {
      ok(error instanceof InputError, String(error));
      refused++;
    });
    words.setInt32(place, link, true);
  }
  ok(refused > 10, `${refused}`);
});

Deno.test("a .msg can be posted", async () => {
  await using client = new Client();
  await client.json("POST /events", msg(MAIL), { "Content-Type": "application/vnd.ms-outlook" });
  const events = await Array.fromAsync(client.monitor.events());
  deepEqual(events.map(({ from }) => from), Array(3).fill("ann@example.com"));
});
