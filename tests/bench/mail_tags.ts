// An mbox of realistic mails: read without tags, with all of them, and only decoded and hashed.
// With LIGHTCONE_RELEASE set to a checkout of release 647a8d0, that reads it too, by turns.
import { Buffer } from "node:buffer";
import { createHash, randomBytes } from "node:crypto";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { readEdges } from "../../mod.ts";
import { median, report } from "./measure.ts";

const MAILS = 2000;
const ROUNDS = 7;
const BASE64 = "Content-Transfer-Encoding: base64\n\n";
const SENTENCE = "From what we saw last week, the figures for the third quarter need work.";

/** About 50 KB: 3 KB of headers, a text in two forms with two links, and a file of 32 KB. */
function mailOf(i: number): string {
  const link = `https://docs.example.com/d/${i % 300}/edit`;
  const signed = `${randomBytes(54).toString("base64")}\n\t`.repeat(6).trim();
  const hop = (n: number) =>
    `Received: from mx${n}.example.com (mx${n}.example.com [192.0.2.${n}])\n\tby mail.example.org ` +
    `with ESMTPS id ${i}x${n}\n\tfor <user${i % 97}@example.org>; Tue, 5 Mar 2024 09:15:01 +0000`;
  return [
    `From user${i % 89}@example.com Tue Mar  5 09:15:01 2024`,
    ...[1, 2, 3, 4].map(hop),
    ...["DKIM-Signature", "ARC-Seal", "ARC-Message-Signature", "X-Antispam-Info"]
      .map((name) => `${name}: v=1; a=rsa-sha256;\n\t${signed}`),
    `From: User ${i % 89} <user${i % 89}@example.com>`,
    `To: user${i % 97}@example.org, user${i % 83}@example.com`,
    `Date: ${new Date(1.7e12 + i * 60_000).toUTCString()}`,
    `Message-ID: <${i}@example.com>\nReferences: <${i % 300}@example.com>`,
    `Subject: RE: Forecast ${i % 300}\nMIME-Version: 1.0`,
    `Content-Type: multipart/mixed; boundary="m${i}"\n\n--m${i}`,
    `Content-Type: multipart/alternative; boundary="a${i}"\n\n--a${i}`,
    `Content-Type: text/plain; charset=utf-8\n\n${`> ${SENTENCE}\n`.repeat(14)}${link}\n--a${i}`,
    "Content-Type: text/html; charset=utf-8\nContent-Transfer-Encoding: quoted-printable\n",
    `<p class=3D"MsoNormal"><span style=3D"font-size:11pt">=\n ${SENTENCE}=\n</span></p>\n`.repeat(
      14,
    ),
    `<a href=3D"${link}">here</a> <a href=3D"https://example.com/">us</a>\n--a${i}--\n--m${i}`,
    `Content-Type: application/pdf\nContent-Disposition: attachment; filename="plan ${i}.pdf"`,
    `${BASE64}${randomBytes(32_000).toString("base64").replace(/.{76}/g, "$&\n")}\n--m${i}--\n\n`,
  ].join("\n");
}

/** Reads the file and hashes its attachments, whose places it finds with no parsing at all. */
async function decodeAndHash(path: string): Promise<number> {
  let [count, rest] = [0, ""];
  using file = await Deno.open(path);
  const buffer = Buffer.alloc(1 << 20);
  for (let length; (length = await file.read(buffer));) {
    const text = rest + buffer.toString("latin1", 0, length);
    let done = 0;
    for (let start, end; (start = text.indexOf(BASE64, done)) >= 0; done = end, count++) {
      if ((end = text.indexOf("--", start)) < 0) break;
      const bytes = Buffer.from(text.slice(start + BASE64.length, end), "base64");
      createHash("sha256").update(bytes).digest("hex");
    }
    rest = text.slice(done);
  }
  return count;
}

async function countEdges(read: typeof readEdges, path: string, tags?: true): Promise<number> {
  let count = 0;
  await read(path, tags && { tags }).forEach((edge) => {
    if (!tags || edge.tags?.length === 6) count++;
  });
  return count;
}

/** Prints each reader's speed, by CPU time, and its time beside decoding and hashing alone. */
export async function run(): Promise<void> {
  // The release's packages must not get into the lock file.
  const args = ["run", "--allow-all", "--quiet", "--no-lock", import.meta.url];
  const { success } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
  if (!success) throw new Error("The benchmark failed");
}

async function measure(): Promise<void> {
  const checkout = Deno.env.get("LIGHTCONE_RELEASE");
  const release = checkout &&
    await import(pathToFileURL(`${checkout}/streams/readers/read_edges.ts`).href);
  const path = await Deno.makeTempFile({ suffix: ".mbox" });
  const works: [string, () => Promise<number>][] = [
    ["base64 and SHA-256 alone", () => decodeAndHash(path)],
    ["all tags", () => countEdges(readEdges, path, true)],
    ["no tags", () => countEdges(readEdges, path)],
  ];
  if (release) works.push(["the release", () => countEdges(release.readEdges, path)]);
  try {
    const mbox = Array.from({ length: MAILS }, (_, i) => mailOf(i)).join("");
    await Deno.writeTextFile(path, mbox);
    const times = works.map((): number[] => []);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [i, [name, work]] of works.entries()) {
        const before = process.cpuUsage();
        if (await work() < MAILS) throw new Error(`${name}: some mails were missed`);
        const { user, system } = process.cpuUsage(before);
        times[i].push(user + system);
      }
    }
    report(works.map(([name], i) => ({
      [`${MAILS} mails of ${Math.round(mbox.length / MAILS / 1000)} KB`]: name,
      "MB/s": mbox.length / median(times[i]),
      "time, to the first row's": median(times[i]) / median(times[0]),
    })));
  } finally {
    await Deno.remove(path);
  }
}

if (import.meta.main) await measure();
