import { isPlaceholder, normalizeIdentity } from "../../values/identity.ts";
import { parseTime } from "../../values/time.ts";
import { advice, option, phrase } from "../../values/wording.ts";
import type { InputContext } from "../parsing/input_context.ts";

export type XmlAttributes = Readonly<Record<string, string | undefined>>;

/** An `<sms>` or `<mms>` element, with the `<addr>` and `<part>` elements in it. */
export interface BackupEntry {
  readonly attributes: XmlAttributes;
  readonly addrs: XmlAttributes[];
  readonly parts: XmlAttributes[];
  readonly line: number;
}

const [RECEIVED, SENT] = ["1", "2"];
const UNSENT: XmlAttributes = { 3: "in drafts", 4: "in the outbox", 5: "failed", 6: "queued" };
/** The `status` of an SMS that the network reported as undeliverable. */
const FAILED = "64";
/** MMS header codes. The others are Cc and Bcc. */
const [FROM, TO] = ["137", "151"];
/** The `m_type` of reports that an MMS was delivered or read. */
const REPORTS = ["134", "135", "136"];
/** What stands in `address` for a whole RCS group. Businesses are at `bot.rcs.google.com`. */
const GROUP_ID = /@rcs\.google\.com$/;
/** A phone has few numbers of its own. */
const MOST_OWN_NUMBERS = 16;
const FEWEST_DIGITS = 7;
/** Comparing every pair is slow, and no group of a phone is larger than this. */
const MOST_COMPARED = 250;
/** No network keeps a message longer than this many seconds, so beyond it a clock is wrong. */
const LONGEST_DELAY = 30 * 86_400;

/** Turns the entries of one backup into edges. */
export class Texts {
  /** The phone's own numbers: the option's, and those it sent from. */
  readonly #own: string[] = [];
  #ownerName: string | undefined;

  /** `unescaped` gives the text of an attribute. */
  constructor(
    private readonly context: InputContext,
    private readonly unescaped: (value: string) => string,
  ) {}

  /** `found` are its tags, which are yet to be kept. */
  emit(entry: BackupEntry, found: readonly string[]): void {
    const { context } = this;
    const { date, status, m_type, m_id: id } = entry.attributes;
    const box = entry.attributes.msg_box ?? entry.attributes.type ?? "";
    const unsent = box === SENT && status === FAILED ? "failed" : UNSENT[box];
    if (typeof unsent === "string") {
      if (!context.options.keepUndelivered) return context.skip(unsent);
    } else if (box !== RECEIVED && box !== SENT) return context.skip("of an unknown type");
    if (m_type && REPORTS.includes(m_type)) return context.skip("reporting on another message");
    if (!date || date === "null") return context.skip("without a date");

    const { from, to } = box === RECEIVED ? this.#received(entry) : this.#sent(entry);
    if (from === undefined || to.length === 0) return context.skip("without an address");
    const arrival = parseTime(date, { timeUnit: context.options.timeUnit });
    const time = box === RECEIVED ? timeSent(entry, arrival) : arrival;
    const messageId = id && id !== "null" ? this.unescaped(id) : undefined;
    context.emit({ from, to, time, arrival, id: messageId, tags: context.keepTags(found) });
  }

  #sent(entry: BackupEntry): { from: string; to: string[] } {
    const from = this.#owner();
    const listed = this.#listed(entry);
    const [sender] = this.#addrs(entry, (type) => type === FROM);
    if (sender && !listed.some((name) => isSame(name, sender))) this.#learnOwn(sender);
    const members = distinct([...listed, ...this.#addrs(entry, (type) => type !== FROM)]);
    const others = members.filter((name) => !this.#isOwn(name));
    // A note to oneself has nobody else.
    return { from, to: others.length > 0 ? others : members.length > 0 ? [from] : [] };
  }

  #received(entry: BackupEntry): { from?: string; to: string[] } {
    const owner = this.#owner();
    const listed = this.#listed(entry);
    const [sender] = this.#addrs(entry, (type) => type === FROM);
    const from = sender ?? (listed.length === 1 ? listed[0] : undefined);
    if (from === undefined || listed.length + entry.addrs.length <= 1) return { from, to: [owner] };

    const known = distinct([from, ...listed]);
    const members = distinct([...known, ...this.#addrs(entry, (type) => type !== FROM)]);
    const others = members.slice(1).filter((name) => !this.#isOwn(name));
    const isOwnerFound = others.length < members.length - 1;
    const own = isOwnerFound ? undefined : this.#ownAmong(members.slice(known.length), entry);
    return { from, to: [owner, ...others.filter((name) => name !== own)] };
  }

  /** The owner's number, among the recipients that `address` leaves out. */
  #ownAmong(unlisted: string[], entry: BackupEntry): string | undefined {
    if (unlisted.length <= 1) return unlisted[0];
    // RCS puts the owner alone in To, and the other members in Cc.
    const inTo = this.#addrs(entry, (type) => type === TO);
    if (inTo.length === 1) return inTo[0];
    this.context.fallBack("to a group that may also hold the owner's own number");
  }

  #owner(): string {
    if (this.#ownerName !== undefined) return this.#ownerName;
    const { owner, region } = this.context.options;
    if (!owner) {
      const remedy = advice`; ${option("owner")} gives its number`;
      this.context.notice(
        phrase`a backup does not name its own phone, so calling it "me"${remedy}`,
      );
    }
    this.#ownerName = owner ? normalizeIdentity(owner, region) : "me";
    this.#learnOwn(this.#ownerName);
    return this.#ownerName;
  }

  #learnOwn(name: string): void {
    if (this.#own.length < MOST_OWN_NUMBERS && !this.#isOwn(name)) this.#own.push(name);
  }

  #isOwn(name: string): boolean {
    return this.#own.some((own) => isSame(own, name));
  }

  /** The members of the conversation, as `address` has them. */
  #listed({ attributes, addrs }: BackupEntry): string[] {
    const names = this.#names(attributes.address);
    return addrs.length === 0 ? names : names.filter((name) => !GROUP_ID.test(name));
  }

  #addrs({ addrs, attributes }: BackupEntry, isWanted: (type?: string) => boolean): string[] {
    const groupId = GROUP_ID.test(attributes.address ?? "") ? attributes.address : undefined;
    return addrs.filter(({ address, type }) =>
      isWanted(type) && (type === FROM || address !== groupId)
    )
      .flatMap(({ address }) => this.#names(address));
  }

  #names(address = ""): string[] {
    const names = this.unescaped(address).split("~")
      .filter((name) => !isPlaceholder(name) && name !== "insert-address-token")
      .map((name) => normalizeIdentity(name, this.context.options.region));
    return names.filter(Boolean);
  }
}

/** When the network took a received message in. A backup has 0 where the phone was not told. */
function timeSent({ attributes: { date_sent = "" } }: BackupEntry, arrival: number): number {
  // An SMS has it in milliseconds and an MMS in seconds, which their sizes tell.
  const sent = /^\d{1,13}$/.test(date_sent) ? parseTime(date_sent) : 0;
  return sent > 0 && sent < arrival && arrival - sent <= LONGEST_DELAY ? sent : arrival;
}

/** One entry can write a number both with and without its country. */
function isSame(name: string, other: string): boolean {
  if (name === other) return true;
  if (name[0] === "+" && other[0] === "+") return false;
  const [digits, otherDigits] = [significantDigits(name), significantDigits(other)];
  return Math.min(digits.length, otherDigits.length) >= FEWEST_DIGITS &&
    (digits.endsWith(otherDigits) || otherDigits.endsWith(digits));
}

function significantDigits(name: string): string {
  return /^[\d\s()+.-]+$/.test(name) ? name.replace(/\D/g, "").replace(/^0+/, "") : "";
}

/** The first spelling of each number. */
function distinct(names: readonly string[]): string[] {
  if (names.length > MOST_COMPARED) return [...new Set(names)];
  return names.filter((name, i) => names.findIndex((other) => isSame(name, other)) === i);
}
