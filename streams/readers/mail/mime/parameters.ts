import { decodeWords } from "../../../deps/postal_mime.ts";
import { unlessRefused } from "../../../values/input_error.ts";
import { QUIET } from "../../bytes/chunks.ts";
import { Decoder } from "../../bytes/decoder.ts";
import { bytesOf, byteText } from "../byte_lines.ts";

/** A value without quotes should have no spaces either, but file names do. */
const PARAMETER =
  /[;\s]([\w-]{1,40})(?:\*(\d{1,3}))?(\*)?\s*=\s*(?:"((?:[^"\\]|\\.)*)"?|([^;]*?)(?=;|$|\s[\w-]+=))/g;
const LATIN_WORD = /=\?(?:iso-8859-15?|windows-1252)\?q\?[^?]*\?=/gi;

/** The first word of a header such as Content-Type, in lower case. */
export function mainValueOf(header: string): string {
  return /^"?([^\s;("]*)/.exec(header)![1].toLowerCase();
}

/** A parameter of such a header, with the sections and the escapes of RFC 2231 undone. */
export function parameterOf(header: string, wanted: string): string | undefined {
  if (!header.toLowerCase().includes(wanted)) return undefined;
  let plain: string | undefined;
  const sections: { text: string; isEscaped: boolean }[] = [];
  PARAMETER.lastIndex = 0;
  for (let match; (match = PARAMETER.exec(header));) {
    const [, name, section, star, quoted, bare] = match;
    if (name.toLowerCase() !== wanted) continue;
    // A backslash before anything else is part of a Windows path.
    const text = quoted?.replace(/\\(["\\])/g, "$1") ?? bare.trim();
    if (section === undefined && star === undefined) plain ??= text;
    else sections[Number(section ?? 0)] ??= { text, isEscaped: star !== undefined };
  }
  if (sections.length === 0) return plain;
  const [prefix = "", charset] =
    sections[0]?.isEscaped && /^([^']*)'[^']*'/.exec(sections[0].text) ||
    [];
  const bytes = sections.map(({ text, isEscaped }) =>
    isEscaped ? byteText(text).replace(/%([\da-f]{2})/gi, byteOfHex) : byteText(text)
  );
  const decoder = decoderOf(charset) ?? new Decoder(QUIET);
  return decoder.decode(bytesOf(bytes.join("").slice(prefix.length))) + decoder.decode();
}

/** The name of the file in a part with these headers. Many mailers encode it like a subject. */
export function fileNameOf(disposition: string, type: string): string | undefined {
  const name = parameterOf(disposition, "filename") || parameterOf(type, "name");
  return name ? decodedWords(name) : undefined;
}

/** A header with RFC 2047 undone. Some mailers leave Latin-1 letters unescaped in such words. */
export function decodedWords(header: string): string {
  if (!header.includes("=?")) return header;
  const escaped = (letter: string) => `=${letter.charCodeAt(0).toString(16)}`;
  return decodeWords(header.replace(LATIN_WORD, (word) => word.replace(/[\xa0-\xff]/g, escaped)));
}

/** A decoder for a charset, unless it is unknown. What claims to be ASCII is often UTF-8. */
export function decoderOf(charset: string | undefined): Decoder | undefined {
  const isUtf8 = !charset || /^(?:utf-?8|(?:us-?)?ascii|ansi_x3\.4-1968)$/i.test(charset);
  return unlessRefused(() => new Decoder(QUIET, isUtf8 ? undefined : charset));
}

function byteOfHex(_: string, hex: string): string {
  return String.fromCharCode(parseInt(hex, 16));
}
