import { basename, resolve } from "node:path";
import { InputError, problemOf } from "../../values/input_error.ts";
import { phrase, type Wording } from "../../values/wording.ts";
import type { InputContext } from "../parsing/input_context.ts";
import type { ReadSettings } from "../parsing/settings.ts";
import { FollowedTables } from "../tables/followed_tables.ts";
import type { Chunks } from "../bytes/chunks.ts";
import { fileChunks, statIfPresent } from "./files.ts";
import { unzipped } from "./gunzip.ts";
import { parseBytes } from "./parse_bytes.ts";
import { FileStart, type Place, type Places } from "./place.ts";
import { missingAfter, type Sibling, siblingsSince } from "./rotated.ts";
import type { Steps } from "./steps.ts";

/** Reads whatever file has one path, as it grows and through its rotations. */
export class FileFollower {
  readonly #places: Places;
  readonly #tables: FollowedTables;

  constructor(private readonly path: string, private readonly context: InputContext) {
    const { places = new Map() }: ReadSettings & { places?: Places } = context.options;
    this.#places = places;
    this.#tables = context.read.shared(FollowedTables);
  }

  async *steps(): Steps {
    const { path, context } = this;
    const place = this.#places.get(resolve(path));
    if (place !== undefined) yield* this.#catchUp(place);
    if (!await statIfPresent(path, context)) {
      context.notice("there is no such file yet; waiting for it");
      const { length, digest } = new FileStart();
      const nothing = { length, digest, modified: Date.now() / 1000, inode: "" };
      if (place === undefined) this.#places.set(resolve(path), nothing);
    }
    while (true) {
      while (!await statIfPresent(path, context)) yield "quiet";
      yield* this.#follow(path);
      context.tell("was rotated or truncated; reading it from the start", context);
      context.summarize();
    }
  }

  /** Reads a file until it is truncated, or until the followed path names another with content. */
  async *#follow(file: string): Steps {
    const { context } = this;
    const inode = await this.#inodeOf(file);
    const [start, edgesBefore] = [new FileStart(), context.edges];
    for await (const step of parseBytes(this.#chunks(file, start), context, { followed: true })) {
      if (step === "quiet") {
        const { length, digest } = start;
        const place = { length, digest, modified: context.modified ?? 0 };
        const table = this.#tables.get(context.name);
        const isBare = context.edges === edgesBefore;
        this.#places.set(resolve(this.path), { ...place, table, ...isBare && { inode } });
      }
      yield step;
    }
  }

  async *#chunks(file: string, start: FileStart): Chunks {
    const { context } = this;
    const inode = await this.#inodeOf(file);
    let read = 0;
    for await (const chunk of unzipped(fileChunks(file, context, this.path), context)) {
      start.extend(chunk);
      read += chunk.length;
      yield chunk;
    }
    const { length, digest } = start;
    if (length === 0 || inode !== await this.#inodeOf(this.path)) return;

    // It was truncated in place. What it gained since the last look is in the copy made before that.
    const place = { length, digest, modified: context.modified ?? 0 };
    const copies = await siblingsSince(this.path, place, context);
    const copy = copies.filter((sibling) => sibling.start?.continues(place))
      .reduce<Sibling | undefined>(
        (last, next) => last?.mark === next.mark ? last : next,
        undefined,
      );
    if (copy === undefined) return;
    try {
      for await (const chunk of unzipped(fileChunks(copy.path, context), context)) {
        if (read < chunk.length) yield chunk.subarray(Math.max(read, 0));
        read -= chunk.length;
      }
    } catch (error) {
      this.#warnOfUnread(copy, error);
    }
  }

  /** Reads what was rotated away while nobody followed the file. */
  async *#catchUp(place: Place): Steps {
    const { path, context } = this;
    if (place.table !== undefined) this.#tables.set(context.name, place.table);
    const inode = await this.#inodeOf(path);
    const current = inode === "" ? new FileStart() : await FileStart.of(path, context);
    const isSame = current.continues(place) && (place.inode || inode) === inode;
    if (isSame && place.inode === undefined) return;

    const siblings = await siblingsSince(path, place, context);
    const own = siblings.find(({ start }) => start?.continues(place));
    const missing = own === undefined ? [] : missingAfter(own, siblings);
    if (missing.length > 0) {
      this.#warn(`of its rotated copies, number ${missing.join(", ")} is gone`);
    }
    if (own === undefined && !isSame) {
      const time = new Date(place.modified * 1000).toISOString().replace(/\.\d+/, "");
      this.#warn(
        `it was replaced while nobody followed it, and no rotated copy of it was found, so what it gained after ${time} is lost`,
      );
    }

    const starts = [current];
    for (const sibling of siblings) {
      const { start } = sibling;
      const isCopy = start !== undefined && starts.some((other) => other.continues(start));
      if (start !== undefined) starts.push(start);
      if (isCopy || this.#places.has(resolve(sibling.path))) continue;
      yield* this.#readSibling(sibling, sibling === siblings.at(-1));
    }
  }

  async *#readSibling(sibling: Sibling, isNewest: boolean): Steps {
    const { context } = this;
    context.tell(`was rotated meanwhile; reading ${basename(sibling.path)} first`, context);
    context.file = sibling.path;
    try {
      // A writer keeps to the old file until it is told of the new one.
      if (isNewest && !sibling.isCompressed) yield* this.#follow(sibling.path);
      else yield* parseBytes(fileChunks(sibling.path, context), context, { followed: true });
    } catch (error) {
      this.#warnOfUnread(sibling, error);
    } finally {
      context.file = context.name;
    }
  }

  /** A damaged copy must not stop the reading of the file itself. A bad row stops it as ever. */
  #warnOfUnread({ path }: Sibling, error: unknown): void {
    if (!(error instanceof InputError) || error.line !== undefined) throw error;
    this.#warn(phrase`${basename(path)} could not be read to its end (${problemOf(error)})`);
  }

  #warn(gap: Wording): void {
    const remedy = "if you have the missing lines, load them as a file";
    this.context.tell(phrase`warning: there may be a gap: ${gap}; ${remedy}`, {
      file: this.context.name,
    });
  }

  /** Empty if there is no such file. */
  async #inodeOf(file: string): Promise<string> {
    return String((await statIfPresent(file, this.context))?.ino ?? "");
  }
}
