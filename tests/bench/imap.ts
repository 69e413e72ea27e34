// Real Dovecot on loopback: the time from a delivery to its alert, and a first read of a large folder.
import process from "node:process";
import { readEdges } from "../../mod.ts";
import { imapFolder } from "../../streams/connectors/mod.ts";
import { Dovecot, PASSWORD } from "../connectors/dovecot.ts";
import { journalReport, LOGIN, mail, withHostname } from "../connectors/imap_support.ts";
import { Lines, tempFolder } from "../support/cli.ts";
import { serve } from "../support/serve.ts";
import { median, peakMegabytes, report, settle } from "./measure.ts";

const MAILS = 100_000;
const MARKS = 5;
const DELIVERIES = 11;
const HOP = "Received: from mx.example.com (mx.example.com [192.0.2.1])\n\tby mail.example.org " +
  "with ESMTPS id 4TpQ; Tue, 5 Mar 2024 09:15:01 +0000\n";

export async function run(): Promise<void> {
  await timeAlerts();
  await using dovecot = await Dovecot.start();
  const parts = { headers: HOP.repeat(3), body: "The figures need work.\n".repeat(100) };
  for (let n = 0; n < MAILS; n++) {
    const text = mail(n, parts).replace(`r${n}@`, `r${n % 1000}@`);
    Deno.writeTextFileSync(`${dovecot.maildir}/cur/${1e6 + n}:2,`, text);
  }
  await timeRead(dovecot);
  await timeServe(dovecot);
}

async function timeAlerts(): Promise<void> {
  await using dovecot = await Dovecot.start();
  using folder = tempFolder();
  const args = `${dovecot.url()} --follow --source ann@example.com --outside *@example.com`;
  await using server = await serve(args, { cwd: folder.path, env: LOGIN, wrap: withHostname });
  const stream = new Lines((await server.send("GET /watches/default/stream")).body);
  const times = [];
  for (let n = 0; n < DELIVERIES; n++) {
    await new Promise((go) => setTimeout(go, 200));
    const start = performance.now();
    dovecot.put(String(n), journalReport(n, `blind${n}@example.org`), "new");
    while (await stream.next() !== "event: alert");
    times.push(performance.now() - start);
  }
  await stream.close();
  report([{ "delivery to alert, median ms": median(times), "longest ms": Math.max(...times) }]);
}

async function timeRead(dovecot: Dovecot): Promise<void> {
  const rows = [];
  const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
  let count = 0;
  await readEdges(imapFolder(dovecot.url(), { password: PASSWORD })).forEach(() => {
    if (++count % (MAILS / MARKS) !== 0) return;
    settle();
    const { user, system } = process.cpuUsage(cpuBefore);
    rows.push({
      "readEdges, mails so far": count,
      "mails/s": count / (performance.now() - start) * 1000,
      "mails per CPU second": count / (user + system) * 1e6,
      "live heap MB": process.memoryUsage().heapUsed / 2 ** 20,
      "peak resident MB": peakMegabytes(Deno.pid),
    });
  });
  report(rows);
}

async function timeServe(dovecot: Dovecot): Promise<void> {
  using folder = tempFolder();
  const start = performance.now();
  const options = { cwd: folder.path, env: LOGIN, wrap: withHostname };
  await using server = await serve(`${dovecot.url()} --follow`, options);
  report([{
    "serve, events stored": await server.metric("held_events"),
    "mails/s": MAILS / (performance.now() - start) * 1000,
    "peak resident MB": peakMegabytes(server.process.pid),
  }]);
}
