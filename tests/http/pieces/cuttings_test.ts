// However a log is cut into posts, they store what one post of the whole log does.

import { gzipSync } from "node:zlib";
import { deepEqual, equal, ok } from "../../deps/assert.ts";
import { seededRandom } from "../../support/random.ts";
import { Client } from "../support/client.ts";
import { held, heldOfWhole, LOGS, mail, Restartable, STREAM } from "./support.ts";

const ROUNDS = Number(Deno.env.get("LIGHTCONE_CUTTING_ROUNDS") ?? 1);
const OPTIONS = { timezone: "Europe/Berlin" };

function cutAt(bytes: Uint8Array, isCut: (at: number) => boolean): Uint8Array[] {
  const ends = [...bytes.keys().drop(1).filter(isCut), bytes.length];
  return ends.map((end, i) => bytes.subarray(ends[i - 1] ?? 0, end));
}

async function heldOfPieces(pieces, query = "", options = OPTIONS): Promise<string[]> {
  await using client = new Client({}, options);
  for (const piece of pieces) await client.json(STREAM + query, piece);
  await client.json(`${STREAM}${query}&end`);
  return await held(client.monitor);
}

for (const [name, log] of LOGS) {
  Deno.test(`any cutting of ${name} gives the edges of the whole file`, async () => {
    const whole = await heldOfWhole(log, "year=2024", OPTIONS);
    ok(whole.length > 0);
    deepEqual(await heldOfPieces(cutAt(log, (at) => log[at - 1] === 0x0a)), whole);

    const query = "&keepUndelivered&tags=all";
    const all = await heldOfWhole(log, `year=2024${query}`, OPTIONS);
    for (let seed = 1; seed <= ROUNDS; seed++) {
      const random = seededRandom(seed);
      const pieces = cutAt(log, () => random() < (seed % 2 ? 0.01 : 0.03));
      deepEqual(await heldOfPieces(pieces, query), all, `seed ${seed}`);
    }

    // The answer to a post is lost at each restart, so its piece is sent again.
    await using server = new Restartable(OPTIONS);
    const random = seededRandom(log.length);
    for (const piece of cutAt(log, () => random() < 4 / log.length)) {
      await server.client.json(STREAM, piece);
      await server.restart();
      if (piece.length >= 16) equal((await server.client.json(STREAM, piece)).accepted, 0);
    }
    await server.client.json(`${STREAM}&end`);
    deepEqual(await held(server.client.monitor), whole);
  });
}

Deno.test("a log may come a byte at a time, with CRLF and letters of several bytes", async () => {
  const { start, to } = mail("A1B", { from: "zoë@x.org" });
  const log = new TextEncoder().encode((start + to("李@y.org")).replaceAll("\n", "\r\n"));
  const stored = await heldOfPieces(cutAt(log, () => true));
  deepEqual(stored, await heldOfWhole(log, "year=2024", OPTIONS));
  equal(JSON.parse(stored[0]).to, "李@y.org");
});

Deno.test("the year moves on at New Year, also over a restart", async () => {
  const { start, to } = mail("A1B", { at: "Dec 31 23:59:59" });
  await using server = new Restartable();
  await server.client.json(STREAM, start);
  await server.restart();
  await server.client.json(STREAM, to("bob@y.org", "Jan  1 00:00:01"));
  const [{ time, arrival }] = await Array.fromAsync(server.client.monitor.events());
  deepEqual([time, arrival], [Date.UTC(2025, 0) / 1000 - 1, Date.UTC(2025, 0) / 1000 + 1]);
});

Deno.test("equal messages without ids count once each, whichever piece repeats", async () => {
  const sms = (text) =>
    `2024-03-05 09:15:00 Sent SMS [SMSC:a] [from:+12025550101] [to:+12025550102] [msg:1:${text}]\n`;
  const pieces = [sms("a") + sms("a"), sms("b"), sms("c") + sms("a")];
  const whole = await heldOfWhole(pieces.join(""), "year=2024", OPTIONS);
  equal(whole.length, 5);
  deepEqual(await heldOfPieces([pieces[0], pieces[1], pieces[0], pieces[2], ...pieces]), whole);
});

const fromVector = (message) => ({
  ...{ file: "/var/log/mail.log", host: "mx", message },
  ...{ source_type: "file", timestamp: "2026-01-01T00:00:00.123456789Z" },
});
const fromFluentBit = (log) => ({ date: 1767225600.123456, log });
const eachAsJson = (lines, shape) => lines.map((line) => JSON.stringify(shape(line)));
const BODIES = {
  "lines without the last break": (lines) => lines.join("\n"),
  "Vector's array": (lines) => JSON.stringify(lines.map(fromVector)),
  "Vector's lines": (lines) => eachAsJson(lines, fromVector).join("\n"),
  "Vector's array from Kafka": (lines) => lines.map((line) => ({ message: line, topic: "mail" })),
  "Fluent Bit's json, gzipped": (lines) => gzipSync(JSON.stringify(lines.map(fromFluentBit))),
  "Fluent Bit's json_lines": (lines) => eachAsJson(lines, fromFluentBit).join("\n") + "\n",
  "Fluent Bit's json_stream": (lines) => eachAsJson(lines, fromFluentBit).join(""),
};

for (const [kind, bodyOf] of Object.entries(BODIES)) {
  Deno.test(`a stream takes ${kind}`, async () => {
    const names = ["debian_postfix.log", "debian_exim_syslog.log", "exchange.log"];
    for (const name of kind.startsWith("lines") ? names.slice(0, -1) : names) {
      const lines = new TextDecoder().decode(LOGS.get(name)).trimEnd().split("\n");
      const pieces = [];
      while (lines.length > 0) pieces.push(bodyOf(lines.splice(0, 3)));
      const twice = pieces.flatMap((piece) => [piece, piece]);
      deepEqual(await heldOfPieces(twice), await heldOfWhole(LOGS.get(name), "year=2024", OPTIONS));
    }
  });
}

Deno.test("lines may begin alike and be cut alike, and may end in CR alone", async () => {
  const { start, to } = mail("A1B");
  const log = start + to("bob@y.org") + to("dee@y.org");
  const whole = await heldOfWhole(log, "year=2024", OPTIONS);
  deepEqual(await heldOfPieces(log.split(/(?<=\n|smtp\[1\])/)), whole);
  const exchange = new TextDecoder().decode(LOGS.get("exchange.log")).replace(/\r?\n/g, "\r");
  const pieces = exchange.match(/[^]{1,400}/g);
  deepEqual(await heldOfPieces(pieces), await heldOfWhole(exchange, "year=2024", OPTIONS));
});
