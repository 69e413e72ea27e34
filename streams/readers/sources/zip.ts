import { type FileEntry, Reader, ZipReader } from "../../deps/zip.ts";
import { counted, type InputError, problemOf } from "../../values/input_error.ts";
import { phrase } from "../../values/wording.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { type Chunks, inPieces } from "../bytes/chunks.ts";
import { Expansion } from "./expansion.ts";
import { readMailOrAll } from "./mail_or_all.ts";
import type { Steps } from "./steps.ts";
import { type ZipBytes, zipInMemory, zipOnDisk } from "./zip_bytes.ts";

const MOST_FILES = 100_000;
/** A zip may expand to this many times its size, and always to `SMALL_EXPANSION`. */
const MOST_RATIO = 200;
const SMALL_EXPANSION = 256 << 20;

/** As in a folder: hidden files and folders, but not those of Maildir++, and a Maildir's `tmp`. */
const HIDDEN = /(?:^|\/)(?:__MACOSX\/|\.[^/]*$|\.(?!\.?\/)[^/]*\/(?!(?:cur|new)\/))/;
const MAILDIR_PART = /^(.*\/|)(cur|new|tmp)\/[^/]+$/;

export interface ZipOptions {
  /** The file that `chunks` come from, if they do. */
  readonly path?: string;
  readonly mailOnly?: boolean;
  /** Parses one of its files, and tells whether that was of the kind wanted. */
  parse(chunks: Chunks, options: { mailOnly: boolean; expansion: Expansion }): Steps<boolean>;
}

/** Reads a zip as a folder is read. Returns whether it held anything of the kind wanted. */
export async function* readZip(
  chunks: Chunks,
  context: InputContext,
  { path, mailOnly, parse }: ZipOptions,
): Steps<boolean> {
  const archive = context.file;
  const bytes = (path && await zipOnDisk(path, context)) || (yield* zipInMemory(chunks, context));
  const mostBytes = Math.max(SMALL_EXPANSION, MOST_RATIO * bytes.size);
  let files: FileEntry[] = [];

  async function* readFiles(mailOnly: boolean) {
    const expansion = new Expansion(context, mostBytes);
    const counts = { read: 0, passed: 0 };
    for (const file of files) {
      context.file = `${archive}/${file.filename}`;
      context.modified = file.lastModDate.getTime() / 1000;
      const wanted = yield* parse(contentOf(file, context), { mailOnly, expansion });
      counts[wanted ? "read" : "passed"]++;
    }
    return counts;
  }

  try {
    files = await filesIn(bytes, context).catch((error: InputError) => {
      // An attachment that was saved among the mail must not stop the read.
      if (!mailOnly) throw error;
      context.tell(phrase`left out: ${problemOf(error)}`, { file: archive });
      return [];
    });
    // The sizes that it states may be false, so the bytes are counted too.
    new Expansion(context, mostBytes).add(
      files.reduce((sum, file) => sum + file.uncompressedSize, 0),
    );
    const hasMail = yield* readMailOrAll(readFiles, context, mailOnly);
    context.file = archive;
    return hasMail || !mailOnly;
  } finally {
    await bytes.close();
  }
}

class BytesReader extends Reader<ZipBytes> {
  constructor(private readonly bytes: ZipBytes) {
    super(bytes);
    this.size = bytes.size;
  }

  override readUint8Array(start: number, length: number): Promise<Uint8Array> {
    return this.bytes.read(start, length);
  }
}

/** The files to read, by name. Rejects with an `InputError`. */
async function filesIn(bytes: ZipBytes, context: InputContext): Promise<FileEntry[]> {
  const zip = new ZipReader(new BytesReader(bytes), { useWebWorkers: false, checkSignature: true });
  const files: FileEntry[] = [];
  let entries = 0;
  try {
    for await (const entry of zip.getEntriesGenerator()) {
      if (++entries > MOST_FILES) break;
      if (!entry.directory && !HIDDEN.test(entry.filename)) files.push(entry);
    }
  } catch (error) {
    throw damaged(error, context);
  }
  if (entries > MOST_FILES) {
    const problem = `the zip holds more than ${counted(MOST_FILES, "file")}`;
    throw context.error(`${problem}; unpack it and name the folder`);
  }
  if (files.some((file) => file.encrypted)) {
    throw context.error("the zip has a password; unpack it and name the folder");
  }
  const parts = files.map(({ filename }) => MAILDIR_PART.exec(filename));
  const maildirs = new Set(parts.map((part) => part?.[2] === "tmp" ? undefined : part?.[1]));
  return files.filter((_, i) => !(parts[i]?.[2] === "tmp" && maildirs.has(parts[i][1])))
    .sort((a, b) => a.filename < b.filename ? -1 : 1);
}

async function* contentOf(file: FileEntry, context: InputContext): Chunks {
  let fail = (_error: unknown) => {};
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start: (controller) => void (fail = (error) => controller.error(error)),
  });
  let failure: unknown;
  const unpacking = file.getData(writable).catch((error) => {
    failure = error;
    fail(error);
  });
  try {
    for await (const bytes of readable) yield* inPieces(bytes);
  } catch (error) {
    failure ??= error;
  } finally {
    await unpacking;
  }
  if (failure !== undefined) throw damaged(failure, context);
}

function damaged(error: unknown, context: InputContext): InputError {
  const reason = error instanceof Error ? error.message : String(error);
  return context.error(
    `the zip is damaged, cut short or of an unknown kind (${reason}); fetch it again, or unpack it`,
  );
}
