import { type FileEntry, Reader, ZipReader } from "../../deps/zip.ts";
import { type Chunks, inPieces, type ZipBytes } from "./chunks.ts";

class BytesReader extends Reader<ZipBytes> {
  constructor(private readonly bytes: ZipBytes) {
    super(bytes);
    this.size = bytes.size;
  }

  override readUint8Array(start: number, length: number): Promise<Uint8Array> {
    return this.bytes.read(start, length);
  }
}

export function openZip(bytes: ZipBytes): ZipReader<ZipBytes> {
  return new ZipReader(new BytesReader(bytes), { useWebWorkers: false, checkSignature: true });
}

/** A file of a zip, unpacked as it is read. `damaged` makes the error to throw if that fails. */
export async function* contentOf(file: FileEntry, damaged: (cause: unknown) => Error): Chunks {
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
  if (failure !== undefined) throw damaged(failure);
}
