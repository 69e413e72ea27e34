import { decodeWords } from "../../deps/postal_mime.ts";
import { isPlaceholder, normalizeIdentity } from "../../values/identity.ts";
import { addressesIn, hasX500, type Mailbox, mailboxesIn } from "./addresses.ts";
import type { Head } from "./head.ts";
import { readpstAuthor } from "./readpst.ts";

export interface Author {
  readonly name: string;
  /** Whether a list had put its own address in From. */
  readonly wasRewritten?: boolean;
  /** Whether `name` is a display name or Exchange's own, for lack of an address. */
  readonly lacksAddress?: boolean;
}

/** What Mailman writes for a missing address. */
const NO_ADDRESS = "bogus@does.not.exist.com";
/** Pipermail writes `ann at example.com`, with the "at" in the list's language. */
const SPELLED = /^([^\s@<"(]+) [^\s@]{1,12} ([^\s@<>.(]+\.[^\s@<>(]+)(?: ?\(([^<]*)\))?$/;
const HAS_ADDRESS = /(?:^| )[\w.+-]+ ?@ ?[\w-]+\.[\w.-]+(?: |$)/;
const LONGEST_ADDRESS = 320;
const VIA = /^(.*\S) via (\S.*)$/i;
/** Lists that keep the author's address inside one of their own. */
const DISGUISES: readonly RegExp[] = [
  /^([^@]+)=([^@=]+\.[^@=]+)@(?:.+\.)?groups\.io$/,
  /^([^@]+)=40([^@=]+)@dmarc\./,
  /^([^@]+)@([^@]+\.[^@.]+)\.invalid$/,
];

/**
 * Who wrote a message, also where a list or its archive has disguised that. `onEnvelope` stands in
 * for a From without an address.
 */
export function authorOf(head: Head, onEnvelope = ""): Author | undefined {
  const from = writerIn(head.get("from") || head.get("sender"));
  if (onEnvelope.includes("@") && !from?.address.includes("@")) return { name: onEnvelope };
  const shown = readpstAuthor(head.fields);
  if (shown !== undefined) {
    return shown ? { name: shown, lacksAddress: !shown.includes("@") } : undefined;
  }
  if (from === undefined || from.address === NO_ADDRESS) return undefined;
  const { address, name } = from;
  if (address === "") return { name: normalizeIdentity(name), lacksAddress: true };
  if (hasX500(address)) return { name: address, lacksAddress: true };
  const isFromList = head.fields.has("list-id") || head.fields.has("list-post");
  const via = name.length < LONGEST_ADDRESS ? VIA.exec(name) : null;
  if (!isFromList && via === null && !head.fields.has("x-original-from")) return { name: address };

  const original = undisguised(address) ?? behindList(from, via?.[1], head);
  if (original !== undefined) return { name: original, wasRewritten: true };
  // The list's own address would make one vertex of everyone who was rewritten.
  const lacksAddress = via !== null && isListAddress(from, head);
  return lacksAddress ? { name: normalizeIdentity(name), lacksAddress } : { name: address };
}

/** The first mailbox of a From header. */
export function writerIn(header: string): Mailbox | undefined {
  const [inExchange] = hasX500(header) ? mailboxesIn(header) : [];
  if (inExchange !== undefined) return inExchange;
  const spelled = SPELLED.exec(header);
  if (spelled) {
    const name = decodeWords(spelled[3] ?? "");
    return { address: normalizeIdentity(`${spelled[1]}@${spelled[2]}`), name };
  }
  // An address scrambled into several words is still the same words in each of its messages.
  const bare = header.split("(")[0].trim();
  const isScrambled = /[@|]/.test(bare) && bare.includes(" ") && !/[,"]/.test(bare) &&
    !header.includes("<") && !HAS_ADDRESS.test(bare.slice(0, LONGEST_ADDRESS));
  if (isScrambled) return { address: normalizeIdentity(bare.toLowerCase()), name: "" };

  const mailboxes = mailboxesIn(header);
  const first = mailboxes.find(({ address }) => address !== "");
  if (first !== undefined || header.includes("<>")) return first;
  const unquoted = bare.replace(/^"([^"]*)"$/, "$1");
  const name = unquoted.includes(" ") && !unquoted.includes(",")
    ? unquoted.toLowerCase()
    : unquoted;
  return normalizeIdentity(name) === "" || isPlaceholder(name) ? undefined : { address: "", name };
}

function undisguised(address: string): string | undefined {
  if (address.length > LONGEST_ADDRESS) return undefined;
  const match = DISGUISES.map((pattern) => pattern.exec(address)).find(Boolean);
  return match ? `${match[1]}@${match[2]}` : undefined;
}

/** The address that a list moved out of From, so that its own would pass DMARC. */
function behindList(from: Mailbox, writer: string | undefined, head: Head): string | undefined {
  const listAddress = postingAddress(head);
  const others = (header: string) =>
    mailboxesIn(head.get(header))
      .filter(({ address }) => ![from.address, listAddress, ""].includes(address));
  const [kept] = others("x-original-from");
  if (kept !== undefined) return kept.address;
  if (!isListAddress(from, head)) return undefined;

  const replyTo = others("reply-to");
  // Mailman keeps the author in Cc when replies are to go to the list.
  const namesake = [...replyTo, ...writer === undefined ? [] : others("cc")]
    .find(({ name }) => name !== "" && (name === writer || from.name.startsWith(`${name} `)));
  // Without "via" it may be a newsletter, whose Reply-To is not its author.
  if (namesake !== undefined || writer === undefined) return namesake?.address;
  return [...others("x-original-sender"), ...others("x-mailfrom"), ...replyTo][0]?.address;
}

/** Whether From has the list's address, or one that a list made for a writer. */
function isListAddress({ address, name }: Mailbox, head: Head): boolean {
  const listAddress = postingAddress(head);
  if (address === listAddress) return true;
  const list = VIA.exec(name)?.[2].toLowerCase();
  if (list === undefined) return false;
  return address.startsWith(`${list}@`) || listAddress?.startsWith(`${list}@`) ||
    head.get("list-id").toLowerCase().includes(list) ||
    addressesIn(head.get("to")).includes(address);
}

function postingAddress(head: Head): string | undefined {
  return /mailto:([^\s>?,]+)/i.exec(head.get("list-post"))?.[1].toLowerCase();
}
