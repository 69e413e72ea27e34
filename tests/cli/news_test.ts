import { deepEqual, doesNotMatch, equal, match } from "../deps/assert.ts";
import { join } from "node:path";
import { cli, Running, tempFolder } from "../support/cli.ts";
import { assertRefused, csvOf, jsonOf, lightcone, lines, printed } from "./lightcone.ts";

function mail(id, from, to, minute, subject, headers = "") {
  return `From x Mon Mar  4 09:00:00 2024\nMessage-ID: <${id}@x>\nFrom: ${from}@x\nTo: ${to}@x\n` +
    `Date: Mon, 4 Mar 2024 09:${minute}:00 +0000\nSubject: ${subject}\n${headers}\nThe word is Heron.\n\n`;
}

// Dan only has lunch with Bob. Fay has the forecast from a list whose members are not known.
const MBOX = [
  mail("m0", "old", "ann", "00", "Q3 forecast"),
  mail("m1", "ann", "bob", "10", "Q3 <i>forecast"),
  mail("m2", "bob", "dan", "11", "Lunch"),
  mail("m3", "bob", "cy", "20", "FW: Q3 <i>forecast"),
  mail("m4", "cy", "eve", "30", "fyi", "In-Reply-To: <m1@x>\n"),
  mail("m5", "fay", "gus", "40", "Fwd: Q3 <i>forecast"),
].join("");

const RELAY = lines(
  "from,to,time,tags",
  ...Array.from({ length: 4 }, (_, i) => `desk,r${i},1,link:news`),
  ...Array.from({ length: 5 }, (_, i) => `p${i},p${i + 1},${10 * i + 2},link:bait; link:footer`),
);

async function vertices(args) {
  const rows = JSON.parse(await printed([...args, "--format", "json"], MBOX));
  return rows.map(({ vertex }) => vertex.replace("@x", "")).join(" ");
}

Deno.test("--about asks for the tags that it needs, and takes a pasted subject", async () => {
  equal(await vertices(["foremost", "--source", "ann@x"]), "bob dan cy eve");
  equal(
    await vertices(["foremost", "--source", "ann@x", "--about", "RE: Q3 <I>Forecast"]),
    "bob cy",
  );
  equal(
    await vertices(["cascade", "--about", "lunch", "--about", "subject:fy*"]),
    "bob dan cy eve",
  );
  equal(await vertices(["rank", "--about", "lunch", "--threads", "2"]), "bob dan");
  equal((await jsonOf("stats --about lunch", MBOX)).temporalEdges, 1);
});

Deno.test("--about phrase: looks into the text", async () => {
  equal(
    await vertices(["cascade", "--about", "phrase:is heron", "--since", "2024-03-04T09:35Z"]),
    "fay gus",
  );
});

Deno.test("--message follows a mail's subject and thread, from its sender and its time", async () => {
  equal(await vertices(["cascade", "--message", "<m1@x>"]), "ann bob cy eve fay gus");
  equal(await vertices(["cascade", "--message", "m3@x"]), "bob cy fay gus");
  equal(await vertices(["foremost", "--message", "m1@x"]), "bob cy eve");
  equal(await vertices(["foremost", "--message", "m1@x", "--source", "fay@x"]), "gus");
});

Deno.test("a chain shows subjects, and the answer says whom no chain explains", async () => {
  const table = await printed("foremost --message m1@x --target eve@x", MBOX);
  match(table, /hop .* subject\n.* q3 <i>forecast\n.* q3 <i>forecast\n.* fyi\n/);
  match(
    table,
    /\n2 others had it, though no chain explains how.*\nvertex.*\nfay@x .*\ngus@x .*\n$/,
  );
  const { stdout, stderr } = await lightcone("foremost --message m1@x --format csv", {
    stdin: MBOX,
  });
  doesNotMatch(stdout, /fay/);
  match(stderr, /2 others had it.*"fay@x", "gus@x"/);
});

Deno.test("a topic that matches nothing is never an all-clear", async () => {
  // The readers may have said something before.
  async function refused(args, stdin, ...expected) {
    const { stderr, ...outcome } = await lightcone(args, { stdin });
    assertRefused({ ...outcome, stderr: stderr.replace(/^stdin: .*\n/, "") }, expected);
  }
  const plain = "from,to,time\na,b,1\n";
  await refused("cascade --about link:bate", RELAY, 1, /nearest tags are "link:bait"/);
  await refused("watch --source p0 --about bate --format jsonl", RELAY, 1, /"link:bait"/);
  await refused("foremost --source a --about memo", plain, 1, /the input has no tags/);
  await refused("topics", plain, 1, /the input has no tags/);
  await refused("topics --search bate", RELAY, 1, /--search "bate" matches no message/);
  await refused("watch --forwarders 2 --format jsonl", plain, 1, /the input has no tags/);
  await refused("cascade --message m2", "from,to,time,id\na,b,1,m1\n", 1, /nearest ids are "m1"/);
  await refused("cascade --message m1", "from,to,time,id\na,b,1,m1\n", 1, /has no subject/);
  await refused(["cascade", "--about", " "], RELAY, 2, /--about needs a text/);
  const { code, stderr } = await lightcone("cascade --about bait --about bate", { stdin: RELAY });
  equal(code, 0);
  match(stderr, /warning: --about "bate" matches no message/);
});

Deno.test("cascade draws its chains, though an origin has none", async () => {
  const arrowsOf = async (flags) =>
    (await printed(`cascade --about bait --format dot${flags}`, RELAY)).match(/->/g).length;
  deepEqual([await arrowsOf(""), await arrowsOf(" --target p0 --target p2")], [5, 2]);
});

Deno.test("topics lists the largest burst first", async () => {
  equal(
    await csvOf("topics --within 20s", RELAY),
    "holders,origins,forwarders,generations,burst,tag " +
      "6,1,4,5,3,link:bait 6,1,4,5,3,link:footer 5,1,0,1,0,link:news",
  );
  deepEqual((await jsonOf("topics --search link:*e* --top 1", RELAY)).map(({ tag }) => tag), [
    "link:footer",
  ]);
});

Deno.test("watch --forwarders prints each outbreak once, with a chain", async () => {
  const [{ path, ...row }, ...rest] = await jsonOf("watch --forwarders 3 --ignore footer", RELAY);
  deepEqual([row, rest], [
    {
      tag: "link:bait",
      holders: 5,
      origins: 1,
      forwarders: 3,
      generations: 4,
      burst: 3,
      arrival: 32,
    },
    [],
  ]);
  deepEqual(path.map(({ to }) => to), ["p1", "p2", "p3", "p4"]);
  equal(
    (await lightcone("watch --forwarders 3 --within 19s --exit-code", { stdin: RELAY })).code,
    3,
  );
  assertRefused(await lightcone("watch --forwarders 3 --max-wait 1h"), [
    2,
    /--max-wait is about one/,
  ]);
  assertRefused(await lightcone("watch --source a --within 1h"), [2, /add --forwarders/]);
});

Deno.test("under --follow, an outbreak is told without waiting for another message", async () => {
  using folder = tempFolder({ "sms.csv": RELAY });
  const flags = "--follow --forwarders 4 --ignore footer --format jsonl".split(" ");
  await using running = new Running(cli(["watch", join(folder.path, "sms.csv"), ...flags]));
  equal(JSON.parse(await running.stdout.next()).tag, "link:bait");
});

Deno.test("edges --about lists the topic's edges with their tags", async () => {
  equal(
    await csvOf("edges --about link:news --until 1", RELAY),
    "from,to,time,tags " + [0, 1, 2, 3].map((i) => `desk,r${i},1,link:news`).join(" "),
  );
  match(await csvOf("edges --about bait", RELAY), /^from,to,time,tags p0,p1,2,/);
  match(await csvOf("edges", RELAY), /^from,to,time desk,r0,1 /);
});

Deno.test("a report states the topic, and has subjects as text and the cascade", async () => {
  const page = await printed("report --message m1@x --target eve@x --target gus@x", MBOX);
  const text = page.replace(/<style>.*<\/style>/s, "").replace(/<[^>]*>/g, "");
  match(
    text,
    /heard it from ann@x\?.* Only messages about subject:q3 &#60;i&#62;forecast or thread:m1@x count/,
  );
  match(text, /2 others had it, though no chain explains how/);
  match(text, /gus@x is not reached by any chain under these rules. They had it all the same/);
  match(text, /Subject.*q3 &#60;i&#62;forecast.*fyi/);
  match(text, /Among the 6 there are 2 origins: ann@x and fay@x/);
  doesNotMatch(page, /<i>/);
});

Deno.test("a note to oneself has an empty cascade, and the reason is given", async () => {
  const stdin = mail("m1", "ann", "ann", "10", "Note");
  const { stderr } = await lightcone(["cascade", "--message", "m1@x"], { stdin });
  match(stderr, /messages to oneself do not count/);
});

Deno.test("watch takes --message from a file, and refuses it where the input cannot be read twice", async () => {
  using folder = tempFolder({ "mail.mbox": MBOX });
  const watch = ["watch", join(folder.path, "mail.mbox"), "--message", "m1@x"];
  const rows = await printed([...watch, "--format", "jsonl"]);
  deepEqual(rows.trim().split("\n").map((row) => JSON.parse(row).vertex), [
    "bob@x",
    "cy@x",
    "eve@x",
  ]);
  assertRefused(await lightcone([...watch, "--follow"]), [2, /under --follow.*--about/]);
  assertRefused(await lightcone("watch - --message m1@x", { stdin: MBOX }), [
    2,
    /standard input.*--about/,
  ]);
});

Deno.test("watch warns if only some texts of --about match", async () => {
  const args = "watch --source ann@x --about forecast --about lunhc";
  const { code, stderr } = await lightcone(args, { stdin: MBOX });
  equal(code, 0);
  match(stderr, /^warning: --about "lunhc" matches no message.*subject:lunch.*\n$/);
});
