import type { InputContext } from "../parsing/input_context.ts";
import { type Chunks, QUIET, rejoined, withHead } from "../bytes/chunks.ts";

/** Deflate expands at most about a thousandfold, so this bounds what is held at once. */
const STEP_BYTES = 16 << 10;

/** The bytes, unzipped if they are gzip and without a hole at their start, with a full first piece. */
export function unzipped(source: Chunks, context: InputContext): Chunks {
  return byHead(source, (head, whole) => {
    const isGzip = head[0] === 0x1f && head[1] === 0x8b;
    return isGzip ? byHead(gunzip(whole, context), withoutHole) : withoutHole(head, whole);
  });
}

/** Reads the first piece, and lets `choose` decide by it how all the bytes are read. */
async function* byHead(
  source: Chunks,
  choose: (head: Uint8Array, whole: Chunks) => Chunks,
): Chunks {
  const chunks = withHead(source);
  try {
    let first = await chunks.next();
    for (; first.value?.length === 0; first = await chunks.next()) yield QUIET;
    if (!first.done) yield* choose(first.value, rejoined(first.value, chunks));
  } finally {
    await chunks.return();
  }
}

/**
 * When a log is truncated while its writer keeps its place, as under logrotate's `copytruncate`, it
 * starts with a hole of NUL bytes. No text in any encoding starts with four of them.
 */
function withoutHole(head: Uint8Array, whole: Chunks): Chunks {
  async function* afterHole(): Chunks {
    for await (const chunk of whole) {
      const start = chunk.findIndex((byte) => byte !== 0);
      if (start >= 0) return yield* rejoined(chunk.subarray(start), whole);
      if (chunk.length === 0) yield QUIET;
    }
  }
  return [0, 1, 2, 3].every((at) => head[at] === 0) ? withHead(afterHole()) : whole;
}

// Unlike DecompressionStream, zlib also reads files that were joined with `cat`.
async function* gunzip(chunks: Chunks, context: InputContext): Chunks {
  const { createGunzip } = await import("node:zlib");
  const stream = createGunzip({ chunkSize: 64 << 10 });
  const output: Uint8Array[] = [];
  let failure: Error | undefined;
  let ended = false;
  let wake = () => {};
  stream.on("data", (piece: Uint8Array) => output.push(piece));
  stream.on("error", (error) => {
    failure = error;
    wake();
  });
  stream.on("end", () => {
    ended = true;
    wake();
  });

  async function* step(act: (done: () => void) => void): Chunks {
    if (!ended && !failure) {
      await new Promise<void>((resolve) => {
        wake = resolve;
        act(resolve);
      });
    }
    yield* output.splice(0);
    if (failure === undefined) return;
    throw context.error(
      `the gzip data is damaged or cut short (${failure.message}); fetch the file again`,
    );
  }

  try {
    for await (const chunk of chunks) {
      if (chunk.length === 0) yield QUIET;
      for (let at = 0; at < chunk.length; at += STEP_BYTES) {
        yield* step((done) => stream.write(chunk.subarray(at, at + STEP_BYTES), () => done()));
      }
    }
    yield* step(() => stream.end());
  } finally {
    stream.destroy();
  }
}
