import { Buffer } from "node:buffer";
import { open } from "node:fs/promises";
import type { InputContext } from "../parsing/input_context.ts";
import { type Chunks, PIECE_BYTES, type ZipBytes } from "../bytes/chunks.ts";
import { inMebibytes } from "./expansion.ts";
import type { Steps } from "./steps.ts";

/** A zip lists its files at its end, so one that is not a file must be held in memory. */
export const MOST_HELD_BYTES = 256 << 20;

/** The bytes of a zip file, read as needed. Nothing if the file holds its zip inside gzip. */
export async function zipOnDisk(
  path: string,
  context: InputContext,
): Promise<ZipBytes | undefined> {
  const file = await open(path);
  const { size } = await file.stat();
  const progress = context.read;
  // The first piece, which showed that this is a zip, is counted already.
  const bytesAtEnd = progress.bytes + Math.max(0, size - PIECE_BYTES);
  async function read(start: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, size - start)));
    const { bytesRead } = await file.read(bytes, 0, bytes.length, start);
    // Some parts are read twice.
    progress.bytes = Math.min(progress.bytes + bytesRead, bytesAtEnd);
    return bytes.subarray(0, bytesRead);
  }
  if ((await read(0, 1))[0] === "P".charCodeAt(0)) return { size, read, close: () => file.close() };
  await file.close();
}

/** All of a file's bytes. Nothing if they are too many to hold. */
export async function* heldBytes(chunks: Chunks, context: InputContext): Steps<Buffer | undefined> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > MOST_HELD_BYTES) return undefined;
    context.options.onHeld?.(size);
    pieces.push(new Uint8Array(chunk));
    yield chunk.length === 0 ? "quiet" : "read";
  }
  return Buffer.concat(pieces.splice(0));
}

export async function* zipInMemory(chunks: Chunks, context: InputContext): Steps<ZipBytes> {
  const whole = yield* heldBytes(chunks, context);
  if (whole === undefined) {
    const problem = `a zip that is not a file may have at most ${inMebibytes(MOST_HELD_BYTES)}`;
    throw context.error(`${problem}; save it, and name the file`);
  }
  return {
    size: whole.length,
    read: (start, length) => Promise.resolve(new Uint8Array(whole.subarray(start, start + length))),
    close: () => Promise.resolve(),
  };
}
