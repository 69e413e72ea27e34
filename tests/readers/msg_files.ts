import { Buffer } from "node:buffer";
import { burn } from "../deps/msgreader.ts";

const [FOLDER, STREAM, ROOT] = [1, 2, 5];
const hex = (number: number, digits: number) =>
  number.toString(16).toUpperCase().padStart(digits, "0");

/** Text in a code page, as an older Outlook keeps it. */
export const legacy = (bytes: number[]) => ({ legacy: Buffer.from(bytes) });

/**
 * A `.msg`. An item has its properties under their numbers, and may have `recipients`,
 * `attachments`, or as an attachment a `message`.
 */
export function msg(root): Uint8Array {
  const entries = [];
  const add = (parent, entry) => {
    parent?.children.push(entries.length);
    entries.push(entry);
    return entry;
  };
  const stream = (parent, name, bytes) =>
    add(parent, {
      name,
      type: STREAM,
      length: bytes.length,
      binaryProvider: () => new Uint8Array(bytes),
    });

  function folder(parent, name, { recipients = [], attachments = [], message, ...properties }) {
    const self = add(parent, { name, type: parent ? FOLDER : ROOT, length: 0, children: [] });
    const fixed = [Buffer.alloc(!parent ? 32 : name.startsWith("__substg") ? 24 : 8)];
    for (const [id, value] of Object.entries(properties)) {
      const named = (type) => `__substg1.0_${hex(+id, 4)}${type}`;
      if (value === undefined) continue;
      if (typeof value === "string") stream(self, named("001F"), Buffer.from(value, "utf16le"));
      else if (value instanceof Uint8Array) stream(self, named("0102"), value);
      else if (value.legacy) stream(self, named("001E"), value.legacy);
      else fixed.push(fixedProperty(+id, value));
    }
    stream(self, "__properties_version1.0", Buffer.concat(fixed));
    recipients.forEach((item, i) => folder(self, `__recip_version1.0_#${hex(i, 8)}`, item));
    attachments.forEach((item, i) => folder(self, `__attach_version1.0_#${hex(i, 8)}`, item));
    if (message) folder(self, "__substg1.0_3701000D", message);
  }

  folder(undefined, "Root Entry", root);
  return burn(entries);
}

function fixedProperty(id: number, value: number | Date): Buffer {
  const bytes = Buffer.alloc(16);
  const isTime = value instanceof Date;
  bytes.writeUInt32LE(id * 0x10000 + (isTime ? 0x40 : 3));
  bytes.writeBigUInt64LE(isTime ? BigInt(+value + 11_644_473_600_000) * 10_000n : BigInt(value), 8);
  return bytes;
}
