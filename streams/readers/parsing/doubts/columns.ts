import { show } from "../../../../lib/edge.ts";
import { isAddressOrNumber, splitIdentities } from "../../../values/identity.ts";
import { advice, option, phrase, type Wording } from "../../../values/wording.ts";
import type { ReadSettings } from "../settings.ts";
import { directionIn } from "../../../values/direction.ts";
import { failureIn, isStatus } from "../../../values/status.ts";
import { type LeftCell, type LeftColumn, type Sample, share } from "./sample.ts";

/** Columns whose values look like addresses or numbers, though nobody got the message there. */
const NO_PARTY =
  /(?:(?<!email)ids?|time|date|stamp|edat|^ts)$|reference|reply|returnpath|subject|body|text|imei|imsi|cell|smsc|lrn|cent(?:er|re)|size|bytes/;
const DELIVERY_KEY = /deliver|success|accepted/;
/** A column's kind shows in its first cells, and telling names is slow. */
const JUDGED_CELLS = 50;
const COMPARED_DIGITS = 9;

/** Finds columns that were not used, but may say who got a message, whether, or from whom. */
export function columnDoubts(
  sample: Sample,
  { keepUndelivered, region, columns: asked }: ReadSettings,
): Record<string, Wording | undefined> {
  const first = (doubt: (column: LeftColumn) => Wording | undefined) =>
    sample.columns.values().map(doubt).find(Boolean);
  return {
    // Someone who named the recipients has left the other columns out on purpose.
    contacts: asked?.to === undefined ? first((each) => aboutContacts(each, region)) : undefined,
    delivery: keepUndelivered ? undefined : first(aboutDelivery),
    direction: first(aboutDirection),
  };
}

function aboutContacts(column: LeftColumn, region: string | undefined): Wording | undefined {
  if (NO_PARTY.test(column.key)) return undefined;
  const cells = column.cells.slice(0, JUDGED_CELLS);
  const contacts = cells.map((cell) => contactsIn(cell, column, region));
  if (share(contacts, (names) => names.length > 0) <= 1 / 2) return undefined;
  const [stranger] = cells.flatMap(({ from, to }, i) => {
    const parties = [from, ...to].map(comparable);
    return contacts[i].filter((name) => !parties.includes(comparable(name)));
  });
  const remedy = option("columns", { to: `${column.recipients}+${column.choice}` });
  return stranger &&
    phrase`${column.name} is not used, but holds people such as ${
      show(stranger)
    }${advice`; if they are recipients, add ${remedy}, and if senders, ${
      option("columns", { from: column.choice })
    }`}`;
}

function contactsIn({ text, from }: LeftCell, { key }: LeftColumn, region?: string): string[] {
  if (!/@|\d\d/.test(text)) return [];
  const names = splitIdentities(text, region);
  // Bare digits may be a time or an amount, and digits with marks a date or a machine's address.
  const mayBeBare = key !== "" && /^\+?\d{10,}$/.test(from);
  const isContact = (name: string) =>
    isAddressOrNumber(name) &&
    (name.includes("@") || text.includes("+") || (mayBeBare && /^\+?\d{10,12}$/.test(name)));
  return share(names, isContact) >= 1 / 2 ? names.filter(isContact) : [];
}

/** One row may write a number both with and without its country. */
function comparable(name: string): string {
  return /^[\d\s()+.-]+$/.test(name) ? name.replace(/\D/g, "").slice(-COMPARED_DIGITS) : name;
}

function aboutDelivery({ name, key, choice, cells }: LeftColumn): Wording | undefined {
  const isFlag = DELIVERY_KEY.test(key);
  const failed = cells.find(({ text }) =>
    failureIn(text) || (isFlag && /^(?:false|no)$/i.test(text))
  );
  if (failed === undefined) return undefined;
  // Free text has a status as its whole value now and then, but also many other values.
  const values = [...new Set(cells.map(({ text }) => text))];
  const isWordy = values.length > 10 || /subject|body|text|content|^message$/.test(key);
  if (isWordy && share(cells, ({ text }) => isStatus(text)) <= 1 / 2) return undefined;
  return phrase`${name} is not used, but says ${
    show(failed.text)
  } of a row that gave an edge${advice`; to leave such rows out, add ${
    option("columns", { status: choice })
  }`}`;
}

/** Where the sender is always the sender, the incoming rows go to those who send the others. */
function aboutDirection({ name, choice, cells }: LeftColumn): Wording | undefined {
  const [incoming, outgoing] = ["in", "out"].map((way) =>
    cells.filter(({ text }) => directionIn(text) === way)
  );
  if (incoming.length === 0 || incoming.length + outgoing.length <= cells.length / 2) {
    return undefined;
  }
  const own = new Set(outgoing.map(({ from }) => from));
  const fromOwn = share(incoming, ({ from }) => own.has(from));
  const toOwn = share(incoming, ({ to }) => own.has(to[0]));
  if (fromOwn - toOwn <= 1 / 2) return undefined;
  return phrase`${name} is not used, but says ${
    show(incoming[0].text)
  } of rows whose sender also sends the outgoing ones${advice`; if those rows run the other way, add ${
    option("columns", { direction: choice })
  }`}`;
}
