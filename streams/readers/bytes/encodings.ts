import { show } from "../../../lib/edge.ts";
import { InputError } from "../../values/input_error.ts";
import { option, phrase } from "../../values/wording.ts";

/** Decodes a piece of a text; without one, what was left unfinished. */
export type Decode = (bytes?: Uint8Array) => string;

/** Windows' numbers for encodings that `TextDecoder` knows by other names. */
const LABELS = new Map([
  ["cp874", "windows-874"],
  ["cp932", "shift_jis"],
  ["cp936", "gbk"],
  ["cp949", "euc-kr"],
  ["cp950", "big5"],
  ["macroman", "macintosh"],
]);

/** The upper halves of the code pages of "CSV (MS-DOS)", which `TextDecoder` lacks. */
const DOS_PAGES = new Map([
  [
    "cp437",
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
    "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0",
  ],
  [
    "cp850",
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
    "└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0",
  ],
  [
    "cp852",
    "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐" +
    "└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\xad˝˛ˇ˘§÷¸°¨˙űŘř■\xa0",
  ],
]);

/** A decoder for a named encoding; nothing for UTF-8. Throws for an unknown name. */
export function decoderFor(encoding: string): Decode | undefined {
  const name = String(encoding).trim().toLowerCase()
    .replace(/^(?:ibm|cp|windows)?[-_ ]?(\d{3,4})$/, "cp$1")
    .replace(/^utf_?(\d+)-?/, "utf-$1").replace(/^(latin|mac)[-_](?=\d|roman)/, "$1");
  const upperHalf = DOS_PAGES.get(name);
  if (upperHalf !== undefined) {
    const character = (byte: number) => upperHalf[byte - 0x80] ?? String.fromCharCode(byte);
    return (bytes) => Array.from(bytes ?? [], character).join("");
  }
  try {
    const decoder = new TextDecoder(LABELS.get(name) ?? name);
    if (decoder.encoding === "utf-8") return undefined;
    return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
  } catch {
    const needed = "a name such as windows-1251, shift_jis, gbk or cp850";
    throw new InputError(phrase`${option("encoding")} must be ${needed}, got ${show(encoding)}`);
  }
}
