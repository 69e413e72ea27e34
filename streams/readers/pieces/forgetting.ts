import { Buffer } from "node:buffer";
import { normalizeIdentity } from "../../values/identity.ts";
import { originalSender } from "../../values/original_sender.ts";
import type { Attempt, SavedLog, SavedMail } from "../logs/saved_log.ts";
import { lastHeardOf, type StreamState } from "./stream_state.ts";

/** What must not be kept. */
export interface Erased {
  isName(name: string): boolean;
  isId(id: string): boolean;
  /** The country of national phone numbers. */
  readonly region: string | undefined;
}

const WORD = /[^\s<>()[\]",;:\\]+/g;
/** Docker's JSON spells angle brackets so. */
const ESCAPE = /\\u00[0-7][\da-f]/gi;

/** A stream without the names and ids that were erased, also in lines that are not yet read. */
export function withoutErased(state: StreamState, erased: Erased): StreamState {
  const isId = (id: unknown) => typeof id === "string" && erased.isId(id);
  const isEdge = (from: string, to: string, id: unknown) =>
    erased.isName(from) || erased.isName(to) || isId(id);
  const isIn = ({ to, originalTo = to }: Attempt) =>
    isAddress(to, erased) || isAddress(originalTo, erased);
  // Its queue ids stay. Postfix repeats the sender at a retry but not the id, so a deleted message
  // would otherwise come back without one.
  const blanked = (mail: SavedMail): SavedMail => {
    const { ref, keys, accepted, triedAt, wasDeferred, sender = "", id } = mail;
    const isGone = mail.isErased || erased.isName(sender) || isId(id);
    return isGone ? { ref, keys, accepted, triedAt, wasDeferred, isErased: true } : mail;
  };
  const { name, rest, recent, log } = state;
  return {
    ...state,
    name: name && mentions(name, erased) ? undefined : name,
    rest: rest && mentions(Buffer.from(rest, "latin1").toString(), erased) ? null : rest,
    recent: recent.filter(([from, to, , , key]) => !isEdge(from, to, key)),
    log: log && {
      ...log,
      mails: log.mails.map(blanked),
      waiting: log.waiting.filter(({ from, to, id }) => !isEdge(from, to, id))
        .map((one) =>
          isIn(one.attempt) ? { ...one, attempt: addressedTo(one.to, one.attempt) } : one
        ),
      splits: log.splits.filter(({ text }) => !mentions(text, erased)),
      cutThrough: log.cutThrough?.filter((attempt) => !isIn(attempt)),
    },
  };
}

/** A stream without what it heard before a time. Its unfinished lines stay. */
export function withoutOlder(state: StreamState, horizon: number): StreamState {
  const since = (log: SavedLog): SavedLog => ({
    ...log,
    mails: log.mails.filter((mail) => lastHeardOf(mail) >= horizon),
    waiting: log.waiting.filter(({ arrival }) => arrival >= horizon),
    cutThrough: log.cutThrough?.filter(({ time }) => time >= horizon),
  });
  const recent = state.recent.filter(([, , , arrival]) => arrival >= horizon);
  return { ...state, recent, log: state.log && since(state.log) };
}

/** A stream without its unfinished lines, if it broke off before a time. */
export function withoutStaleLines(state: StreamState, horizon: number): StreamState {
  const { rest, log, recent, fields, heardAt } = state;
  const brokeOffAt = fields === undefined ? log?.time ?? heardAt : recent.at(-1)?.[3] ?? -Infinity;
  if (brokeOffAt >= horizon) return state;
  return { ...state, rest: rest === "" ? "" : null, log: log && { ...log, splits: [] } };
}

function addressedTo(name: string, attempt: Attempt): Attempt {
  return { ...attempt, to: name, originalTo: undefined };
}

function isAddress(text: string, { isName, region }: Erased): boolean {
  return isName(originalSender(normalizeIdentity(text, region)));
}

// Without the line that gives a deleted id, its mail would be stored as one that has none.
function mentions(line: string, erased: Erased): boolean {
  const words = line.replace(ESCAPE, " ").match(WORD) ?? [];
  const mayLose = !line.includes(": message-id=");
  return words.flatMap((word) => [word, word.slice(word.indexOf("=") + 1)])
    .some((word) => isAddress(word, erased) || (mayLose && erased.isId(word)));
}
