import { isAddressOrNumber } from "../../values/identity.ts";
import { ERASED } from "../contract/alert.ts";
import type { LoadRecord } from "../contract/load.ts";

const SEGMENT = /[^/\\]+/g;
const WORD = /[^\s/\\,;:"'<>()=]+/g;
const FILE_PLACE = /^.*?(?=: |, line \d)/;
// A count in a notice is no phone number.
const SHORTEST_ADDRESS = 7;

/**
 * A load without the names of the erased, who are known only by a test. A name is looked for as an
 * option's value, as a file or folder in a path, and as an address or number in any text.
 */
export function redactedLoad(load: LoadRecord, isErased: (name: string) => boolean): LoadRecord {
  // A file's name may have endings after the person's, as in ann@example.com.mbox.gz.
  const withoutStem = (text: string): string => {
    for (let end = text.length; end > 0; end = text.lastIndexOf(".", end - 1)) {
      if (isErased(text.slice(0, end))) return ERASED + text.slice(end);
    }
    return text;
  };
  const inWord = (word: string) =>
    word.length >= SHORTEST_ADDRESS && isAddressOrNumber(word) ? withoutStem(word) : word;
  const inPath = (path: string) => path.replace(SEGMENT, withoutStem).replace(WORD, inWord);
  const inValue = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(inValue) : typeof value === "string" ? inPath(value) : value;
  return {
    ...load,
    name: inPath(load.name),
    options: Object.fromEntries(Object.entries(load.options).map(([k, v]) => [k, inValue(v)])),
    notices: load.notices.map((text) => text.replace(FILE_PLACE, inPath).replace(WORD, inWord)),
  };
}
