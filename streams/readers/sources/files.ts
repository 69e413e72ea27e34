import type { Stats } from "node:fs";
import { type FileHandle, open, readdir, stat } from "node:fs/promises";
import { isAbsolute, join } from "node:path";
import process from "node:process";
import type { InputError } from "../../values/input_error.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { type Chunks, inPieces, joined, QUIET } from "../bytes/chunks.ts";

const CHUNK_BYTES = 1 << 20;
/** This many of the last bytes read are compared, to notice a file rewritten between two looks. */
const TAIL_BYTES = 64;

/** Explains why the system would not open or read the current file. */
function fileError(error: unknown, context: InputContext): InputError {
  const { code, message } = error as Error & { code?: string };
  if (code === "ENOENT" || code === "ENOTDIR") {
    // `deno task` runs in the project's folder, wherever it was typed.
    const place = isAbsolute(context.file ?? "") ? "" : ` in ${process.cwd()}`;
    return context.error(`there is no such file${place}; check the path`);
  }
  return context.error(
    code === "EACCES"
      ? "permission to read it was denied; check its owner and mode"
      : `cannot be read (${message})`,
  );
}

/** The facts of a path, or nothing when it does not exist. */
export function statIfPresent(path: string, context: InputContext): Promise<Stats | undefined> {
  return stat(path).catch((error) => {
    if (error.code === "ENOENT") return undefined;
    throw fileError(error, context);
  });
}

/**
 * A file's bytes. With a `followed` path its end is only `QUIET`, and the bytes end when that path
 * has come to name another file or the file has been truncated.
 */
export async function* fileChunks(path: string, context: InputContext, followed?: string): Chunks {
  const follow = followed !== undefined;
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    const opened = await file.stat();
    context.modified = opened.mtimeMs / 1000;
    const buffer = new Uint8Array(
      follow ? CHUNK_BYTES : Math.min(opened.size || 4096, CHUNK_BYTES),
    );
    let position = 0;
    let dated = 0;
    let tail = QUIET;
    let replaced = false;
    while (!follow || await endsWith(file, tail, position)) {
      const { bytesRead } = await file.read(buffer, 0, buffer.length, position);
      if (bytesRead > 0) {
        position += bytesRead;
        const last = buffer.subarray(Math.max(0, bytesRead - TAIL_BYTES), bytesRead);
        if (follow) tail = joined(tail, last).subarray(-TAIL_BYTES);
        for (const piece of inPieces(buffer.subarray(0, bytesRead), context.pieceBytes)) {
          context.read.bytes += piece.length;
          yield piece;
        }
      } else if (!follow || replaced) return;
      else {
        // A writer keeps to the old file until told, so its successor counts once it has bytes.
        // The old file is then read once more.
        if (position > dated) context.modified = (await file.stat()).mtimeMs / 1000;
        dated = position;
        const now = await statIfPresent(followed, context);
        replaced = now !== undefined && now.size > 0 &&
          (now.ino !== opened.ino || now.dev !== opened.dev);
        if (!replaced) yield QUIET;
      }
    }
  } catch (error) {
    throw (error as Error).name === "InputError" ? error : fileError(error, context);
  } finally {
    await file?.close();
  }
}

async function endsWith(file: FileHandle, tail: Uint8Array, position: number): Promise<boolean> {
  if (tail.length === 0) return true;
  const found = new Uint8Array(tail.length);
  const { bytesRead } = await file.read(found, 0, tail.length, position - tail.length);
  return bytesRead === tail.length && found.every((byte, i) => byte === tail[i]);
}

/** The files under a folder, by name. Hidden files and a Maildir's unfinished `tmp` are left out. */
export async function* filesUnder(folder: string, context: InputContext): AsyncGenerator<string> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error) => {
    context.file = folder;
    throw fileError(error, context);
  });
  const maildir = entries.some(({ name }) => name === "cur" || name === "new");
  for (const entry of entries.sort((a, b) => a.name < b.name ? -1 : 1)) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) {
      // Maildir++ keeps its folders under names such as `.Sent`.
      const skipped = maildir ? entry.name === "tmp" : entry.name.startsWith(".");
      if (!skipped) yield* filesUnder(path, context);
    } else if (!entry.name.startsWith(".")) {
      const linked = entry.isSymbolicLink() && (await statIfPresent(path, context))?.isFile();
      if (entry.isFile() || linked) yield path;
    }
  }
}
