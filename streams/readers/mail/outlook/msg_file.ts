import { MsgReader } from "../../../deps/msgreader.ts";

/** A message, a recipient or an attachment, as the library gives it. */
interface Fields {
  rawProps?: { propertyTag?: string; value?: unknown }[];
  recipients?: Fields[];
  attachments?: Fields[];
  innerMsgContentFields?: Fields;
  dataId?: number;
}

/** An entry in the directory of a compound file. Its links are indices, or -1. */
interface Entry {
  readonly previousProperty: number;
  readonly nextProperty: number;
  readonly childProperty: number;
  readonly sizeBlock: number;
}

/** The parts of the library that are used or guarded here. */
interface Library {
  parserConfig: { includeRawProps: boolean };
  getFileData(): Fields;
  getAttachment(attachment: Fields): { content: Uint8Array };
  fieldsNameIdDir(): void;
  readonly reader: {
    readonly bigBlockSize: number;
    getNextBlock(sector: number): number;
    getNextBlockSmall(sector: number): number;
    createPropertyHierarchy(entries: Entry[], folder: Entry): void;
  };
}

/** Where the header counts the sectors of the allocation table, and those that list them. */
const TABLE_SIZES_AT = [44, 72];
const [SECTOR_BYTES, SMALL_SECTOR_BYTES] = [512, 64];
/** The library goes through a sound file twice. */
const MOST_PASSES = 4;

/** The properties of a message, a recipient or an attachment, by their numbers in [MS-OXPROPS]. */
export class MsgItem {
  readonly #properties = new Map<number, { value: unknown; isLegacy: boolean }>();

  /** Throws if the file is damaged. */
  static open(bytes: Uint8Array): MsgItem {
    // The library misreads bytes that share their buffer with others.
    const isAlone = bytes.length === bytes.buffer.byteLength;
    const buffer = (isAlone ? bytes : new Uint8Array(bytes)).buffer as ArrayBuffer;
    const library = new MsgReader(buffer) as unknown as Library;
    guard(library, new DataView(buffer));
    library.parserConfig = { includeRawProps: true };
    // Named properties are a calendar's and the like. It prints its complaints about them.
    library.fieldsNameIdDir = () => {};
    return new MsgItem(library, library.getFileData());
  }

  private constructor(private readonly library: Library, private readonly fields: Fields) {
    for (const { propertyTag = "", value } of fields.rawProps ?? []) {
      const isLegacy = propertyTag.endsWith("001e");
      this.#properties.set(parseInt(propertyTag.slice(0, 4), 16), { value, isLegacy });
    }
  }

  get recipients(): MsgItem[] {
    return (this.fields.recipients ?? []).map((fields) => new MsgItem(this.library, fields));
  }

  get attachments(): MsgItem[] {
    return (this.fields.attachments ?? []).map((fields) => new MsgItem(this.library, fields));
  }

  /** The message that this attachment is, if it is one. */
  get message(): MsgItem | undefined {
    const fields = this.fields.innerMsgContentFields;
    return fields && new MsgItem(this.library, fields);
  }

  /** This attachment's file, unless it is only a link or an embedded object. */
  get content(): Uint8Array | undefined {
    if (this.fields.dataId === undefined) return undefined;
    return this.library.getAttachment(this.fields).content;
  }

  /** A time is text as in a Date header. Text that `isLegacy` has a character for each byte. */
  get(property: number): { value?: unknown; isLegacy?: boolean } {
    return this.#properties.get(property) ?? {};
  }
}

/** The library would follow a damaged file's links for ever, and read zeros past its end. */
function guard({ reader }: Library, file: DataView): void {
  const size = file.byteLength;
  ensure(TABLE_SIZES_AT.every((at) => file.getUint32(at, true) <= size / SECTOR_BYTES));
  const { getNextBlock, getNextBlockSmall, createPropertyHierarchy } = reader;
  let [read, readSmall] = [0, 0];
  reader.getNextBlock = (sector) => {
    const { bigBlockSize } = reader;
    ensure(sector >= 0 && (sector + 1) * bigBlockSize < size);
    ensure((read += bigBlockSize) <= MOST_PASSES * size);
    return getNextBlock.call(reader, sector);
  };
  reader.getNextBlockSmall = (sector) => {
    ensure(sector >= 0 && (readSmall += SMALL_SECTOR_BYTES) <= MOST_PASSES * size);
    return getNextBlockSmall.call(reader, sector);
  };
  reader.createPropertyHierarchy = (entries, root) => {
    reader.createPropertyHierarchy = createPropertyHierarchy;
    ensure(isTree(entries, size));
    reader.createPropertyHierarchy(entries, root);
  };
}

/** Whether the root leads to no entry twice, and to none that is larger than the file. */
function isTree(entries: readonly Entry[], size: number): boolean {
  const reached = new Set([0]);
  for (const index of reached) {
    const { previousProperty, nextProperty, childProperty, sizeBlock } = entries[index];
    if (sizeBlock >>> 0 > size) return false;
    for (const link of [previousProperty, nextProperty, childProperty]) {
      if (reached.has(link)) return false;
      if (link !== -1) reached.add(link);
    }
  }
  return true;
}

function ensure(isSound: boolean): void {
  if (!isSound) throw new RangeError("The compound file is damaged");
}
