import { Buffer } from "node:buffer";
import { MAIL_PIECE_BYTES, QUIET } from "../../bytes/chunks.ts";
import type { ByteText } from "../byte_lines.ts";

/** Undoes a Content-Transfer-Encoding. The bytes it gives are valid until the next are asked for. */
export interface Transfer {
  /** The bytes of the next piece; without one, of what was left unfinished. */
  decode(text?: ByteText): Uint8Array | ByteText;
  readonly ignoresLineEnds?: boolean;
  /** Whether the bytes may differ from those that were sent. */
  readonly isDamaged?: boolean;
}

const UNENCODED: Transfer = { decode: (text = "") => text };

/** The decoder for an encoding, unless it is unknown. */
export function transferOf(encoding: string): Transfer | undefined {
  if (encoding === "base64") return new Base64();
  if (encoding === "quoted-printable") return new QuotedPrintable();
  return /^(?:[78]-?bits?|binary|)$/.test(encoding) ? UNENCODED : undefined;
}

/** Shared, since each piece is used up at once. */
const scratch = new Uint8Array(MAIL_PIECE_BYTES + 4);

export class Base64 implements Transfer {
  readonly ignoresLineEnds = true;
  isDamaged = false;
  #rest = "";
  #isPadded = false;

  decode(piece?: ByteText): Uint8Array {
    if (piece === undefined) {
      if (this.#rest === "") return QUIET;
      this.isDamaged ||= this.#rest.replaceAll("=", "").length === 1;
      return Buffer.from(this.#rest, "base64");
    }
    const text = this.#rest + piece;
    if (this.#isPadded) this.isDamaged ||= /[^\s=]/.test(piece);
    this.#isPadded ||= piece.includes("=");
    const room = text.length <= scratch.length ? scratch : new Uint8Array(text.length);
    try {
      const { read, written } = room.setFromBase64(text, {
        lastChunkHandling: "stop-before-partial",
      });
      this.#rest = text.slice(read).replace(/\s/g, "");
      return room.subarray(0, written);
    } catch {
      return this.#salvage(text);
    }
  }

  /** Passes over what does not belong, so that a text can still be searched. */
  #salvage(text: ByteText): Uint8Array {
    this.isDamaged ||= /[^\sa-z\d+/=]|=\s*[^\s=]/i.test(text);
    const runs = text.replace(/[^a-z\d+/=]/gi, "").split(/=+/);
    const last = runs.pop()!;
    const whole = last.length - last.length % 4;
    this.#rest = last.slice(whole);
    return Buffer.concat([...runs, last.slice(0, whole)].map((run) => Buffer.from(run, "base64")));
  }
}

const SOFT_BREAK = /=[ \t]{0,80}(?:\r\n?|\n)/y;
const UNFINISHED_ESCAPE = /=(?:[\da-f]|[ \t]*\r?)$/i;
const LONGEST_ESCAPE = 82;

class QuotedPrintable implements Transfer {
  #rest = "";

  decode(piece?: ByteText): ByteText {
    // The line end after a last `=` went with the boundary.
    if (piece === undefined) return this.#rest.replace(/^=\s*$/, "");
    const all = this.#rest + piece;
    this.#rest = UNFINISHED_ESCAPE.exec(all.slice(-LONGEST_ESCAPE))?.[0] ?? "";
    const text = all.slice(0, all.length - this.#rest.length);
    let plain = "";
    let start = 0;
    for (let at = text.indexOf("="); at >= 0; at = text.indexOf("=", at + 1)) {
      const byte = 16 * hexDigitAt(text, at + 1) + hexDigitAt(text, at + 2);
      SOFT_BREAK.lastIndex = at;
      if (!(byte >= 0) && !SOFT_BREAK.test(text)) continue;
      plain += text.slice(start, at) + (byte >= 0 ? String.fromCharCode(byte) : "");
      start = byte >= 0 ? at + 3 : SOFT_BREAK.lastIndex;
    }
    return plain + text.slice(start);
  }
}

/** NaN for what is no such digit. */
function hexDigitAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const lower = code | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x57 : NaN;
}
