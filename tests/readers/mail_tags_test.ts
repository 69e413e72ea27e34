import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { deepEqual, equal, match } from "../deps/assert.ts";
import { readEdges } from "../../mod.ts";
import { mailTags } from "../../streams/readers/mail/mail_tags.ts";
import { TagChoice } from "../../streams/values/tags/choice.ts";
import { mail, mbox, readText, SEPARATOR } from "./mail.ts";
import { inFolder, read, streamOf } from "./support.ts";

const bytes = (text) => Buffer.from(text, "latin1");
const sha = (text) => `sha256:${createHash("sha256").update(bytes(text)).digest("hex")}`;
const base64 = (text) => bytes(text).toString("base64").replace(/.{76}/g, "$&\n");
const parts = (boundary, ...all) =>
  `${all.map((part) => `--${boundary}\n${part}\n`).join("")}--${boundary}--\n`;
const multipart = (boundary, type = "mixed") => `multipart/${type}; boundary="${boundary}"`;
const file = (name, content, encoding = "base64") =>
  `Content-Disposition: attachment; ${name}\nContent-Transfer-Encoding: ${encoding}\n\n${content}`;
const mixed = (...all) => mail({ "Content-Type": multipart("b") }, parts("b", ...all));
const BINARY = String.fromCharCode(...Array(700).keys().map((i) => i * 7 % 256));

/** The tags of each edge, which must not depend on where the bytes are cut. */
async function tagsOf(text, options = {}) {
  const all = bytes(text);
  const results = [];
  for (const size of [all.length, 1, 37]) {
    const pieces = Array.from(
      { length: Math.ceil(all.length / size) },
      (_, i) => all.subarray(i * size, (i + 1) * size),
    );
    // The start of a file is gathered before it is parsed, so blank lines fill that.
    const stream = streamOf(bytes(`${"\n".repeat(17_000)}`), ...pieces);
    const { edges, said } = await read(stream, { tags: true, format: "mbox", ...options });
    results.push({ tags: edges.map(({ tags = [] }) => tags.toSorted()), said });
  }
  for (const result of results) deepEqual(result, results[0]);
  return results[0];
}

Deno.test("a mail has no tags unless they are asked for, and only the kinds asked for", async () => {
  const text = mail({
    Subject: "RE: [EXTERNAL] =?utf-8?Q?Pr=C3=BCfung?=\n  Q3",
    "Message-ID": "<c@x>",
    References: "<A@x> <b@x>",
  });
  equal("tags" in (await readText(text)).edges[0], false);
  deepEqual((await tagsOf(text)).tags, [["subject:prüfung q3", "thread:a@x"]]);
  deepEqual((await tagsOf(text, { tags: ["thread"] })).tags, [["thread:a@x"]]);
  match((await tagsOf(text, { tags: ["file"] })).said, /no tags of the kinds asked for \(file\)/);
});

Deno.test("digests are those of the files, in any encoding and with either line end", async () => {
  const text = mixed(
    "\nHi",
    file("filename=a.bin", base64(BINARY)),
    file(
      "filename*0*=iso-8859-1''K%E4;\n filename*1=\"se.txt\"",
      "a=3D=E4=\nb=",
      "quoted-printable",
    ),
    file('filename="=?utf-8?B?w6Qu?=dat"', "\xff\x00\xe4\r-\n--bb\n", "8bit"),
  );
  const names = ["file:a.bin", "file:käse.txt", "file:ä.dat", sha(BINARY), sha("a=\xe4b")];
  for (const end of ["\n", "\r\n"]) {
    const expected = [...names, sha(`\xff\x00\xe4\r-${end}--bb${end}`)].sort();
    deepEqual((await tagsOf(text.replaceAll("\n", end))).tags, [expected]);
    deepEqual((await tagsOf(mbox(text, text).replaceAll("\n", end))).tags, [expected, expected]);
    const whole = mailTags(bytes(text.replaceAll("\n", end)), new TagChoice({ tags: true }));
    deepEqual(whole.tags.toSorted(), expected);
  }
});

Deno.test("a whole mail may begin with blank lines, and may have been decoded already", () => {
  const text = `\n${mail({ Subject: "Hi", "Content-Type": "text/plain; charset=latin1" }, "Käse")}`;
  const choice = new TagChoice({ tags: true, phrases: ["käse"] });
  for (const whole of [text, bytes(text)]) {
    deepEqual(mailTags(whole, choice).tags, ["subject:hi", "phrase:käse"]);
  }
});

Deno.test("an mbox's escapes and last line end are no part of a file", async () => {
  const text = mail({ "Content-Disposition": "attachment" }, ">From here\n>>From there\n");
  deepEqual((await tagsOf(mbox(text))).tags, [[sha("From here\n>From there\n")]]);
});

Deno.test("attached mails are searched, and pictures and signatures are no attachments", async () => {
  const related = parts(
    "r",
    'Content-Type: text/html\n\n<img src="http://pixel.example/1"><a href="http://a.example/x/">x</a>',
    "Content-Type: image/png; name=logo.png\nContent-ID: <1>\n\nPNG",
  );
  const inner = mail(
    { "Content-Type": multipart("i"), From: "x@example.com" },
    parts("i", file("filename=plan.xlsx", base64("plan"))),
  );
  const { tags } = await tagsOf(mixed(
    `Content-Type: ${multipart("r", "related")}\n\n${related}`,
    `Content-Type: message/rfc822\nContent-Transfer-Encoding: base64\n\n${base64(inner)}`,
    "Content-Type: application/pgp-signature; name=signature.asc\n\nsig",
  ));
  deepEqual(tags, [["file:plan.xlsx", "link:a.example/x", sha("plan")]]);
});

Deno.test("a phrase is found whatever the case, line breaks, quoting, markup and charset", async () => {
  const phrases = ["Don't tell José", "not able"];
  for (
    const [type, body] of [
      ["text/plain; charset=iso-8859-1", "notable\n> > DON'T *tell*\n> > Jos\xe9."],
      ["text/plain; format=flowed; delsp=yes", "don't te \nll Jos\xc3\xa9"],
      [
        "text/html",
        "<style>not able</style><p>Don&rsquo;t&nbsp;<b>te</b>ll<br>Jos&eacute;<!-- not able -->",
      ],
    ]
  ) {
    const text = mail({ "Content-Type": type }, body);
    deepEqual(
      (await tagsOf(text, { tags: false, phrases })).tags,
      [["phrase:don't tell josé"]],
      type,
    );
  }
});

Deno.test("links and phrases are found where a long text is cut into batches", async () => {
  for (let length = 97_000; length < 99_000; length += 97) {
    const body = `${"ab \n".repeat(length / 4)}top\nsecret (see https://www.a.example/b_(c)?d).`;
    const { edges } = await readText(mail({}, body), { tags: true, phrases: ["top secret"] });
    deepEqual(edges[0].tags, ["link:a.example/b_(c)", "phrase:top secret"]);
  }
});

Deno.test("broken MIME costs some tags, with a notice, and no edge", async () => {
  const cut = mixed(file("filename=a", base64("a")), file("filename=b", "QUJD")).slice(0, -6);
  const next = mail({ Subject: "next" }, "http://next.example\n");
  const { tags, said } = await tagsOf(mbox(cut, next, mixed(file("filename=c", "QU*JD"))));
  deepEqual(tags, [
    ["file:a", "file:b", sha("a")],
    ["link:next.example", "subject:next"],
    ["file:c"],
  ]);
  match(said, /2 mails may lack some tags: 1 without a last boundary, 1 with damaged base64/);

  const deep = mail(
    { "Content-Type": "message/rfc822" },
    "Content-Type: message/rfc822\n\n".repeat(99),
  );
  match((await tagsOf(deep)).said, /1 nested too deeply/);
});

Deno.test("a mail that is quoted in an mbox is part of the one around it", async () => {
  const quoted = `\nSee this\n\n${SEPARATOR}${mail({ "Message-ID": "<q@x>" }, "www.a.example")}`;
  const { tags } = await tagsOf(mbox(mixed(quoted, file("filename=a", base64("a")))));
  deepEqual(tags, [["file:a", "link:a.example", sha("a")]]);
});

Deno.test("tags over the limits are counted", async () => {
  const links = Array.from({ length: 120 }, (_, i) => `http://a.example/${i}`).join("\n");
  const { edges, said } = await readText(mail({ Subject: "x".repeat(600) }, links), { tags: true });
  deepEqual([edges[0].tags.length, edges[0].tags[0].length], [100, 500]);
  match(said, /cut or left out 22 tags: a message keeps 100 tags of up to 500 characters/);
});

Deno.test("a followed mbox gives a mail once its body is whole", () =>
  inFolder(async (folder) => {
    const path = `${folder}/inbox`;
    const text = mbox(mixed(file("filename=a", base64(BINARY))));
    await Deno.writeTextFile(path, text.slice(0, -200));
    const stop = new AbortController();
    const edges = [];
    const reading = readEdges(path, { tags: true, follow: true, signal: stop.signal })
      .forEach((edge) => edges.push(edge) && stop.abort());
    await new Promise((resolve) => setTimeout(resolve, 250));
    await Deno.writeTextFile(path, text.slice(-200), { append: true });
    await reading;
    deepEqual(edges[0].tags, ["file:a", sha(BINARY)]);
  }));

Deno.test("a followed mbox gives its last mail after a rest, or says that it waits", () =>
  inFolder(async (folder) => {
    const plain = mbox(mail({}, "See https://example.com/a")).trimEnd();
    const cut = mbox(mixed(file("filename=a", base64(BINARY)))).slice(0, -200);
    // Each ends with the first thing that it hears.
    async function firstOf(text, name) {
      await Deno.writeTextFile(`${folder}/${name}`, text);
      const [stop, heard] = [new AbortController(), []];
      const hear = (what) => heard.push(what) && stop.abort();
      const options = { tags: ["link"], follow: true, signal: stop.signal, onNotice: hear };
      await readEdges(`${folder}/${name}`, options).forEach(({ tags }) => hear(tags));
      return heard[0];
    }
    const [whole, ...unfinished] = await Promise.all([`${plain}\n`, plain, cut].map(firstOf));
    deepEqual(whole, ["link:example.com/a"]);
    for (const notice of unfinished) match(notice, /last mail has not been written to its end/);
  }));
