import process from "node:process";
import { show } from "../../../lib/edge.ts";
import { InputError } from "../../values/input_error.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { type Chunks, inPieces, QUIET } from "../bytes/chunks.ts";

type ByteStream = ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** How long a stream must be silent before what it has sent is read without waiting for more. */
const QUIET_MS = 50;

/** Standard input. Under Deno, only its own stream lets go of a read that is waiting. */
export function stdin(): ByteStream {
  return typeof Deno === "undefined" ? process.stdin : Deno.stdin.readable;
}

export async function download(address: string | URL, context: InputContext): Promise<ByteStream> {
  if (!URL.canParse(address)) throw context.error("this is not a valid URL; check it");
  const url = new URL(address);
  const response = await fetch(url, { signal: context.options.signal }).catch((error: Error) => {
    const reason = error.cause instanceof Error ? error.cause.message : error.message;
    throw context.error(`cannot be fetched (${reason}); check the address and the network`);
  });
  if (response.ok) return response.body ?? new Blob().stream();
  await response.body?.cancel();
  throw context.error(
    `the server answered ${response.status} ${response.statusText}; check the address`,
  );
}

/** A stream's bytes, with `QUIET` where it pauses: once, or again and again while following. */
export async function* streamChunks(stream: ByteStream, context: InputContext): Chunks {
  const { signal, follow } = context.options;
  const source = pullFrom(stream);
  let wake = () => {};
  const onAbort = () => wake();
  signal?.addEventListener("abort", onAbort);
  try {
    while (true) {
      let result: IteratorResult<unknown, unknown> | Error | undefined;
      source.next().then(
        (next) => result = next,
        (error) => result = new Error(String(error?.message ?? error), { cause: error }),
      )
        .then(() => wake());
      for (let pauses = 0; result === undefined; pauses++) {
        signal?.throwIfAborted();
        let timer;
        await new Promise<void>((resolve) => {
          wake = resolve;
          if (pauses === 0 || follow) timer = setTimeout(resolve, QUIET_MS);
        });
        clearTimeout(timer);
        if (result === undefined && !signal?.aborted) yield QUIET;
      }
      if (result instanceof Error) throw result.cause;
      if (result.done) return;
      const bytes = bytesOf(result.value);
      context.read.bytes += bytes.length;
      yield* inPieces(bytes);
    }
  } finally {
    signal?.removeEventListener("abort", onAbort);
    source.close();
  }
}

function bytesOf(value: unknown): Uint8Array {
  if (value instanceof Uint8Array) return value;
  if (typeof value === "string") return new TextEncoder().encode(value);
  throw new InputError(`a stream must yield bytes, got ${show(value)}; for rows use rowsToEdges`);
}

/** Closing is not awaited: an iterator's `return` queues behind a read that may never finish. */
function pullFrom(
  stream: ByteStream,
): { next(): Promise<IteratorResult<unknown, unknown>>; close(): void } {
  const ignore = () => {};
  if ("getReader" in stream) {
    const reader = stream.getReader();
    return {
      next: () => reader.read() as Promise<IteratorResult<unknown>>,
      close: () => void reader.cancel().catch(ignore),
    };
  }
  const iterator = stream[Symbol.asyncIterator]();
  return {
    next: async () => await iterator.next(),
    close() {
      if ("destroy" in stream && typeof stream.destroy === "function") stream.destroy();
      Promise.resolve(iterator.return?.()).catch(ignore);
    },
  };
}
