import { InputError } from "../../values/input_error.ts";

const ARRAY_OF_RECORDS = /^\s*\[\s*\{\s*"/;
const STRING_OR_BRACE = /"[^"\\]*(?:\\.[^"\\]*)*"?|[{}]/g;

/** The records of a JSON array, a line each. Nothing is given for other text. */
export function recordsInArray(text: string): string[] | undefined {
  if (!ARRAY_OF_RECORDS.test(text)) return undefined;
  try {
    return JSON.parse(text).map((record: unknown) => JSON.stringify(record));
  } catch (error) {
    throw new InputError(`a piece that is a JSON array must be whole: ${(error as Error).message}`);
  }
}

/** The objects that follow one another on a line. Nothing is given unless they fill it. */
export function recordsInLine(line: string): string[] | undefined {
  if (!line.startsWith("{")) return undefined;
  const records: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: token, index } of line.matchAll(STRING_OR_BRACE)) {
    if (token === "{") depth++;
    else if (token === "}" && --depth === 0) {
      records.push(line.slice(start, index + 1).trimStart());
      start = index + 1;
    }
  }
  return line.slice(start).trim() === "" ? records : undefined;
}

/** The line of a file that a shipper's record carries, or the text itself if it is no record. */
export function carriedLine(text: string): string {
  if (!text.startsWith("{")) return text;
  try {
    const { message, log = message } = JSON.parse(text);
    return typeof log === "string" ? log.trimEnd() : text;
  } catch {
    return text;
  }
}
