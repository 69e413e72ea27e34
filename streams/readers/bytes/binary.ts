const AS_CSV = "save or export it as CSV";
const UNPACK = "unpack it first, or pipe it in (gzip and zip are read directly)";
const WITH_READPST = "convert it with readpst, from Debian's pst-utils, and read the folder: " +
  "mkdir mail && readpst -D -b -r -o mail FILE";
const ZIP_NAME_AT = 30;
const DOCUMENT_PART = /^(?:\[Content_Types\]|(?:xl|_rels|docProps|customXml|word|ppt)\/|mimetype)/;

/** Patterns over a file's first bytes, read as Latin-1 and written in hex where unprintable. */
const SIGNATURES: [pattern: RegExp, kind: string, remedy: string][] = [
  [/^PK<03><04>/, "an Office or OpenDocument file", AS_CSV],
  [/^<d0><cf><11><e0>/, "an Excel spreadsheet (.xls) or another old Office file", AS_CSV],
  [/^!BDN/, "an Outlook data file (.pst or .ost)", WITH_READPST],
  [/^%PDF-/, "a PDF document", "export the records as CSV"],
  [/^SQLite format 3/, "an SQLite database", "export the messages as CSV"],
  [/^(?:PAR1<|ARROW1<)/, "a Parquet or Arrow file", AS_CSV],
  [/^BZh\d1AY/, "a bzip2 archive", UNPACK],
  [/^<fd>7zXZ/, "an xz archive", UNPACK],
  [/^\(<b5>\/<fd>/, "a Zstandard archive", UNPACK],
  [/^(?:7z<bc><af>|Rar!<1a>)/, "a 7-Zip or RAR archive", UNPACK],
  [/<00>ustar(?:<00>| )/, "a tar archive", "unpack it and name the folder"],
  [/^<1f><8b>/, "gzip inside gzip", "unpack it once first"],
  [/^(?:<89>PNG|<ff><d8><ff>|GIF8[79]a)/, "an image", "export the records as CSV"],
  [/^(?:<ff><fe><00><00>|<00><00><fe><ff>)/, "UTF-32 text", "save it as UTF-8"],
];

/** Whether a file is a zip of other files. An office document is a zip too, but of its own parts. */
export function isArchive(head: Uint8Array): boolean {
  if (head[0] !== 0x50 || head[1] !== 0x4b) return false;
  const start = String.fromCharCode(...head.subarray(0, 64));
  const firstName = start.slice(ZIP_NAME_AT);
  return ["PK\x03\x04", "PK\x05\x06"].includes(start.slice(0, 4)) && !DOCUMENT_PART.test(firstName);
}

/** Whether a file is in Microsoft's compound format, as Outlook's messages and old workbooks are. */
export function isCompound(head: Uint8Array): boolean {
  return head[0] === 0xd0 && head[1] === 0xcf && head[2] === 0x11 && head[3] === 0xe0;
}

/** The UTF-16 byte order of a file that starts with `head`, by its mark or its zero bytes. */
export function utf16Order(head: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const zeros = [0, 0];
  for (const [i, byte] of head.entries()) if (byte === 0) zeros[i % 2]++;
  const [even, odd] = zeros;
  if (even + odd === 0) return undefined;
  if (Math.max(even, odd) < head.length / 8 || Math.min(even, odd) > head.length / 32) {
    return undefined;
  }
  return odd > even ? "utf-16le" : "utf-16be";
}

/** Names the binary format that starts with `head`, with what to do; nothing for text. */
export function binaryProblem(head: Uint8Array): string | undefined {
  const spelled = String.fromCharCode(...head)
    .replace(/[^ -~]/g, (char) => `<${char.charCodeAt(0).toString(16).padStart(2, "0")}>`);
  const match = SIGNATURES.find(([pattern]) => pattern.test(spelled));
  if (match) return `this is ${match[1]}; ${match[2]}`;
  const controls = head.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length;
  if (controls <= 2 + head.length / 32 || utf16Order(head)) return undefined;
  return "this is a binary file, not text; export the records as CSV, JSON or mbox";
}
