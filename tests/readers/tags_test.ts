import { createHash } from "node:crypto";
import { deepEqual, doesNotMatch, equal, match } from "../deps/assert.ts";
import { foremostPaths, readGraph } from "../../mod.ts";
import { mail, mbox, readText } from "./mail.ts";
import { fixture, read, refuses, streamOf } from "./support.ts";

const tagsOf = async (text, options) =>
  (await readText(text, { tags: true, ...options })).edges.map(({ tags }) => tags);
const sha = (text) => `sha256:${createHash("sha256").update(text).digest("hex")}`;

Deno.test("a table's columns give tags", async () => {
  const table = "from,to,time,Attachments,Body,Tags,Subject\n" +
    'a,b,1,"Q3.xlsx, Lee, Ann.pdf",see www.a.example/x.,Case:42; urgent,Re: Plan, again\n' +
    "a,c,2,0,,,\n";
  deepEqual(await tagsOf(table), [
    [
      "subject:plan, again",
      "file:q3.xlsx",
      "file:lee, ann.pdf",
      "link:a.example/x",
      "Case:42",
      "urgent",
    ],
    undefined,
  ]);
  deepEqual(await tagsOf(table, { tags: ["own"] }), [["Case:42", "urgent"], undefined]);
  deepEqual(await tagsOf(table, { tags: false }), [undefined, undefined]);
});

Deno.test("a record's fields give tags, and tags of another shape are no error", async () => {
  const lines = [
    { tags: ["x"], body: { content: "<p>top <b>secret</b></p>" } },
    {
      attachments: [{ name: "A.txt", contentBytes: "YQ==" }, { name: "logo.png", isInline: true }],
    },
    ...[5, { name: "x" }, [1, 2], [{ name: "x" }], null, true].map((tags) => ({ tags })),
  ].map((fields) => JSON.stringify({ from: "a", to: "b", time: 1, ...fields }));
  deepEqual(await tagsOf(lines.join("\n"), { phrases: ["top secret"] }), [
    ["phrase:top secret", "x"],
    ["file:a.txt", sha("a")],
    ...Array(6),
  ]);
});

Deno.test("a graph has the tags of rows that it could have scanned", async () => {
  const rows = Array.from({ length: 9000 }, (_, i) => `a,v${i},${i},${i % 1000 ? "" : "x"}\n`);
  const graph = await readGraph(streamOf("from,to,time,tags\n", ...rows), { tags: true });
  equal(foremostPaths(graph, "a", { about: "x" }).size, 9);
});

Deno.test("vendors' exports and mails in cells give tags", async () => {
  for (const name of ["defender.csv", "google.csv", "microsoft365.csv", "message_trace.csv"]) {
    match((await read(fixture(name), { tags: true })).edges[0].tags[0], /^subject:./, name);
  }
  const cell = mail({ Subject: "Fwd: Plan" }, "www.a.example\n");
  deepEqual(await tagsOf(`file,message\n1,"${cell}"\n`), [["subject:plan", "link:a.example"]]);
});

Deno.test("logs give the subject or the text that they have, or say that they have none", async () => {
  const exim = [
    String.raw`<= a@example.com S=1 id=m@x T="Re: \"K\303\244se\" =?utf-8?Q?=C3=A4?=\n x"`,
    "=> b@example.com R=dns T=smtp",
  ].map((line) => `2024-03-05 09:15:00 1rhQ1a-000001-AA ${line}\n`).join("");
  deepEqual(await tagsOf(exim), [['subject:"käse" ä x']]);
  const kannel =
    "2024-03-05 09:15:00 Sent SMS [SMSC:a] [from:100] [to:200] [flags:-1:2:-1:-1:-1] " +
    "[msg:4:00480069] [udh:0:]\n";
  deepEqual(await tagsOf(kannel, { phrases: ["hi"] }), [["phrase:hi"]]);
  match((await read(fixture("debian_postfix.log"), { tags: ["subject"] })).said, /has no tags/);
  doesNotMatch((await read(fixture("debian_postfix.log"))).said, /no tags/);
});

Deno.test("an Android backup gives the tags of texts and of large attachments", async () => {
  const picture = "x".repeat(200_000);
  const xml = '<?xml version="1.0"?><smses><sms address="100" date="1709630100000" type="1" ' +
    'subject="null" body="Go to&#10;https://a.example/win?x=1&amp;y=2"/>' +
    '<mms address="100" date="1709630100000" msg_box="1"><parts><part ct="application/smil"/>' +
    `<part ct="image/png" name="null" cl="Cat.png" data="${btoa(picture)}"/></parts></mms></smses>`;
  for (const size of [5, 9999]) {
    const pieces = `${xml.slice(0, 21)}${" ".repeat(17_000)}${xml.slice(21)}`
      .match(new RegExp(`.{1,${size}}`, "g"));
    const { edges } = await read(streamOf(...pieces), { tags: true, format: "android-sms" });
    deepEqual(edges.map(({ tags }) => tags), [["link:a.example/win"], [
      "file:cat.png",
      sha(picture),
    ]]);
  }
});

Deno.test("a list's members take its place, through nested lists and aliases", async () => {
  const groups = {
    "All@example.com": ["sales@example.com", "ann@example.com", "cy@example.com"],
    "sales@example.com": ["all@example.com", "robert@example.com", "sales@example.com"],
  };
  const aliases = { "bob@example.com": ["robert@example.com"] };
  const text = mail({ To: "all@example.com, cy@example.com" });
  const expected = ["ann>cy@0", "ann>sales@0", "ann>bob@0"];
  deepEqual((await readText(text, { groups, aliases })).sinceT, expected);

  const rows = Array.from({ length: 9000 }, (_, i) => `a,list,${i}\n`);
  const graph = await readGraph(streamOf("from,to,time\n", ...rows), {
    groups: { list: ["b", "c"] },
  });
  equal(graph.edgeCount, 18_000);
  const log = await read(fixture("mail.log"), { groups: { "bob@example.com": ["x", "y"] } });
  equal(log.edges.some(({ to }) => to === "y"), true);
  await refuses(text, /--groups must have the members of each list/, { groups: { a: "b" } });
});

Deno.test("a mailbox's owner gets what they did not send, once", async () => {
  const mails = mbox(
    mail({ To: "" }),
    mail(),
    mail({ To: "me@example.com" }),
    mail({ From: "me@example.com" }),
  );
  const { sinceT } = await readText(mails, { owner: "Me@example.com" });
  deepEqual(sinceT, ["ann>me@0", "ann>bob@0", "ann>me@0", "ann>me@0", "me>bob@0"]);
  const withPhone = await readText(mail(), { owner: "+12025550100" });
  deepEqual(withPhone.sinceT, ["ann>bob@0"]);
  match(withPhone.said, /--owner is no mail address/);
});
