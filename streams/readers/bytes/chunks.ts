/** Bytes in pieces. A piece is valid until the next is asked for; an empty one means `QUIET`. */
export type Chunks = AsyncGenerator<Uint8Array, void>;

/** Stands in a stream of chunks where its source has nothing more for now. */
export const QUIET: Uint8Array = new Uint8Array(0);

/** Bytes enough to recognise compression, a binary format or an encoding. */
export const HEAD_BYTES = 512;

/** Keeps a batch of edges small, and a piece's text in the garbage collector's young generation. */
export const PIECE_BYTES = 48 << 10;
/** Mail has few edges for its size, so its pieces are as large as that generation takes. */
export const MAIL_PIECE_BYTES = 120 << 10;

/** The bytes in pieces of a size that is good to work on. */
export function* inPieces(bytes: Uint8Array, size = PIECE_BYTES): Generator<Uint8Array, void> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** A copy of two pieces as one. */
export function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const whole = new Uint8Array(first.length + second.length);
  whole.set(first);
  whole.set(second, first.length);
  return whole;
}

/** A piece that was taken from `rest`, and then the rest. */
export async function* rejoined(first: Uint8Array, rest: Chunks): Chunks {
  yield first;
  yield* rest;
}

/** The same bytes, the first piece being `HEAD_BYTES` long unless the source ends or pauses first. */
export async function* withHead(chunks: Chunks): Chunks {
  let head: Uint8Array | undefined = QUIET;
  for await (const chunk of chunks) {
    if (head === undefined) {
      yield chunk;
      continue;
    }
    const paused = chunk.length === 0;
    head = head.length === 0 && chunk.length >= HEAD_BYTES ? chunk : joined(head, chunk);
    if (head.length >= (paused ? 4 : HEAD_BYTES)) {
      yield head;
      head = undefined;
    }
    if (paused) yield QUIET;
  }
  if (head?.length) yield head;
}

/** Bytes that can be read in any order. */
export interface ZipBytes {
  readonly size: number;
  read(start: number, length: number): Promise<Uint8Array>;
  close(): Promise<void>;
}
