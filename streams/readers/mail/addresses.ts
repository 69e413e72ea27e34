import { addressParser } from "../../deps/postal_mime.ts";
import {
  cutAt,
  isPlaceholder,
  isSurname,
  normalizeIdentity,
  splitIdentities,
} from "../../values/identity.ts";
import { originalSender } from "../../values/original_sender.ts";
import type { InputContext } from "../parsing/input_context.ts";
import type { Head, HeaderFields } from "./head.ts";
import { isFromReadpst, shownEntries, shownName } from "./readpst.ts";

/** One entry of an address header. The address is normalised, and empty when there is none. */
export interface Mailbox {
  readonly address: string;
  readonly name: string;
}

const BARE_ADDRESS = /^[\w.+='-]+@[\w.-]+$/;
/** The commonest spelling, which needs no parser. */
const PLAINLY_NAMED = /^([\w .'-]*)<([\w.+=-]+@[\w.-]+)>$/;
/** Exchange's own name for a mailbox, whose spaces and brackets no parser of addresses keeps. */
const X500 = /(?:^|[\s<,;:])\/O=[^@<>]{1,500}\/CN=/i;
const HIDDEN =
  /^(?:undisclosed|unlisted)[ -]recipients?\b|^recipient list (?:suppressed|not shown)/i;
/** Such a name, like `root`, is an address on the same machine. */
const LOCAL_NAME = /^(?![A-Z])[\w.+-]+$/;
const DELIVERY_HEADERS = ["delivered-to", "x-original-to", "envelope-to"];
const MOST_DELIVERIES = 8;
/** An address outside one machine: not at `laptop`, `laptop.local` or `localhost.example.com`. */
const ROUTABLE = /^[^@]+@(?!localhost\.)[^@]+\.(?!local(?:domain|host)?$)[^.]+$/;
/** What ezmlm adds is no mailbox. */
const LIST_DELIVERY = /(?:mailing list|moderator for) [^,]*/g;

export function mailboxesIn(header: string): Mailbox[] {
  if (header === "") return [];
  const plain = PLAINLY_NAMED.exec(header);
  if (plain) return [{ address: addressOf(plain[2]), name: plain[1].trim() }];
  if (hasX500(header)) {
    const addresses = splitIdentities(header).filter((name) => name.includes("@") || hasX500(name));
    return addresses.map((address) => ({ address: originalSender(address), name: "" }));
  }
  // Some mailers put only spaces between bare addresses.
  const words = header.split(/[\s,;]+/).filter(Boolean);
  if (words.every((word) => BARE_ADDRESS.test(word))) {
    return words.map((word) => ({ address: addressOf(word), name: "" }));
  }
  return addressParser(header, { flatten: true })
    .filter(({ address, name }) => !HIDDEN.test(address || name))
    .map(({ address, name }) => {
      const isLocal = LOCAL_NAME.test(name) && !isPlaceholder(name);
      return { address: addressOf(address || (isLocal ? name : "")), name };
    });
}

export function hasX500(text: string): boolean {
  return text.includes("=") && X500.test(text);
}

export function addressesIn(header: string): string[] {
  return mailboxesIn(header).map(({ address }) => address).filter(Boolean);
}

/** The distinct addresses in To, Cc and Bcc. A name alone is counted, and kept only from readpst. */
export function recipientsIn(fields: HeaderFields, context: InputContext): string[] {
  const recipients = new Set<string>();
  const add = (list: string) => {
    for (const address of addressesIn(list)) recipients.add(address);
    if (list.includes(",") || !list.includes("@")) {
      context.drop("without an address", namesAlone(list, recipients));
    }
  };
  const addShown = (entry: string) => {
    if (/[@<:]/.test(entry) || hasX500(entry) || HIDDEN.test(entry)) return add(entry);
    const name = shownName(entry);
    if (name === "" || recipients.has(name)) return;
    recipients.add(name);
    context.fallBack("from a recipient's missing address to the name");
  };
  const isShown = isFromReadpst(fields);
  for (const name of ["to", "cc", "bcc", "x-libpst-forensic-bcc"]) {
    const header = fields.get(name);
    if (header === undefined) continue;
    if (isShown) shownEntries(header).forEach(addShown);
    else add(header);
  }
  return [...recipients];
}

/** How many entries are only a name. The parser joins those to the name of the next address. */
function namesAlone(header: string, found: Set<string>): number {
  const entries = cutAt(header, ",;");
  return entries.filter((entry, i) => {
    if (entry.includes("@") || entry.includes("<") || hasX500(entry)) return false;
    const name = entry.slice(entry.lastIndexOf(":") + 1).replace(/\([^()]*\)/g, "").trim();
    const startsNextName = entries[i + 1]?.includes("<") &&
      (isSurname(name) || name.startsWith("=?"));
    return name !== "" && !HIDDEN.test(name) && !found.has(name) && !startsNextName;
  }).length;
}

/**
 * Whose mailbox this copy was delivered to, if that is none of the `known` addresses: someone in
 * Bcc, on a list or behind an alias.
 */
export function unnamedRecipient(
  head: Head,
  known: readonly string[],
  context: InputContext,
): string | undefined {
  const addresses = DELIVERY_HEADERS.filter((header) => head.fields.has(header))
    .flatMap((header) => addressesIn(head.get(header).replace(LIST_DELIVERY, "")));
  // The newest comes first. An account on one machine may have fetched it from an earlier one.
  for (const address of addresses.slice(0, MOST_DELIVERIES)) {
    if (known.some((other) => isSameMailbox(address, other))) return undefined;
    if (ROUTABLE.test(address)) return address;
  }
  if (addresses.length > 0) context.drop("named only by an account on one machine");
}

/** A server knows `bob+shop@example.com` as `bob@example.com`, or as `bob@mx.example.com`. */
function isSameMailbox(delivered: string, named: string): boolean {
  if (delivered === named || delivered[0] !== named[0]) return delivered === named;
  const partsOf = (address: string) => address.replace(/\+[^@]*/, "").split("@");
  const [user, host] = partsOf(delivered);
  const [namedUser, domain] = partsOf(named);
  return user === namedUser &&
    (domain === undefined || !ROUTABLE.test(delivered) || `.${host}`.endsWith(`.${domain}`));
}

function addressOf(text: string): string {
  return text === "" ? "" : originalSender(normalizeIdentity(text));
}
