import { HttpError } from "../errors.ts";
import { parseJson } from "./body.ts";

/**
 * The events in one JSON object, an array, or NDJSON, unchecked. Lines are read only until there
 * are more than `most` events.
 */
export function jsonEvents(text: string, most: number): unknown {
  try {
    return parseJson(text);
  } catch (error) {
    if (/^\s*\{[^\n]*\}[ \t\r]*\n/.test(text)) return eventsInLines(text, most);
    if (/\}\{/.test(text) && !text.includes("\n")) {
      const remedy = "put each event on its own line (curl keeps them with --data-binary)";
      throw new HttpError(400, `${(error as Error).message}; ${remedy}`);
    }
    throw error;
  }
}

function eventsInLines(text: string, most: number): unknown[] {
  const events: unknown[] = [];
  for (let start = 0, number = 1; start < text.length && events.length <= most; number++) {
    const end = text.indexOf("\n", start) + 1 || text.length;
    const line = text.slice(start, end);
    if (line.trim() !== "") events.push(parseJson(line, `Line ${number}`));
    start = end;
  }
  return events;
}
