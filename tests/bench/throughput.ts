// Starting, restarting and reading, by turns with the checkout of release 647a8d0 that the variable
// LIGHTCONE_RELEASE names. Every run has a process of its own, and the best counts.
import { join } from "node:path";
import { deepEqual, ok } from "../deps/assert.ts";
import { CHECKOUT, tempFolder } from "../support/cli.ts";
import { Server } from "../support/serve.ts";
import { WATCHES } from "./broad_watches.ts";
import { ONE_MILLION } from "./generator.ts";
import { run as timeMail } from "./mail_tags.ts";
import { report, timeProcess } from "./measure.ts";
import { READER_INPUTS, writeInput } from "./reader_inputs.ts";

const RELEASE = Deno.env.get("LIGHTCONE_RELEASE");
const DENO = [Deno.execPath(), "run", "--allow-all", "--quiet", "--no-lock"];
const TABLES = ["CSV", "CSV, US dates", "CSV, date and clock", "JSON, indented"];

type Works = Record<string, () => Promise<number>>;

const commandIn = (checkout: string) => join(checkout, "streams/cli/main.ts");

/** Prints each work's best milliseconds, and their ratio to the first one's. */
async function compare(title: string, rounds: number, works: Works): Promise<void> {
  const best = Object.keys(works).map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    for (const [i, work] of Object.values(works).entries()) {
      best[i] = Math.min(best[i], await work());
    }
  }
  const ratios = best.map((ms) => ({ ms, "to the first row's": ms / best[0] }));
  report(Object.keys(works).map((name, i) => ({ [title]: name, ...ratios[i] })));
}

function besideRelease(work: (checkout: string) => Promise<number>): Works {
  return { ...RELEASE && { "the release": () => work(RELEASE) }, "this": () => work(CHECKOUT) };
}

async function timeTinyFile(folder: string): Promise<void> {
  const [path, empty] = [join(folder, "tiny.csv"), join(folder, "empty.ts")];
  Deno.writeTextFileSync(path, "from,to,time\na,b,1\nb,c,2\n");
  Deno.writeTextFileSync(empty, "");
  const foremost = async (checkout: string, ...flags: string[]) => {
    const args = [commandIn(checkout), "foremost", path, "--source", "a"];
    return (await timeProcess([...DENO, ...flags, ...args])).ms;
  };
  await compare("foremost on a tiny file", 10, {
    ...besideRelease(foremost),
    "this, with lazy imports": () => foremost(CHECKOUT, "--unstable-lazy-dynamic-imports"),
    "an empty script": async () => (await timeProcess([...DENO, empty])).ms,
  });
}

/** The milliseconds from starting `serve` until it is ready and `ask` has its answers. */
async function timeServe(checkout: string, args: string[], ask: (server: Server) => Promise<void>) {
  const start = performance.now();
  const command = [...DENO, commandIn(checkout), "serve", "--port", "0", ...args];
  await using server = await Server.start(command);
  await ask(server);
  const ms = performance.now() - start;
  await server.stop();
  return ms;
}

async function timeRestart(folder: string): Promise<void> {
  const pathOf = (checkout: string) => join(folder, checkout === CHECKOUT ? "this.db" : "old.db");
  const writer = import.meta.resolve("./restart.ts");
  await timeProcess([...DENO, writer, RELEASE ?? CHECKOUT, pathOf(CHECKOUT)]);
  if (RELEASE) Deno.copyFileSync(pathOf(CHECKOUT), pathOf(RELEASE));
  let first: unknown;
  const restart = (checkout: string) =>
    timeServe(checkout, ["--db", pathOf(checkout)], async (server) => {
      const answers = await Promise.all(WATCHES.map(async (id) => {
        const { reached, arrivals } = await server.json(`GET /watches/${id}`);
        return { reached, arrivals };
      }));
      deepEqual(answers, first ??= answers);
    });
  // The first round also migrates the file.
  await compare("a restart on 1M, to ten broad watches", 3, besideRelease(restart));
}

async function timeTables(folder: string): Promise<void> {
  const pathOf = (name: string) => join(folder, `table${TABLES.indexOf(name)}`);
  for (const name of TABLES) writeInput(READER_INPUTS[name], pathOf(name));
  const read = async (name: string) => {
    const reader = [import.meta.resolve("./readers.ts"), "--read", CHECKOUT, name, pathOf(name)];
    const { ms, edges } = JSON.parse((await timeProcess([...DENO, ...reader])).text);
    ok(edges === ONE_MILLION.edges, name);
    return ms;
  };
  const serve = () =>
    timeServe(CHECKOUT, ["--db", ":memory:", pathOf("CSV")], async (server) => {
      ok(await server.metric("held_events") === ONE_MILLION.edges);
    });
  await compare("1M rows", 3, {
    ...Object.fromEntries(TABLES.map((name) => [`readGraph: ${name}`, () => read(name)])),
    "CSV into serve": serve,
  });
}

export async function run(): Promise<void> {
  using folder = tempFolder();
  await timeTinyFile(folder.path);
  await timeRestart(folder.path);
  await timeTables(folder.path);
  await timeMail();
}
