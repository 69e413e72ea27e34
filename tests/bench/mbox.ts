// Peak memory of reading a 1 GB mbox, beside a small one. Each is read in a process of its own.
import { resourceUsage } from "node:process";
import { readEdges } from "../../streams/readers/read_edges.ts";
import { generate } from "./generator.ts";

const MEGABYTE = 1e6;
/** 25 kB, about the size of an average mail with its share of attachments. */
const BODY = `${"QmFzZTY0".repeat(9)}\n`.repeat(340);
const CORRESPONDENTS = 2000;

interface Measurement {
  edges: number;
  seconds: number;
  peak: number;
  /** The heap still in use at the end, with every edge kept. */
  held: number;
}

function writeMbox(path: string, megabytes: number): void {
  using file = Deno.createSync(path);
  const encoder = new TextEncoder();
  const size = { edges: Math.ceil(megabytes * MEGABYTE / BODY.length), vertices: CORRESPONDENTS };
  let count = 0;
  generate(size, (from, to, time) => {
    const bytes = encoder.encode([
      `From user${from}@example.com Tue Mar  5 09:15:01 2024`,
      `From: User ${from} <user${from}@example.com>`,
      `To: user${to}@example.com`,
      `Date: ${new Date((1.7e9 + time) * 1000).toUTCString()}`,
      `Message-ID: <message${count++}@example.com>`,
      "Subject: synthetic",
      "",
      `${BODY}\n`,
    ].join("\n"));
    for (let at = 0; at < bytes.length;) at += file.writeSync(bytes.subarray(at));
  });
}

/** Reads a file and keeps its edges, which would also keep any text that they were cut from. */
async function measureHere(path: string): Promise<Measurement> {
  const start = performance.now();
  const kept: unknown[] = [];
  await readEdges(path).forEach((edge) => kept.push(edge));
  const seconds = (performance.now() - start) / 1000;
  (globalThis as { gc?: () => void }).gc?.();
  const held = Deno.memoryUsage().heapUsed / MEGABYTE;
  return { edges: kept.length, seconds, held, peak: resourceUsage().maxRSS * 1024 / MEGABYTE };
}

async function measure(megabytes: number): Promise<Measurement> {
  const path = await Deno.makeTempFile({ suffix: ".mbox" });
  try {
    writeMbox(path, megabytes);
    const args = ["run", "--allow-all", "--v8-flags=--expose-gc", import.meta.url, path];
    const { stdout } = await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" })
      .output();
    const result: Measurement = JSON.parse(new TextDecoder().decode(stdout));
    console.log(
      `mbox of ${megabytes} MB: ${result.edges} edges in ${result.seconds.toFixed(1)} s, ` +
        `peak ${result.peak.toFixed(0)} MB, held ${result.held.toFixed(0)} MB`,
    );
    return result;
  } finally {
    await Deno.remove(path);
  }
}

/** Prints both peaks and their ratio. */
export async function run(): Promise<void> {
  const small = await measure(100);
  const large = await measure(1000);
  console.log(
    `Ten times the bytes take ${(large.peak / small.peak).toFixed(2)} times the peak memory`,
  );
}

if (import.meta.main) {
  if (Deno.args.length === 0) await run();
  else console.log(JSON.stringify(await measureHere(Deno.args[0])));
}
