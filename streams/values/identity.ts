import { toE164 } from "./phone.ts";
import { printedItems } from "./printed_list.ts";

/** Names that no rule changes: a word, a lower-case address, E.164 with no trunk zero. */
const NORMAL = /^(?:[A-Za-z_][\w.-]*|\d{1,6}|[a-z\d._+-]+@[a-z\d.-]+|\+[1-9]{4}\d+|\+1[2-9]\d+)$/;
const DIGITS = /^\d+$/;
const ADDRESS = /^(?:[^\s@<>(),;:"]+|"[^"]*")@[^\s@<>(),;"]+$/;
const IN_ANGLES = /<([^<>]*)>(?:\s*\([^()]*\))?$/;
const BEFORE_COMMENT = /^([^\s()]+)\s*\([^()]*\)$/;
/** Exchange's own name for a mailbox, and the address in which it wraps one for SMTP. */
const X500 = /^(?:(?:EX|X500):)?(\/O=[^<>;\n]*\/CN=[^<>;\n]*)$/i;
const WRAPPED_X500 = /^IMCEAEX-(_O=[^@]+)@/i;
/** A spreadsheet's apostrophes keep a number as text. Fewer digits with `.0` may be a decimal. */
const GUARDED_NUMBER = /^'(\+?\d[\d .-]*\d)'?$/;
const FLOAT = /^(\+?\d{5,})\.0+$/;
const SCIENTIFIC = /^([1-9])\.(\d{6,14})e\+?(\d\d?)$/i;
const INVISIBLE = /[\0\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]/g;
const PLAIN_NAME = /^[\p{L}\p{M}\p{N} _.'’#@+-]+$/u;
const PLACEHOLDER =
  /^[(<[]?(?:null|nil|none|nan|n\/?a|#n\/a|\\n|undefined|empty|blank|anonymous|(?:private|unknown|blocked)(?: number| caller)?|no caller id|(?:undisclosed|unlisted)[ -]recipients?:?;?|restricted|withheld|unavailable|[–—-]+|\?+)[)>\]]?$/i;
export const FEWEST_CONTACT_DIGITS = 7;
const ADDRESS_OR_NUMBER = new RegExp(
  String.raw`^[^\s@]+@[^\s@]+$|^\+?(?:[ ().-]{0,2}\d){${FEWEST_CONTACT_DIGITS},}$`,
);
const SURNAME =
  /^(?:(?:[Vv][ao]n|[Dd](?:e[lnr]?|[aiu]|os)|[Ll][ae]|[AE]l|[Tt]e[nr]|Ma?c|St\.?) )*\p{Lu}\S*(?: [JS]r\.?| I+)?$/u;
const SURNAME_FIRST = /^\p{Lu}[^,\d]*, \p{Lu}[^,\d]*$/u;

/**
 * The one name of a correspondent. `Ann <Ann@Example.com>` is `ann@example.com`, a phone number
 * becomes E.164 (a national one needs `region`), and any other id is only trimmed. Idempotent.
 *
 * What exports do to numbers and X.500 names is undone too, unless the name `isLiteral`. Those that
 * a monitor is given are, since its store may hold any of those spellings as a vertex.
 */
export function normalizeIdentity(text: string, region?: string, isLiteral = false): string {
  if (NORMAL.test(text) || (region === undefined && DIGITS.test(text))) return text;
  const typed = text.replace(INVISIBLE, "").replace(/\r\n?/g, "\n").replaceAll("\u00a0", " ")
    .trim().normalize();
  const name = isLiteral ? typed : asNumber(typed);
  return contactIn(name, region, isLiteral) ?? name;
}

/** Takes from a number what a spreadsheet or a column of floats has added to it. */
function asNumber(text: string): string {
  const number = text.replace(GUARDED_NUMBER, "$1").replace(FLOAT, "$1");
  const [, first, rest, exponent] = SCIENTIFIC.exec(number) ?? [];
  return rest !== undefined && rest.length === Number(exponent) ? first + rest : number;
}

/** The X.500 name that `text` spells, in capitals, since Exchange writes it in either case. */
function x500In(text: string): string | undefined {
  const wrapped = WRAPPED_X500.exec(text)?.[1].replaceAll("_", "/")
    .replace(/\+([2-7][\dA-F])/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
  const name = text.length > 1000 ? undefined : X500.exec(wrapped ?? text)?.[1];
  return name?.trim().toUpperCase().normalize();
}

/** The address, X.500 name or phone number that `text` spells, if it spells one. */
function contactIn(
  text: string,
  region: string | undefined,
  isLiteral: boolean,
): string | undefined {
  const inAngles = IN_ANGLES.exec(text)?.[1];
  const x500 = !isLiteral && text.includes("=") ? x500In((inAngles ?? text).trim()) : undefined;
  if (x500 !== undefined) return x500;
  const bare = (inAngles ?? BEFORE_COMMENT.exec(text)?.[1] ?? text).trim();
  const address = bare.replace(/^(?:mailto|smtp):/i, "").replace(/^'(.*)'$/, "$1");
  const wrappedTwice = /^'.*'$/.test(address);
  if (ADDRESS.test(address) && !wrappedTwice) return address.toLowerCase().normalize();
  return toE164(bare, region);
}

/**
 * The distinct correspondents that a cell lists, each normalised. Semicolons, commas and line breaks
 * separate them, except in quotes or brackets and in a name such as `Lee, Ann`. `onDropped` hears of
 * each name that was taken for part of the next, and may have been somebody else.
 */
export function splitIdentities(
  text: string,
  region?: string,
  onDropped?: () => void,
  isLiteral = false,
): string[] {
  const split = (part: string) =>
    /[,;\n|]|@.*@/.test(part) ? listedIn(part, region, onDropped, isLiteral) : [part];
  const names = (isLiteral ? undefined : printedItems(text)?.flatMap(split)) ?? split(text);
  if (names.length === 1) {
    const name = normalizeIdentity(names[0], region, isLiteral);
    return name === "" ? [] : [name];
  }
  return [...new Set(names.map((name) => normalizeIdentity(name, region, isLiteral)))].filter(
    Boolean,
  );
}

function listedIn(
  text: string,
  region: string | undefined,
  onDropped: (() => void) | undefined,
  isLiteral: boolean,
): string[] {
  const isContact = (part: string) => contactIn(part, region, isLiteral) !== undefined;
  const list = /^\s*\[(.*)\]\s*$/s.exec(text)?.[1].replace(/["']/g, "") ?? text;
  const names = cutAt(list, /[@+]/.test(list) ? ";\n" : ";").flatMap((group) => {
    const words = group.split(/[\s|]+/);
    if (words.every((word) => ADDRESS.test(word) || /^\+\d{7,}$/.test(word))) return words;
    // A comma ends an X.500 name only before another name or an address.
    if (!isLiteral && /^\/O=/i.test(group) && !/,\s*\/O=|[@<]/i.test(group)) return [group];
    const parts = cutAt(group, ",");
    const named = SURNAME_FIRST.test(group) && !parts.every((part) => part.includes(" "));
    if (named && !parts.some(isContact)) return [group];
    // In `Lee, Ann <ann@example.com>` the surname belongs to the address after it.
    return parts.filter((part, i) => {
      const isKept = isContact(part) || !/^\p{Lu}/u.test(part) ||
        !IN_ANGLES.test(parts[i + 1] ?? "");
      if (!isKept && !isSurname(part)) onDropped?.();
      return isKept;
    });
  });
  const isName = (name: string) =>
    isContact(name) || /^[\d\s()+-]+$/.test(name) || PLAIN_NAME.test(name.replace(",", ""));
  return names.some(isContact) || names.every(isName) ? names : [text];
}

/** Whether `name` looks like a surname alone, such as `Lee` or `van der Berg`. */
export function isSurname(name: string): boolean {
  return SURNAME.test(name);
}

/** Splits at `separators` outside quotes and brackets, and drops empty parts. */
export function cutAt(text: string, separators: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let closer = "";
  for (let i = 0; i < text.length; i++) {
    const char = text[i];
    if (closer !== "") {
      if (char === "\\") i++;
      else if (char === closer) closer = "";
    } else if (separators.includes(char)) {
      parts.push(text.slice(start, i));
      start = i + 1;
    } else closer = char === '"' ? '"' : char === "<" ? ">" : char === "(" ? ")" : "";
  }
  return [...parts, text.slice(start)].map((part) => part.trim()).filter(Boolean);
}

/** Whether a field names nobody: it is absent, an empty list, or text with nothing to see. */
export function isBlank(value: unknown): boolean {
  if (Array.isArray(value)) return value.length === 0;
  if (typeof value !== "string") return value === undefined || value === null;
  const startsVisibly = value.charCodeAt(0) > 0x20 && value.charCodeAt(0) < 0x7f;
  return !startsVisibly && value.replace(INVISIBLE, "").trim() === "";
}

export function isAddressOrNumber(name: string): boolean {
  return name.length <= 320 && ADDRESS_OR_NUMBER.test(name);
}

/** Whether `name` is what exports write for a missing value. Among plain names it may be somebody. */
export function isPlaceholder(name: string): boolean {
  return PLACEHOLDER.test(name);
}
