import { createHash } from "node:crypto";
import { createReadStream, statSync } from "node:fs";
import { relative } from "node:path";
import type { ByteOrigin } from "../../readers/parsing/settings.ts";
import type { Chunks } from "../../readers/bytes/chunks.ts";
import type { Digest, InputDigest } from "../../report/report.ts";
import { InputError } from "../../values/input_error.ts";

/** The SHA-256 of bytes as they go by. */
class RunningDigest {
  bytes = 0;
  readonly #hash = createHash("sha256");

  add(chunk: Uint8Array): this {
    this.bytes += chunk.length;
    this.#hash.update(chunk);
    return this;
  }

  digest(name: string): Digest {
    return { name, bytes: this.bytes, sha256: this.#hash.digest("hex") };
  }
}

/** A file or a stream that was opened. */
interface Opened {
  readonly path?: string;
  /** What tells whether the file has changed since. */
  readonly stamp?: string;
  /** Absent for a file that was not read from its start to its end. */
  hash?: RunningDigest;
}

export function digestOf(name: string, bytes: Uint8Array): Digest {
  return new RunningDigest().add(bytes).digest(name);
}

/**
 * Takes the SHA-256 of the very bytes that are parsed, so a log that grows and a stream that cannot
 * be read twice are no trouble. Zips and databases are not read from start to end. They are hashed
 * afterwards, and must not have changed since they were opened.
 */
export class InputDigests {
  readonly #inputs = new Map<ByteOrigin["input"], Map<string | undefined, Opened>>();

  /** The readers' `tapBytes`. */
  readonly tap = (chunks: Chunks, { input, path }: ByteOrigin): Chunks => {
    const opened = this.#open({ input, path });
    const hash = new RunningDigest();
    if (path === undefined) opened.hash = hash;
    return (async function* () {
      for await (const chunk of chunks) {
        hash.add(chunk);
        yield chunk;
      }
      opened.hash = hash;
    })();
  };

  /** Notes a database that is about to be read, with the write-ahead log that is part of it. */
  expectDatabase(path: string): void {
    const log = `${path}-wal`;
    const hasLog = Boolean(statSync(log, { throwIfNoEntry: false })?.size);
    for (const name of hasLog ? [path, log] : [path]) this.#open({ input: { name }, path: name });
  }

  /** One digest for each input. Call it once all are read. */
  async finish(): Promise<InputDigest[]> {
    const digests: InputDigest[] = [];
    for (const [{ name = "input" }, opened] of this.#inputs) {
      const isFolder = !opened.has(name) && !opened.has(undefined);
      const files = [];
      for (const { path, stamp, hash } of opened.values()) {
        const whole = hash ?? await digestUnchanged(path!, stamp);
        files.push(whole.digest(isFolder ? relative(name, path!) : name));
      }
      digests.push(isFolder ? folderDigest(name, files) : files[0]);
    }
    return digests;
  }

  // A folder without mail is gone through twice, and it is the second time that counts.
  #open({ input, path }: ByteOrigin): Opened {
    const opened = { path, stamp: path && stampOf(path) };
    this.#inputs.set(input, (this.#inputs.get(input) ?? new Map()).set(path, opened));
    return opened;
  }
}

async function digestUnchanged(path: string, stamp: string | undefined): Promise<RunningDigest> {
  const hash = new RunningDigest();
  for await (const chunk of createReadStream(path)) hash.add(chunk);
  if (stampOf(path) === stamp) return hash;
  throw new InputError("it changed while it was read; report on a copy of it", { file: path });
}

function stampOf(path: string): string | undefined {
  try {
    const { ino, size, mtimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs}`;
  } catch {
    // The readers say what is wrong with the file.
    return undefined;
  }
}

function folderDigest(name: string, files: Digest[]): InputDigest {
  files.sort((a, b) => a.name < b.name ? -1 : 1);
  const list = files.map(({ sha256, name }) => `${sha256}  ${name}\n`).join("");
  const bytes = files.reduce((sum, file) => sum + file.bytes, 0);
  return { ...digestOf(name, new TextEncoder().encode(list)), bytes, files };
}
