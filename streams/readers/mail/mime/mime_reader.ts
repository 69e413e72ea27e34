import { MAX_RECORD } from "../../parsing/limits.ts";
import {
  ByteLines,
  type ByteText,
  byteText,
  DASHED,
  lineEndLength,
  textOfLine,
} from "../byte_lines.ts";
import { Head, isHeader } from "../head.ts";
import { isJournalReport, Journal } from "../journal.ts";
import { decodedWords, mainValueOf, parameterOf } from "./parameters.ts";
import { envelopeReader, type Findings, type PartReader, partReader } from "./parts.ts";
import { type Transfer, transferOf } from "./transfer.ts";

/** The deepest nesting of multiparts and attached mails. */
const MOST_LEVELS = 50;
const MAIL_TYPES = ["message/rfc822", "message/global"];
export const CUT_SHORT = "without a last boundary";

interface Multipart {
  readonly type: string;
  /** The line that starts each of its parts. */
  readonly delimiter: string;
}

/** Walks the parts of one mail as its bytes come, and keeps none of them. */
export class MimeReader extends ByteLines {
  /** The mail's own headers, once they have been read. */
  head: Head | undefined;
  readonly #open: Multipart[] = [];
  /** The headers that are being read. */
  #partHead: Head | undefined;
  #part: { transfer: Transfer; readers: PartReader[] } | undefined;
  /** The last line end is held back, since one before a boundary is not the part's. */
  #lineEnd = "";
  #isMultipart = false;

  /** Without `head`, the bytes begin with the headers. `level` counts what is around this mail. */
  constructor(readonly found: Findings, head?: Head, private readonly level = 0) {
    super([DASHED]);
    if (head === undefined) this.#partHead = new Head();
    else this.#begin(this.head = head);
  }

  /** Whether a last boundary is still to come. Nothing if the mail has no boundaries. */
  get awaitsBoundary(): boolean | undefined {
    return this.#isMultipart ? this.#open.length > 0 : undefined;
  }

  /** Ends the mail. In an mbox, its last line end belongs to the separator. */
  end({ isInMailbox = false } = {}): void {
    this.flush();
    if (this.#partHead !== undefined) this.#closeHead(this.#partHead);
    if (!isInMailbox) this.#decode(this.#lineEnd);
    this.#closeTo(0);
  }

  protected get isInBody(): boolean {
    return this.#partHead === undefined;
  }

  protected line(line: ByteText): void {
    if (line.startsWith("--") && this.#isBoundary(line.trimEnd())) return;
    const head = this.#partHead;
    if (head === undefined) return this.block(line);
    const text = textOfLine(line, this.found.encoding);
    const isAboveMail = head.size === 0 && this.head === undefined;
    if (isAboveMail && (/^>?From /.test(text) || (text === "" && this.level === 0))) return;
    const isText = head.size === 0 && !isHeader(text);
    if (text !== "" && !isText && head.size <= MAX_RECORD) return head.add(text);
    this.#closeHead(head);
    if (text !== "") this.block(line);
  }

  protected block(lines: ByteText): void {
    if (this.#part === undefined) return;
    const end = lines.length - lineEndLength(lines);
    // Joining would copy the lines, for a line end that means nothing in base64.
    this.#decode((this.#part.transfer.ignoresLineEnds ? "" : this.#lineEnd) + lines.slice(0, end));
    this.#lineEnd = lines.slice(end);
  }

  protected overflow(piece: ByteText): void {
    this.block(piece);
  }

  #isBoundary(line: string): boolean {
    const index = this.#open.findLastIndex(({ delimiter }) =>
      line.startsWith(delimiter) && ["", "--"].includes(line.slice(delimiter.length))
    );
    if (index < 0) return false;
    if (this.#partHead !== undefined) this.#closeHead(this.#partHead);
    this.#closeTo(index + 1);
    if (line === this.#open[index].delimiter) this.#partHead = new Head();
    else this.#open.pop();
    return true;
  }

  /** Ends the current part, and any multiparts that were left open below `depth`. */
  #closeTo(depth: number): void {
    const isCut = depth === 0 && this.#open.length > 0;
    if (isCut) this.found.problem ??= CUT_SHORT;
    this.#open.length = depth;
    this.#decode(undefined);
    const isDamaged = this.#part?.transfer.isDamaged;
    if (isDamaged) this.found.problem ??= "with damaged base64";
    for (const reader of this.#part?.readers ?? []) reader.end(!isCut && !isDamaged);
    this.#part = undefined;
    this.#lineEnd = "";
  }

  #decode(text: ByteText | undefined): void {
    if (this.#part === undefined || text === "") return;
    const bytes = this.#part.transfer.decode(text);
    if (bytes.length > 0) { for (const reader of this.#part.readers) reader.add(bytes); }
  }

  #closeHead(head: Head): void {
    this.#partHead = undefined;
    this.head ??= head;
    if (head === this.head && this.level > 0) {
      const { journal } = this.found;
      if (journal?.hasEnvelope) journal.original ??= head;
      this.found.text.add(decodedWords(head.get("subject")));
      this.found.text.end();
    }
    this.#begin(head);
  }

  #begin(head: Head): void {
    const { found } = this;
    if (head === this.head && this.level === 0 && isJournalReport(head)) {
      found.journal = new Journal(head);
    }
    const parent = this.#open.at(-1)?.type;
    const stated = mainValueOf(head.get("content-type"));
    const usual = parent === "multipart/digest" ? "message/rfc822" : "text/plain";
    let type = stated.includes("/") ? stated : usual;
    const level = this.level + this.#open.length + 1;
    if (level > MOST_LEVELS) return void (found.problem ??= "nested too deeply");
    if (type.startsWith("multipart/")) {
      const boundary = parameterOf(head.get("content-type"), "boundary")?.trimEnd();
      if (boundary) {
        this.#isMultipart = true;
        return void this.#open.push({ type, delimiter: `--${byteText(boundary)}` });
      }
      found.problem ??= "naming no boundary";
      type = "text/plain";
    }
    const isMail = MAIL_TYPES.includes(type);
    const journal = this.level === 0 ? found.journal : undefined;
    const isEnvelope = journal !== undefined && !journal.hasEnvelope && type === "text/plain";
    // The mail in a journal report is no attachment, whatever name it was given.
    const isOriginal = isMail && journal?.hasEnvelope && journal.original === undefined;
    // An attached mail comes last, because decoding its parts overwrites the bytes that it is given.
    const readers = [
      isEnvelope ? envelopeReader(head, journal, found) : undefined,
      isEnvelope || isOriginal ? undefined : partReader(head, { type, parent }, found),
      isMail ? attachedMail(found, level) : undefined,
    ].filter((reader) => reader !== undefined);
    if (readers.length === 0) return;
    const transfer = transferOf(mainValueOf(head.get("content-transfer-encoding")));
    if (transfer === undefined) found.problem ??= "in an unknown transfer encoding";
    else this.#part = { transfer, readers };
  }
}

function attachedMail(found: Findings, level: number): PartReader {
  const mail = new MimeReader(found, undefined, level);
  return {
    add: (bytes) => mail.add(typeof bytes === "string" ? bytes : byteText(bytes)),
    end: () => mail.end(),
  };
}
