import { setTimeout as sleep } from "node:timers/promises";
import { SaxesParser } from "../../../deps/saxes.ts";
import type { FileEntry } from "../../../deps/zip.ts";
import { InputError } from "../../../values/input_error.ts";
import type { ZipBytes } from "../../bytes/chunks.ts";
import { contentOf, openZip } from "../../bytes/zip_entries.ts";
import { MAX_DEPTH, MAX_RECORD, MAX_RECORD_TEXT } from "../../parsing/limits.ts";

export const AS_CSV = "save or export it as CSV";
const MOST_PARTS = 20_000;
/** A workbook in memory never waits for input, so a server's other requests need turns made. */
const SLICE_MS = 20;

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Hears of a part's elements, by their names without a prefix. */
export interface XmlListener {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

export function damaged(cause: unknown): InputError {
  const reason = (cause instanceof Error ? cause.message : String(cause)).slice(0, 100);
  return new InputError(`the workbook is damaged or cut short (${reason}); ${AS_CSV}`);
}

/** The XML files in a workbook's zip. */
export class Parts {
  #pausedAt = performance.now();

  private constructor(
    private readonly files: ReadonlyMap<string, FileEntry>,
    private readonly signal: AbortSignal | undefined,
  ) {}

  static async in(zip: ZipBytes, signal: AbortSignal | undefined): Promise<Parts> {
    const files = new Map<string, FileEntry>();
    let entries = 0;
    try {
      for await (const entry of openZip(zip).getEntriesGenerator()) {
        if (++entries > MOST_PARTS) throw new Error("it has too many parts");
        if (!entry.directory) files.set(entry.filename.toLowerCase(), entry);
      }
    } catch (error) {
      throw damaged(error);
    }
    return new Parts(files, signal);
  }

  /** The bytes that a part unpacks to, which it is held to. Nothing if there is no such part. */
  sizeOf(path: string): number | undefined {
    return this.files.get(path.toLowerCase())?.uncompressedSize;
  }

  async read(path: string, listener: XmlListener): Promise<void> {
    for await (const _ of this.stream(path, listener));
  }

  /** Tells `listener` of a part, and yields after each piece of it. */
  async *stream(path: string, listener: XmlListener): AsyncGenerator<void, void> {
    const file = this.files.get(path.toLowerCase());
    if (file === undefined) throw damaged("a part is missing");
    const xml = new BoundedXml(listener);
    const decoder = new TextDecoder();
    let bytes = 0;
    for await (const piece of contentOf(file, damaged)) {
      if ((bytes += piece.length) > file.uncompressedSize) throw damaged("a part is too long");
      xml.write(decoder.decode(piece, { stream: true }));
      yield;
      await this.#pauseIfDue();
    }
    xml.end();
  }

  async #pauseIfDue(): Promise<void> {
    if (performance.now() - this.#pausedAt < SLICE_MS) return;
    await sleep(1);
    this.signal?.throwIfAborted();
    this.#pausedAt = performance.now();
  }
}

/** A parser that holds little, whatever it is given. */
class BoundedXml {
  readonly #xml = new SaxesParser({ position: false });
  #depth = 0;
  #sinceTag = 0;

  constructor(listener: XmlListener) {
    this.#xml.on("opentag", ({ name, attributes }) => {
      if (++this.#depth > MAX_DEPTH) throw damaged("its XML nests too deeply");
      this.#sinceTag = 0;
      listener.open(withoutPrefix(name), attributes as Attributes);
    });
    this.#xml.on("closetag", ({ name }) => {
      this.#depth--;
      listener.close?.(withoutPrefix(name));
    });
    this.#xml.on("text", (text) => listener.text?.(text));
    this.#xml.on("cdata", (text) => listener.text?.(text));
    this.#xml.on("error", (error) => {
      // Exporters copy control characters from a message's text, though XML forbids them.
      if (!/disallowed character\.|malformed character entity/.test(error.message)) {
        throw damaged(error);
      }
    });
  }

  write(text: string): void {
    if ((this.#sinceTag += text.length) > MAX_RECORD) {
      throw new InputError(`a cell of the workbook is longer than ${MAX_RECORD_TEXT}; shorten it`);
    }
    this.#xml.write(text);
  }

  end(): void {
    this.#xml.close();
  }
}

function withoutPrefix(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}
