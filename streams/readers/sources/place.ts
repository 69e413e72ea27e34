import { createHash } from "node:crypto";
import type { InputContext } from "../parsing/input_context.ts";
import type { FollowedTable } from "../tables/followed_tables.ts";
import { joined, QUIET } from "../bytes/chunks.ts";
import { fileChunks } from "./files.ts";
import { unzipped } from "./gunzip.ts";

/**
 * Which file was being followed, in plain JSON that holds none of its rows. A file is known by how
 * it starts, since that outlasts renaming, copying and compression.
 */
export interface Place {
  /** The length and the SHA-256 of its start. */
  readonly length: number;
  readonly digest: string;
  /** When it was last written, in Unix seconds. */
  readonly modified: number;
  /** Present while it has given no edge: an empty start, or a header, is that of any successor. */
  readonly inode?: string;
  readonly table?: FollowedTable;
}

/**
 * The place of every input of a read, by its absolute path. A follower resumes from its own, and
 * moves it whenever the file is quiet. It holds once all the edges that were read so far are safe.
 */
export type Places = Map<string, Place | undefined>;

const START_BYTES = 4096;

/** The first bytes of a file, unzipped. */
export class FileStart {
  #bytes = QUIET;
  #digest: string | undefined;

  static async of(path: string, context: InputContext): Promise<FileStart> {
    const start = new FileStart();
    for await (const chunk of unzipped(fileChunks(path, context), context)) {
      start.extend(chunk);
      if (start.length === START_BYTES) break;
    }
    return start;
  }

  get length(): number {
    return this.#bytes.length;
  }

  get digest(): string {
    return this.#digest ??= digestOf(this.#bytes);
  }

  extend(chunk: Uint8Array): void {
    if (chunk.length === 0 || this.length === START_BYTES) return;
    this.#bytes = joined(this.#bytes, chunk.subarray(0, START_BYTES - this.length));
    this.#digest = undefined;
  }

  /** Whether this file could have grown from one that started so. */
  continues({ length, digest }: Pick<Place, "length" | "digest">): boolean {
    return digestOf(this.#bytes.subarray(0, length)) === digest;
  }
}

function digestOf(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("base64url");
}
