import { deepEqual, equal, match } from "../deps/assert.ts";
import { edgesOf, mail, mbox, readText } from "./mail.ts";
import { read, streamOf, utf8 } from "./support.ts";

const ORIGINAL = mail(
  { To: "bob@example.com, team@example.com", "Message-ID": "<1@example.com>", Subject: "Plan" },
  "See https://example.org/plan\n",
);
const TOP = "Sender: ann@example.com\nSubject: Plan\nMessage-Id: <1@example.com>\n";

function report(envelope, { original = ORIGINAL, headers = {}, part = "" } = {}) {
  return mail(
    {
      "Delivered-To": "journal@example.net",
      Date: "Tue, 5 Mar 2024 09:16:00 +0000",
      "Message-ID": "<r1@journal.report.generator>",
      "X-MS-Journal-Report": " ",
      "Content-Type": 'multipart/mixed; boundary="j"',
      ...headers,
    },
    `--j\nContent-Type: text/plain\n${part}\n${envelope}\n` +
      `--j\nContent-Type: message/rfc822; name="Plan.eml"\n\n${original}\n--j--\n`,
  );
}

const WHOLE = report(
  `${TOP}To: bob@example.com\nTo: cy@example.com, Expanded: team@example.com\n` +
    "Bcc: Dee@Example.com\nRecipient: eve@example.com, Forwarded: old@example.com\n",
);
const EDGES = ["ann>bob@0", "ann>cy@0", "ann>dee@0", "ann>eve@0"];

Deno.test("a journal report gives blind copies and members, and not the journal's mailbox", async () => {
  const { sinceT, edges, said } = await readText(WHOLE, { owner: "journal@example.net" });
  deepEqual([sinceT, edges[0].id, said], [EDGES, "1@example.com", ""]);
});

Deno.test("a journal report reads the same in an mbox, in a cell, and however it is cut", async () => {
  const plain = mail({ To: "fay@example.com" });
  const unended = mail({ "Content-Type": "multipart/mixed; boundary=x", To: "gus@example.com" });
  const all = mbox(plain, WHOLE, unended, WHOLE.replaceAll("Dee", "hal"), plain);
  const expected = ["ann>fay@0", ...EDGES, "ann>gus@0", "ann>hal@0", "ann>fay@0"];
  for (const text of [all, all.replaceAll("\n", "\r\n")]) {
    deepEqual(await edgesOf(text), expected);
    const bytes = [...utf8(text)].map((byte) => Uint8Array.of(byte));
    deepEqual((await read(streamOf(...bytes))).sinceT, expected);
  }
  deepEqual(await edgesOf(`file,message\n1,"${WHOLE.replaceAll('"', '""')}"\n`), EDGES);
});

Deno.test("a journal report is known by its empty header, whatever its id", async () => {
  deepEqual(await edgesOf(WHOLE.replace("journal.report.generator", "example.com")), EDGES);
});

Deno.test("the tags of a journal report are those of the mail inside", async () => {
  const options = { tags: ["subject", "thread", "link", "file"] };
  const { edges } = await readText(WHOLE, options);
  deepEqual(edges[3].tags, (await readText(ORIGINAL, options)).edges[0].tags);
  equal(edges[3].tags.length, 3);
});

Deno.test("the reports of one mail and its copy count once for each recipient", async () => {
  const original = mail({ "Message-ID": "<1@example.com>" });
  const reports = ["cy", "dee"].map((name) =>
    report(`${TOP}Bcc: ${name}@example.com`, { original })
  );
  deepEqual(await edgesOf(mbox(original, ...reports)), EDGES.slice(0, 3));
});

Deno.test("an envelope is decoded, and a subject adds no recipient to it", async () => {
  const envelope = "Sender: ann@example.com\r\nSubject: x\r\nBcc: zed@example.com\r\n" +
    "Message-ID: <1@example.com>\r\nBcc: cy@example.com\r\n";
  const part = "Content-Transfer-Encoding: base64\n";
  deepEqual(await edgesOf(report(btoa(envelope), { original: mail(), part })), EDGES.slice(0, 2));
});

Deno.test("the envelope and the report stand in for what the mail inside lacks", async () => {
  const original = mail({ From: "Ann </O=ACME/CN=ANN>", Date: "", To: "" });
  const { sinceT, edges } = await readText(report(`${TOP}Bcc: [EX:/o=Acme/cn=Cy]`, { original }));
  deepEqual([sinceT, edges[0].id], [["ann>/O=ACME/CN=CY@60"], "1@example.com"]);
});

Deno.test("a journal report without an envelope is read by its headers, with a notice", async () => {
  const { sinceT, said } = await readText(report("Nothing here."));
  deepEqual(sinceT, ["ann>bob@60"]);
  match(said, /journal report's missing envelope/);
});

Deno.test("a journal report that someone attaches to a mail gives no edges of its own", async () => {
  const forwarded = mail({ To: "fay@example.com", "Content-Type": "message/rfc822" }, WHOLE);
  deepEqual(await edgesOf(forwarded, { tags: ["link"] }), ["ann>fay@0"]);
});
