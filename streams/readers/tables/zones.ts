import { unlessRefused } from "../../values/input_error.ts";
import { fixedOffset, zoneNamed } from "../../values/time_zone.ts";

const AMERICAN: Record<string, string | undefined> = {
  P: "America/Los_Angeles",
  M: "America/Denver",
  C: "America/Chicago",
  E: "America/New_York",
};
const AMERICAN_NAME =
  /^(?:[PMCE]T|(?:Pacific|Mountain|Central|Eastern)(?: Time)?(?: \(US & Canada\))?)$/;
const LAST_PART =
  /^(.+?)\s*[([]([^()[\]]+)[)\]]$|^(.+?)[ _]([A-Za-z]+\/[\w/+-]+|[A-Za-z]{2,4}(?:[+-][\d:]+)?)$|^(.+[a-z])(UTC|Utc|GMT)$/;

/** The zone that a cell names, as `zoneNamed` takes it; nothing when it names none. */
export function zoneIn(cell: string): string | undefined {
  if (AMERICAN_NAME.test(cell)) return AMERICAN[cell[0]];
  if (/^(?:\d|0\d|1[0-4])(?::\d\d)?$/.test(cell)) return `+${cell}`;
  // -300 may be minutes, or three hours.
  if (/^[+-]\d{3}$/.test(cell)) return undefined;
  if (fixedOffset(cell) !== undefined) return cell;
  if (cell.length > 50 || !cell.includes("/")) return undefined;
  return unlessRefused(() => zoneNamed(cell)) ? cell : undefined;
}

/** Splits a column's name such as `Date (PST)` or `sent_utc` from its zone. */
export function zonedName(name = ""): { name: string; zone?: string } {
  const match = name.length <= 100 ? LAST_PART.exec(name.trim()) : null;
  const [start, end] = match?.slice(1).filter(Boolean) ?? [];
  const zone = end === undefined || /^\d/.test(end) ? undefined : zoneIn(end.trim());
  return zone === undefined ? { name } : { name: start, zone };
}
