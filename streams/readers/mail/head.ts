import { MAX_RECORD } from "../parsing/limits.ts";

const HEADER = /^([!-9;-~]{1,100}) ?:/;
/** Of a repeated header, recipients add up. Of any other the first counts, which is the newest. */
const LISTS = new Set(["to", "cc", "bcc", "delivered-to"]);
const WANTED = new Set([
  ...LISTS,
  ...["from", "sender", "reply-to", "x-original-from", "x-original-sender", "x-mailfrom"],
  ...["x-original-to", "envelope-to", "date", "received"],
  ...["message-id", "in-reply-to", "references", "list-id", "list-post"],
  ...["x-gmail-labels", "x-folder", "x-status", "x-unsent", "content-type", "content-length"],
  ...["subject", "content-transfer-encoding", "content-disposition", "content-id"],
  ...["x-ms-journal-report", "x-ms-exchange-organization-journal-report", "x-gm-journal-id"],
  ...["x-ms-exchange-parent-message-id", "x-libpst-forensic-sender", "x-libpst-forensic-bcc"],
]);
const RESENT = /^resent-(from|sender|to|cc|bcc|date)$/;

/** The names of all the headers that are read. */
export const HEADER_NAMES: readonly string[] = [
  ...WANTED,
  ...["from", "sender", "to", "cc", "bcc", "date"].map((name) => `resent-${name}`),
];

/** Unfolded headers by lower-case name. */
export type HeaderFields = Map<string, string>;

export function isHeader(line: string): boolean {
  return HEADER.test(line);
}

/** The headers of one message that bear on its edges and tags. All others are passed over. */
export class Head {
  readonly fields: HeaderFields = new Map();
  /** Each time that it was passed on, newest first: its Resent headers, named without that word. */
  readonly resendings: HeaderFields[] = [];
  /** Characters so far. */
  size = 0;
  /** The header that a folded line would continue, and where it is kept. */
  #folding: string | undefined;
  #into: HeaderFields = this.fields;
  #resending: HeaderFields | undefined;

  /** `line` is where the head starts, and `separator` the line of an mbox above it. */
  constructor(readonly line: number = 1, readonly separator: string = "") {}

  /** The text of a header; empty when there is none. */
  get(name: string): string {
    return this.fields.get(name) ?? "";
  }

  /** Whether a line only continues a header that is not kept. If so, it needs no adding. */
  passesOver(line: string): boolean {
    const isFolded = line[0] === " " || line[0] === "\t";
    if (!isFolded || this.#folding !== undefined || this.size + line.length > MAX_RECORD) {
      return false;
    }
    this.size += line.length;
    return true;
  }

  add(line: string): void {
    this.size += line.length + 1;
    const header = HEADER.exec(line);
    if (header !== null) {
      return this.#start(header[1].toLowerCase(), line.slice(header[0].length).trim());
    }
    const name = this.#folding;
    if (name === undefined) return;
    const start = this.#into.get(name);
    this.#into.set(name, start ? `${start} ${line.trim()}` : line.trim());
  }

  #start(name: string, value: string): void {
    this.#folding = undefined;
    if (WANTED.has(name)) {
      if (name === "received") this.#resending = undefined;
      return this.#keep(this.fields, name, value);
    }
    const resent = RESENT.exec(name)?.[1];
    if (resent === undefined) return;
    // Each resending puts a block of its own on top, so a name that comes again starts the next.
    if (this.#resending === undefined || this.#resending.has(resent)) {
      this.#resending = new Map();
      this.resendings.push(this.#resending);
    }
    this.#keep(this.#resending, resent, value);
  }

  #keep(into: HeaderFields, name: string, value: string): void {
    const earlier = into.get(name);
    if (earlier !== undefined && !LISTS.has(name)) return;
    into.set(name, earlier ? `${earlier}, ${value}` : value);
    this.#into = into;
    this.#folding = name;
  }
}
