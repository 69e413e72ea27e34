import { createHash } from "node:crypto";
import type { TagChoice } from "../../../values/tags/choice.ts";
import { type Attachment, contentTags, wantsText } from "../../../values/tags/content.ts";
import { HtmlText } from "../../../values/tags/html_text.ts";
import { TextScan } from "../../../values/tags/text_scan.ts";
import type { Decoder } from "../../bytes/decoder.ts";
import { bytesOf, type ByteText, isAscii } from "../byte_lines.ts";
import type { Head } from "../head.ts";
import type { Journal } from "../journal.ts";
import { decoderOf, fileNameOf, mainValueOf, parameterOf } from "./parameters.ts";

/** More attachments than this are counted without being kept. */
const MOST_ATTACHMENTS = 1000;
/** Every signed mail has such a part, and mail programs do not show it. */
const SIGNATURE = /^application\/(?:x-)?(?:pgp|pkcs7)-signature$/;
const SEALED = /^application\/(?:(?:x-)?pkcs7-mime|pgp-encrypted|(?:vnd\.)?ms-tnef)$/;
export const SEALED_PROBLEM = "encrypted, or packed as winmail.dat";
/** These only tell of a file that is elsewhere. */
const NO_FILES = ["application/pgp-encrypted", "message/external-body"];
const ASCII_ALIKE = /^(?:utf-8|us-ascii|iso-8859-1|windows-1252)$/i;

/** Takes the decoded bytes of one part. */
export interface PartReader {
  add(bytes: Uint8Array | ByteText): void;
  end(isWhole: boolean): void;
}

/** What has been found in a mail's body, the mails attached to it included. */
export class Findings {
  readonly text: TextScan;
  readonly attachments: Attachment[] = [];
  /** The first thing that was wrong with its MIME. */
  problem: string | undefined;
  /** Whether the mail came as text, so that its unencoded parts are UTF-8 whatever they claim. */
  wasText = false;
  /** Present if the mail is a journal report. */
  journal: Journal | undefined;

  /** `encoding` is that of headers, and of texts that name none. */
  constructor(readonly choice: TagChoice, readonly encoding?: string) {
    this.text = new TextScan(choice);
  }

  get tags(): string[] {
    return contentTags({ attachments: this.attachments }, this.choice).concat(this.text.tags);
  }
}

/** The reader of a part that holds no further parts, if any tag is wanted of it. */
export function partReader(
  head: Head,
  { type, parent }: { type: string; parent?: string },
  found: Findings,
): PartReader | undefined {
  if (SEALED.test(type)) found.problem ??= SEALED_PROBLEM;
  if (SIGNATURE.test(type) || NO_FILES.includes(type)) return undefined;
  const disposition = mainValueOf(head.get("content-disposition"));
  const name = fileNameOf(head.get("content-disposition"), head.get("content-type"));
  const isPicture = type.startsWith("image/") || /\.(?:png|gif|jpe?g)$/i.test(name ?? "");
  if (isPicture && isInText(head, disposition, parent)) return undefined;
  if (name === undefined && disposition !== "attachment") {
    if (type.startsWith("message/")) return undefined;
    if (type.startsWith("text/")) return textReader(head, type, found);
  }
  return attachmentReader(name, found);
}

function isInText(head: Head, disposition: string, parent?: string): boolean {
  const signs = [head.fields.has("content-id"), parent === "multipart/related"];
  if (disposition === "attachment") return signs.every(Boolean);
  return disposition === "inline" || signs.some(Boolean);
}

function attachmentReader(name: string | undefined, found: Findings): PartReader | undefined {
  const { attachments, choice } = found;
  if (attachments.length >= MOST_ATTACHMENTS) {
    choice.overLimit += contentTags({ attachments: [{ name, sha256: "0" }] }, choice).length;
    return undefined;
  }
  const index = attachments.push({ name }) - 1;
  if (!choice.kinds.has("sha256")) return undefined;
  const hash = createHash("sha256");
  return {
    add: (bytes) => void hash.update(bytesOf(bytes)),
    end(isWhole) {
      if (isWhole) attachments[index] = { name, sha256: hash.digest("hex") };
    },
  };
}

function textReader(head: Head, type: string, found: Findings): PartReader | undefined {
  if (!wantsText(found.choice)) return undefined;
  const decode = textDecoding(head, found);
  const page = type === "text/html" ? new HtmlText(found.text) : undefined;
  const reader = page ?? found.text;
  // Under `delsp=yes`, a space and a line end may stand in the middle of a word or a link.
  const isFlowed = type === "text/plain" &&
    parameterOf(head.get("content-type"), "delsp")?.toLowerCase() === "yes";
  let rest = "";
  return {
    add(bytes) {
      const text = rest + decode(bytes);
      if (!isFlowed) return reader.add(text);
      rest = / (?:\n>* ?)?$/.exec(text.slice(-80))?.[0] ?? "";
      reader.add(text.slice(0, text.length - rest.length).replace(/ \n>* ?/g, ""));
    },
    end() {
      reader.add(decode());
      page?.end();
      found.text.end();
    },
  };
}

/** The reader of a journal report's first text. Its subject is the mail's, so it gives no new tag. */
export function envelopeReader(head: Head, journal: Journal, found: Findings): PartReader {
  const decode = textDecoding(head, found);
  return {
    add: (bytes) => journal.write(decode(bytes)),
    // The last line of an envelope that was cut short may hold half an address.
    end: (isWhole) => journal.write(decode() + (isWhole ? "\n" : "")),
  };
}

/** Decodes a text's pieces, and at last what was unfinished. Most texts never need a decoder. */
function textDecoding(head: Head, found: Findings): (bytes?: Uint8Array | ByteText) => string {
  const isUtf8 = found.wasText && !/base64|quoted/i.test(head.get("content-transfer-encoding"));
  const charset = isUtf8
    ? "utf-8"
    : parameterOf(head.get("content-type"), "charset") ?? found.encoding;
  const keepsAscii = ASCII_ALIKE.test(charset ?? "utf-8");
  let decoder: Decoder | undefined;
  return (bytes) => {
    if (bytes === undefined) return decoder?.decode() ?? "";
    if (decoder === undefined && keepsAscii && typeof bytes === "string" && isAscii(bytes)) {
      return bytes.includes("\r") ? bytes.replace(/\r\n?/g, "\n") : bytes;
    }
    decoder ??= decoderOf(charset);
    if (decoder === undefined) found.problem ??= "in an unknown charset";
    return (decoder ??= decoderOf(undefined)!).decode(bytesOf(bytes));
  };
}
