import { createHash } from "node:crypto";
import { createReadStream, statSync } from "node:fs";
import type { NamedEdge } from "../../../lib/edge.ts";
import type { Load, LoadedFile } from "../../monitor/contract/load.ts";
import type { LoadBook } from "../../monitor/loads/load_book.ts";
import { RunningLoad } from "../../monitor/loads/running_load.ts";
import type { ReadOptions } from "../../readers/options.ts";
import type { ReadSettings } from "../../readers/parsing/settings.ts";
import { nameOf } from "../../readers/sources/input.ts";
import { withoutValues } from "../../values/without_values.ts";
import { isDatabase } from "../database_input.ts";
import { notify } from "../output/terminal.ts";
import { digestOf, InputDigests } from "../report/digests.ts";

type Read = (settings: ReadOptions & Omit<ReadSettings, "format">) => AsyncIterable<NamedEdge[]>;

interface Entry {
  readonly name: string;
  readonly load: RunningLoad;
  readonly digests: InputDigests;
  readonly notices: string[];
}

/** Records each file of a command line as a load. They are read together, as in any command. */
export class FileLoads {
  readonly #entries: Entry[] = [];

  constructor(private readonly book: LoadBook) {}

  /** Goes on with the load that a file had before, if it had one, so that a restart makes no second. */
  async add(path: string, reading: ReadOptions): Promise<void> {
    const file = { name: nameOf(path), options: optionsOf(reading) };
    const old = await this.#earlier(path, file);
    if (old === undefined) this.#warnOfNamesake(file);
    const name = old?.name ?? file.name;
    const load = new RunningLoad(this.book, { ...file, name }, old?.id ?? this.#newId(path, file));
    const digests = new InputDigests();
    if (isDatabase(path)) digests.expectDatabase(path);
    this.#entries.push({ name: file.name, load, digests, notices: [] });
  }

  /** The batches of a read of all the files, each marked as its file's. */
  async *batches(read: Read): AsyncGenerator<NamedEdge[]> {
    const entries = this.#entries;
    let current = -1;
    const batches = read({
      marksPlainIds: true,
      scans: true,
      onInput: () => current++,
      tapBytes: (chunks, origin) => entries[current].digests.tap(chunks, origin),
      onNotice(text) {
        notify(withoutValues(text));
        // The summaries come after the last file.
        const named = entries.find(({ name }) => text.startsWith(`${name}: `));
        (named ?? entries[Math.max(current, 0)]).notices.push(text);
      },
    });
    for await (const batch of batches) yield entries[current].load.own(batch);
  }

  /** Call once all is stored. A store that is full must not keep the server from starting. */
  async end(): Promise<void> {
    for (const { name, load, digests, notices } of this.#entries) {
      try {
        const [{ sha256, bytes } = digestOf(name, new Uint8Array())] = await digests.finish();
        await load.end({ digest: { sha256, bytes }, notices });
      } catch (error) {
        notify(
          `warning: the load of ${name} is not recorded as whole: ${(error as Error).message}`,
        );
      }
      load.release();
    }
  }

  // A file that has only grown is the same load. A folder or a stream is known by its name.
  async #earlier(path: string, { name, options }: LoadedFile): Promise<Load | undefined> {
    const { book } = this;
    const size = sizeOf(path);
    for (const load of book.all().reverse()) {
      if (book.running.has(load.id) || !book.agrees(load, { options })) continue;
      const hasName = book.agrees(load, { name });
      if (size === undefined || load.bytes === null) {
        if (hasName) return load;
      } else if (load.bytes === size || (hasName && load.bytes < size)) {
        if (await digestOfStart(path, load.bytes) === load.sha256) return load;
      }
    }
  }

  #warnOfNamesake({ name }: LoadedFile): void {
    const { book } = this;
    const other = book.all().findLast((load) => load.held > 0 && book.agrees(load, { name }));
    if (other === undefined || book.running.has(other.id)) return;
    notify(
      `warning: ${name} was loaded before with other bytes or options, and those events still ` +
        `count. To take them back, send DELETE /loads/${other.id}`,
    );
  }

  // Nodes that start with the same file at the same moment must come to the same id.
  #newId(path: string, file: LoadedFile): string {
    const { book } = this;
    for (let tries = 0;; tries++) {
      const id = shortDigest([file, sizeOf(path), tries]);
      if (!book.has(id) && !book.isTakenBack(id) && !book.running.has(id)) return id;
    }
  }
}

// They are named as a post's are. Lists of people are given by a digest, so that no name is kept.
function optionsOf(reading: ReadOptions): LoadedFile["options"] {
  const { format, timeUnit, timezone, dateOrder, year, region, owner, encoding } = reading;
  const { keepUndelivered, skipBadRows, tags, phrases, columns, aliases, groups } = reading;
  return JSON.parse(JSON.stringify({
    ...{ format, timeUnit, timezone, dateOrder, year, region, owner, encoding },
    ...{ keepUndelivered, skipBadRows, tags, phrase: phrases },
    columns: columns && Object.entries(columns).map((pair) => pair.join("=")).join(),
    aliases: aliases && shortDigest(aliases),
    groups: groups && shortDigest(groups),
  }));
}

function shortDigest(value: unknown): string {
  const text = JSON.stringify(value instanceof Map ? [...value] : value);
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

function sizeOf(path: string): number | undefined {
  try {
    const facts = statSync(path);
    return facts.isFile() ? facts.size : undefined;
  } catch {
    // It is a URL, or a file about which the readers will say what is wrong.
    return undefined;
  }
}

async function digestOfStart(path: string, bytes: number): Promise<string | undefined> {
  const hash = createHash("sha256");
  try {
    if (bytes > 0) {
      for await (const chunk of createReadStream(path, { end: bytes - 1 })) hash.update(chunk);
    }
    return hash.digest("hex");
  } catch {
    return undefined;
  }
}
