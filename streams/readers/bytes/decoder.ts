import { utf16Order } from "./binary.ts";
import { joined, QUIET } from "./chunks.ts";
import { type Decode, decoderFor } from "./encodings.ts";

/** Windows-1252 from 0x80 to 0x9f. Node 20's decoder takes that range for Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const lenient = new TextDecoder("utf-8", { ignoreBOM: true });

/**
 * Turns bytes into text with LF line ends. It reads UTF-16 if the head says so, else the named
 * encoding unless the head is marked as UTF-8, else UTF-8, in which any byte that is not UTF-8 is
 * Windows-1252. The result never depends on where chunks are cut.
 */
export class Decoder {
  /** Whether a byte was read as Windows-1252. */
  sawLegacyByte = false;
  /** Whether a byte had no meaning in an encoding other than UTF-8. */
  sawInvalidByte = false;
  /** Absent for UTF-8. */
  readonly #other: Decode | undefined;
  #unfinished = QUIET;
  #afterCr = false;
  #atStart = true;

  constructor(head: Uint8Array, encoding?: string) {
    const isMarkedUtf8 = head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf;
    const name = utf16Order(head) ?? (isMarkedUtf8 ? undefined : encoding);
    this.#other = name === undefined ? undefined : decoderFor(name);
  }

  /** Whether the next bytes, if ASCII, mean themselves and owe nothing to those before. */
  get transparent(): boolean {
    return this.#other === undefined && this.#unfinished.length === 0 && !this.#afterCr;
  }

  /** The text of the next bytes; without any, of what was left unfinished. */
  decode(bytes?: Uint8Array): string {
    let text = this.#other?.(bytes) ?? this.#utf8(bytes);
    if (this.#other && text.includes("\ufffd")) this.sawInvalidByte = true;
    if (text === "") return text;
    const skip = (this.#atStart && text[0] === "\ufeff") || (this.#afterCr && text[0] === "\n");
    this.#atStart = false;
    this.#afterCr = text.endsWith("\r");
    if (skip) text = text.slice(1);
    return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
  }

  #utf8(next: Uint8Array | undefined): string {
    const all = next && this.#unfinished.length === 0
      ? next
      : joined(this.#unfinished, next ?? QUIET);
    const end = next === undefined ? all.length : endOfWholeCharacters(all);
    this.#unfinished = Uint8Array.from(all.subarray(end));
    const bytes = all.subarray(0, end);
    try {
      return strict.decode(bytes);
    } catch {
      this.sawLegacyByte = true;
      return decodeMixed(bytes);
    }
  }
}

/** The length of the UTF-8 sequence that `lead` starts; 0 when it starts none. */
function sequenceLength(lead: number): number {
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead >= 0xf5) return 0;
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

function endOfWholeCharacters(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= 0 && at >= bytes.length - 3 && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at + sequenceLength(bytes[at]) > bytes.length ? at : bytes.length;
  }
  return bytes.length;
}

function decodeMixed(bytes: Uint8Array): string {
  let text = "";
  let start = 0;
  for (let at = 0; at < bytes.length;) {
    const lead = bytes[at];
    const length = sequenceLength(lead);
    if (length === 1 || (length > 1 && isSequence(bytes, at, length))) {
      at += length;
      continue;
    }
    if (at > start) text += lenient.decode(bytes.subarray(start, at));
    text += WINDOWS_1252[lead - 0x80] ?? String.fromCharCode(lead);
    start = ++at;
  }
  return text + lenient.decode(bytes.subarray(start));
}

function isSequence(bytes: Uint8Array, at: number, length: number): boolean {
  for (let i = 1; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return false;
  // These leads allow only part of the range: the rest is overlong, a surrogate or too large.
  const [lead, second] = [bytes[at], bytes[at + 1]];
  return !((lead === 0xe0 && second < 0xa0) || (lead === 0xed && second > 0x9f) ||
    (lead === 0xf0 && second < 0x90) || (lead === 0xf4 && second > 0x8f));
}
