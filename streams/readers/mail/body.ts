import { type ByteText, endOfLines, isLineEnd, lineEndLength } from "./byte_lines.ts";
import type { Head } from "./head.ts";
import { MAILBOX_SEPARATOR, PATCH_SEPARATOR } from "./patterns.ts";

const BOUNDARY = /^multipart\/.*?\bboundary ?= ?(?:"([^"]+)"|([^\s;]+))/i;
/** Pipermail's separator: `From ann at example.com  Tue Mar  5 09:15:01 2024`. */
const ARCHIVE_SEPARATOR = /^From \S+ [^\s@]{1,12} \S+\.\S+ {2}\w{3} /;
/** What a writer puts when it has no date, unlike prose such as "From Ann at 10:15". */
const BARE_SEPARATOR = /^From(?: -| MAILER-DAEMON| [^\s@]+@[\w.-]+)?$/;
const FORWARDING = /^\W*(?:begin )?(?:forwarded|original) message\b/i;
/** After this many messages, a body that has not ended is taken to have been cut short. */
const MOST_DOUBTED = 100;

/**
 * The body of a message in an mbox. Not every writer escapes the lines in it that start with `From `,
 * so what looks like the next message may be a patch or a mail that this one quotes.
 *
 * Some quotations show themselves at once. Others show only when the body proves to go on after
 * them: its last MIME boundary comes, or its Content-Length is reached, or a list archive resumes.
 * Until then they are held in doubt.
 */
export class Body {
  readonly #doubted: Head[] = [];
  /** The line that ends its MIME parts, until that has come. */
  #lastBoundary: string | undefined;
  /** Its stated length, until that is passed. */
  #length: number | undefined;
  #bytes = 0;
  #lines = 0;
  #lastText = "";
  #isAfterBlank = true;
  /** Whether the line above the latest separator announced a quotation. */
  #isIntroduced = false;

  /** `onQuoted` hears how many of the heads that it was offered are part of it. */
  constructor(private readonly head: Head, private readonly onQuoted: (count: number) => void) {
    this.#lastBoundary = lastBoundaryOf(head);
    this.#length = Number(head.get("content-length")) || undefined;
  }

  /** Takes each line after the head, also those that may turn out to be the next message's. */
  add(line: string, bytes: ByteText): void {
    if (line.startsWith("From")) {
      this.checkLength();
      this.#isIntroduced = FORWARDING.test(this.#lastText) ||
        (!this.#isAfterBlank && this.#lastText.endsWith(":"));
    }
    this.count(bytes, 1);
    this.#isAfterBlank = line === "";
    if (line === "") return;
    this.#lastText = line;
    if (line[0] !== "-" || line.trimEnd() !== this.#lastBoundary) return;
    this.#lastBoundary = undefined;
    this.#confirm();
  }

  /** Takes `count` lines at once, none of which could be a separator or a boundary. */
  addBlock(lines: ByteText, count: number): void {
    this.count(lines, count);
    let end = lines.length;
    while (end > 0 && isLineEnd(lines, end - 1)) end--;
    this.#isAfterBlank = end === 0 || end < lines.length - lineEndLength(lines);
    if (end > 0) this.#lastText = lines.slice(endOfLines(lines, end), end);
  }

  /** Takes lines of which only the length matters. */
  count(lines: ByteText, count: number): void {
    if (this.#length === undefined) return;
    this.#bytes += lines.length - count * (lineEndLength(lines) - 1);
    this.#lines += count;
  }

  /** The heads that it holds in doubt. */
  get doubted(): readonly Head[] {
    return this.#doubted;
  }

  get hasLength(): boolean {
    return this.#length !== undefined;
  }

  get isAfterBlank(): boolean {
    return this.#isAfterBlank;
  }

  /** Whether the line just added follows words such as "Forwarded message". */
  get isIntroduced(): boolean {
    return this.#isIntroduced;
  }

  /** Whether `next` is, or may yet prove to be, part of this body. If not, the body has ended. */
  takes(next: Head, isIntroduced: boolean): boolean {
    if (isIntroduced || this.#isOutOfPlace(next)) {
      this.onQuoted(1);
      return true;
    }
    const isInArchive = ARCHIVE_SEPARATOR.test(this.head.separator) && !hasRecipients(this.head);
    if (isInArchive && !hasRecipients(next) && ARCHIVE_SEPARATOR.test(next.separator)) {
      this.#confirm();
      return false;
    }
    // Some mailers use one boundary for all their mail, so the next one's end would look like this one's.
    if (this.#lastBoundary === lastBoundaryOf(next)) this.#lastBoundary = undefined;
    const mayGoOn = this.#lastBoundary !== undefined || this.#length !== undefined ||
      (isInArchive && (hasRecipients(next) || this.#doubted.length > 0));
    if (!mayGoOn || this.#doubted.length >= MOST_DOUBTED) return false;
    this.#doubted.push(next);
    return true;
  }

  /** Called where a message may start, and at the end of the file. */
  checkLength(): void {
    const length = this.#length;
    if (length === undefined) return;
    // The file's line ends may be CRLF, and up to two line ends come between messages.
    const isReached = [this.#bytes, this.#bytes + this.#lines]
      .some((bytes) => bytes >= length && bytes <= length + 4);
    if (isReached) this.#confirm();
    if (isReached || this.#bytes > length) this.#length = undefined;
  }

  /** The heads still in doubt, which are then taken for messages. */
  release(): Head[] {
    return this.#doubted.splice(0);
  }

  #confirm(): void {
    if (this.#doubted.length > 0) this.onQuoted(this.release().length);
  }

  /** Whether a head lacks what a message would have, and its separator is not of this mbox's kind. */
  #isOutOfPlace(next: Head): boolean {
    if (next.fields.has("received")) return false;
    const { separator } = this.head;
    if (PATCH_SEPARATOR.test(next.separator)) return !PATCH_SEPARATOR.test(separator);
    return !next.fields.has("message-id") && !BARE_SEPARATOR.test(next.separator) &&
      !isDated(next.separator) && isDated(separator);
  }
}

function lastBoundaryOf(head: Head): string | undefined {
  const match = BOUNDARY.exec(head.get("content-type"));
  return match ? `--${(match[1] ?? match[2]).trimEnd()}--` : undefined;
}

/** A list archive keeps none of these headers. */
function hasRecipients({ fields }: Head): boolean {
  return fields.has("to") || fields.has("cc") || fields.has("received");
}

function isDated(separator: string): boolean {
  return MAILBOX_SEPARATOR.exec(separator)?.groups?.date !== undefined;
}
