import { bytesOf } from "../byte_lines.ts";
import { decoderOf } from "../mime/parameters.ts";
import type { MsgItem } from "./msg_file.ts";

const [MESSAGE_CODE_PAGE, INTERNET_CODE_PAGE] = [0x3ffd, 0x3fde];
const CHARSETS: Record<number, string> = {
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  20866: "koi8-r",
  50220: "iso-2022-jp",
  51932: "euc-jp",
  54936: "gb18030",
};
/** Windows' own code page for the languages of one that is used on the internet. */
const WINDOWS_PAGES: Record<number, number> = {
  20866: 1251,
  28592: 1250,
  28595: 1251,
  28597: 1253,
  28599: 1254,
  50220: 932,
  50221: 932,
  50222: 932,
  51932: 932,
  51949: 949,
};

/** The text of a property, of a message or of one of its recipients or attachments. */
export type TextOf = (property: number, item?: MsgItem) => string;

/** Reads a message's texts. `encoding` overrides the code page of one that is not in Unicode. */
export function textsOf(message: MsgItem, encoding?: string): TextOf {
  const internet = Number(message.get(INTERNET_CODE_PAGE).value);
  const own = Number(message.get(MESSAGE_CODE_PAGE).value) || (WINDOWS_PAGES[internet] ?? internet);
  return (property, item = message) => {
    const { value, isLegacy } = item.get(property);
    // Only the HTML is kept as the bytes that were sent.
    if (value instanceof Uint8Array) return decoded(value, charsetOf(internet));
    if (typeof value !== "string") return "";
    return isLegacy ? decoded(bytesOf(value), encoding ?? charsetOf(own)) : value;
  };
}

function charsetOf(page: number): string {
  return CHARSETS[page] ??
    (page > 28590 && page < 28607 ? `iso-8859-${page - 28590}` : `windows-${page}`);
}

function decoded(bytes: Uint8Array, charset: string): string {
  const decoder = decoderOf(charset) ?? decoderOf(undefined)!;
  return decoder.decode(bytes) + decoder.decode();
}
