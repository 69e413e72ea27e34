import type { Message } from "../../monitor/contract/requests.ts";
import { tableRules } from "../../readers/formats/recognise.ts";
import { edgeColumns, namedLayout } from "../../readers/tables/columns.ts";
import { isObject } from "../../readers/tables/preset.ts";
import { normalizeIdentity, splitIdentities } from "../../values/identity.ts";
import { HttpError } from "../errors.ts";
import { parseJson } from "./body.ts";

const NEEDED_FIELDS = ["from", "to", "time"];
const FIELDS = [...NEEDED_FIELDS, "arrival", "id", "cc", "bcc"];
const MOST_FIELDS = 1000;
/** Every name that a file's reader would mend has one of these, and few others do. */
const MENDABLE = /['=[\]}]|\)\s*$|\.0|\de\+?\d|imceaex/i;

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

/** JSON whose first object has none of an event's fields is some program's export. */
export function isExport(json: unknown): boolean {
  const first: unknown = Array.isArray(json) ? json[0] : json;
  return typeof first === "object" && first !== null && Object.keys(first).length > 0 &&
    !NEEDED_FIELDS.some((field) => field in first);
}

/** The fields of plain events that a file's reader would use, such as `status`. */
export function ignoredFields(json: Message | Message[]): string[] {
  const [fields, unread] = [new Set<string>(), new Set<string>()];
  for (const message of Array.isArray(json) ? json : [json]) {
    for (const field in message) if (fields.size < MOST_FIELDS) fields.add(field);
    if (holdsObject(message.cc)) unread.add("cc");
    if (holdsObject(message.bcc)) unread.add("bcc");
  }
  const names = [...fields];
  if (names.every((name) => FIELDS.includes(name))) return [...unread];
  const layout = namedLayout(names, tableRules({}));
  const used = [...edgeColumns(layout), ...layout.statuses, layout.draft, layout.zone];
  for (const at of used) if (at >= 0 && !FIELDS.includes(names[at])) unread.add(names[at]);
  return [...unread];
}

/** The first name in plain events that is kept as typed, though a file's reader would mend it. */
export function unmendedName(json: Message | Message[]): string | undefined {
  for (const { from, to, cc, bcc } of Array.isArray(json) ? json : [json]) {
    const name = unmended(from) ?? unmendedAmong(to) ?? unmendedAmong(cc) ?? unmendedAmong(bcc);
    if (name !== undefined) return name;
  }
}

function unmendedAmong(listed: unknown): string | undefined {
  if (Array.isArray(listed)) return listed.find((name) => unmended(name));
  if (typeof listed !== "string" || !MENDABLE.test(listed)) return undefined;
  const typed = splitIdentities(listed, undefined, undefined, true);
  return splitIdentities(listed).join("\n") === typed.join("\n") ? undefined : listed;
}

function unmended(name: unknown): string | undefined {
  if (typeof name !== "string" || !MENDABLE.test(name)) return undefined;
  return normalizeIdentity(name) === normalizeIdentity(name, undefined, true) ? undefined : name;
}

function holdsObject(value: unknown): boolean {
  return Array.isArray(value) ? value.some(isObject) : isObject(value);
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
