import { fileURLToPath } from "node:url";
import { join } from "node:path";
import { sqliteStore } from "../../../streams/monitor/stores/sqlite_store.ts";
import { tempFolder } from "../../support/cli.ts";
import { Client } from "../support/client.ts";

const FIXTURES = fileURLToPath(new URL("../../readers/fixtures", import.meta.url));
export const STREAM = "POST /events?stream=mx&year=2024";

/** The bytes of every server's log among the readers' fixtures, by name. */
export const LOGS = new Map(
  [FIXTURES, join(FIXTURES, "inputs")].flatMap((folder) =>
    [...Deno.readDirSync(folder)].map(({ name }) => name).sort()
      .filter((name) => name.endsWith(".log") && name !== "other.log")
      .map((name) => [name, Deno.readFileSync(join(folder, name))] as const)
  ),
);

/** The lines that Postfix logs of one mail. */
export function mail(queueId: string, { from = "ann@x.org", at = "Mar  5 09:00:00" } = {}) {
  const line = (daemon, text, stamp = at) =>
    `${stamp} mx postfix/${daemon}[1]: ${queueId}: ${text}\n`;
  const id = line("cleanup", `message-id=<id-${queueId}@x.org>`);
  const sender = line("qmgr", `from=<${from}>, size=1, nrcpt=1 (queue active)`);
  return {
    id,
    sender,
    start: id + sender,
    to: (to, stamp = at, status = "sent") =>
      line(
        "smtp",
        `to=<${to}>, relay=mx.y.org[192.0.2.1]:25, delay=0, status=${status} (Ok)`,
        stamp,
      ),
    piped: (to) => line("pipe", `to=<${to}>, relay=lda, delay=0, status=sent (delivered via lda)`),
    removed: line("qmgr", "removed"),
  };
}

/** The events that a monitor holds, in an order that does not depend on how they came. */
export async function held(monitor): Promise<string[]> {
  return (await Array.fromAsync(monitor.events(), (edge) => JSON.stringify(edge))).sort();
}

export async function pairs(monitor): Promise<string[]> {
  return (await Array.fromAsync(monitor.events(), ({ from, to }) => `${from}>${to}`)).sort();
}

/** What one post of a whole log stores. */
export async function heldOfWhole(log, query = "year=2024", options = {}): Promise<string[]> {
  await using client = new Client({}, options);
  await client.json(`POST /events?resumable&${query}`, log);
  return await held(client.monitor);
}

/** A monitor on a SQLite file, which can be started again. */
export class Restartable {
  readonly #folder = tempFolder();
  client: Client;

  constructor(private readonly options = {}) {
    this.client = this.#start();
  }

  async restart(): Promise<void> {
    await this.client.monitor.close();
    this.client = this.#start();
  }

  /** All bytes of the file and of its write-ahead log. */
  get bytes(): string {
    const { path } = this.#folder;
    return [...Deno.readDirSync(path)].filter(({ name }) => !name.endsWith("-shm"))
      .map(({ name }) => new TextDecoder().decode(Deno.readFileSync(join(path, name)))).join();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.client.monitor.close();
    this.#folder[Symbol.dispose]();
  }

  #start(): Client {
    return new Client({}, { ...this.options, store: sqliteStore(join(this.#folder.path, "l.db")) });
  }
}
