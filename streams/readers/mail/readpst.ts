import { cutAt, normalizeIdentity } from "../../values/identity.ts";
import type { HeaderFields } from "./head.ts";
import { decodedWords } from "./mime/parameters.ts";

// Mail that stayed inside Exchange has no headers, so readpst makes them from what Outlook shows.
// Those have people's names, and seldom their addresses.

/** What readpst writes for an address that is Exchange's own. */
const NO_ADDRESS = /^(?:"?(.*?)"? ?)<MAILER-DAEMON>$/;
const ONE_ENCODED_WORD = /^=\?[^?]+\?B\?[^?]*\?=$/;

export function isFromReadpst(fields: HeaderFields): boolean {
  return fields.has("x-libpst-forensic-sender") || fields.has("x-libpst-forensic-bcc") ||
    (fields.get("content-type") ?? "").includes("-LibPST-iamunique-");
}

/**
 * The author, if readpst had no address: by the name that To would show, or else by Exchange's own.
 * Empty if there is neither.
 */
export function readpstAuthor(fields: HeaderFields): string | undefined {
  const from = fields.get("from") ?? "";
  if (!from.endsWith("<MAILER-DAEMON>") || !isFromReadpst(fields)) return undefined;
  const shown = decodedWords(from.replace(NO_ADDRESS, "$1")).replace(/^"(.*)"$/, "$1");
  return shownName(shown.replace(/\\(["\\])/g, "$1")) ||
    normalizeIdentity(fields.get("x-libpst-forensic-sender") ?? "");
}

/** The entries of a list as Outlook shows it: `Lee, Ann; 'bob@example.com'`. */
export function shownEntries(header: string): string[] {
  return cutAt(ONE_ENCODED_WORD.test(header) ? decodedWords(header) : header, ";");
}

/** Outlook puts apostrophes around a name that is not in its address book. */
export function shownName(entry: string): string {
  return normalizeIdentity(entry.replace(/^'(.*)'$/, "$1"));
}
