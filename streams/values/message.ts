import { normalizeIdentity, splitIdentities } from "./identity.ts";
import { originalSender } from "./original_sender.ts";

/** A message as someone wrote it. */
export interface WrittenMessage {
  readonly from: string;
  /** To, Cc and Bcc. Text may list several recipients; each item of an array is one. */
  readonly to: readonly (string | readonly string[])[];
  readonly id?: string;
  readonly tags?: readonly string[];
}

/** A message whose sender and distinct recipients have their normal names. */
export interface NormalMessage extends WrittenMessage {
  readonly to: readonly string[];
}

/** How names are read, and who hears of the doubtful ones. */
export interface NameReading {
  readonly region?: string;
  /** As for `normalizeIdentity`. */
  readonly isLiteral?: boolean;
  /** Leaves a sender that a relay rewrote as it is. */
  readonly keepsRewritten?: boolean;
  /** Hears of each recipient that is left out for want of an address. */
  readonly onDropped?: () => void;
  /** Hears of text with a comma that was taken for one name. */
  readonly onComma?: (name: string) => void;
  /** Picks the real recipients among all that were named, repeats included. */
  readonly pick?: (named: string[], from: string) => string[];
}

/** The one way in for rows, posts, webhooks and `Monitor`. Aliases apply to what it gives. */
export function normalMessage(written: WrittenMessage, naming: NameReading): NormalMessage {
  const sender = normalizeIdentity(written.from, naming.region, naming.isLiteral);
  const from = naming.keepsRewritten ? sender : originalSender(sender);
  const named = written.to.length === 1
    ? namesIn(written.to[0], naming)
    : written.to.flatMap((field) => namesIn(field, naming));
  const to = naming.pick?.(named, from) ?? named;
  return { ...written, from, to: written.to.length === 1 ? to : [...new Set(to)] };
}

function namesIn(field: string | readonly string[], naming: NameReading): string[] {
  const { region, onDropped, onComma, isLiteral } = naming;
  if (typeof field === "string") {
    const names = splitIdentities(field, region, onDropped, isLiteral);
    if (names.length === 1 && names[0].includes(",")) onComma?.(names[0]);
    return names;
  }
  const names = field.map((name) => normalizeIdentity(name, region, isLiteral)).filter(Boolean);
  for (let i = names.length; i < field.length; i++) onDropped?.();
  return names.length > 1 ? [...new Set(names)] : names;
}
