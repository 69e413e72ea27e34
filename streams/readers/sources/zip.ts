import type { FileEntry } from "../../deps/zip.ts";
import { counted, type InputError, problemOf } from "../../values/input_error.ts";
import { phrase } from "../../values/wording.ts";
import type { InputContext } from "../parsing/input_context.ts";
import type { Chunks, ZipBytes } from "../bytes/chunks.ts";
import { contentOf, openZip } from "../bytes/zip_entries.ts";
import { Expansion, mostUnpacked } from "./expansion.ts";
import { readMailOrAll } from "./mail_or_all.ts";
import type { Steps } from "./steps.ts";
import { zipInMemory, zipOnDisk } from "./zip_bytes.ts";

const MOST_FILES = 100_000;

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
  const mostBytes = mostUnpacked(bytes.size);
  let files: FileEntry[] = [];

  async function* readFiles(mailOnly: boolean) {
    const expansion = new Expansion(context, mostBytes);
    const counts = { read: 0, passed: 0 };
    for (const file of files) {
      context.file = `${archive}/${file.filename}`;
      context.modified = file.lastModDate.getTime() / 1000;
      const content = contentOf(file, (cause) => damaged(cause, context));
      const wanted = yield* parse(content, { mailOnly, expansion });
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

/** The files to read, by name. Rejects with an `InputError`. */
async function filesIn(bytes: ZipBytes, context: InputContext): Promise<FileEntry[]> {
  const zip = openZip(bytes);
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

function damaged(error: unknown, context: InputContext): InputError {
  const reason = error instanceof Error ? error.message : String(error);
  return context.error(
    `the zip is damaged, cut short or of an unknown kind (${reason}); fetch it again, or unpack it`,
  );
}
