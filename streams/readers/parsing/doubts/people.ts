import { show } from "../../../../lib/edge.ts";
import { advice, option, phrase, type Wording } from "../../../values/wording.ts";
import { type Sample, type SampledMessage, share } from "./sample.ts";

/** Brackets or quotes around a name or left open at its start, or the `.0` of a float. */
const WRAPPED = /^\w*[[{(].*[\]})]$|^['"].*['"]$|^['[{<]|[\]}>]$|\([^)]*$|^\+?\d+\.0+$/;
const WRAPPING = /^\w+(?=\()|[[\]{}()<>'"]|\.0+$/g;
const SYSTEM =
  /^(?:mailer-daemon|postmaster|system(?: administrator)?|microsoft ?(?:exchange|outlook)\w*)(?:@|$)/i;
/** Any mailbox holds a few bounces. */
const MANY = 1 / 3;
const PERSON_KEY = /from|sender|author|caller|calling|user|person|party|^name$|contact/;
const CHECK_COLUMNS = advice`, or name the right columns with ${option("columns")}`;

/** Finds names that still carry what a program printed around them. */
export function doubtAboutNames(messages: readonly SampledMessage[]): Wording | undefined {
  const names = new Set(messages.flatMap(({ from, to }) => [from, ...to]));
  const remedy = advice`, or join such names with ${option("aliases")}`;
  const byBare = new Map<string, string>();
  for (const name of names) {
    const bare = name.replace(WRAPPING, "");
    const twin = byBare.get(bare);
    if (twin !== undefined) {
      return phrase`${show(twin)} and ${
        show(name)
      } are kept as two names; if they are one, export the names bare${remedy}`;
    }
    byBare.set(bare, name);
  }
  const shared = [...names].find((name) => /^\/O=/i.test(name) && !/\/CN=/i.test(name));
  if (shared !== undefined) {
    return `${
      show(shared)
    } names an organisation, and may stand for several people; export their addresses`;
  }
  const wrapped = [...names].find((name) => name.length < 1000 && WRAPPED.test(name));
  return wrapped &&
    phrase`${
      show(wrapped)
    } is kept as a name, with its brackets, quotes or decimals; if they are no part of it, export the names bare${remedy}`;
}

/** Finds senders who are unlikely to be the real ones. */
export function doubtAboutSenders({ messages, columns }: Sample): Wording | undefined {
  if (messages.length < 2) return undefined;
  const loops = messages.filter(({ from, to }) => to.length === 1 && to[0] === from);
  if (loops.length > messages.length / 2) {
    return phrase`${loops.length} of the first ${messages.length} messages go from someone to themselves; check that the export has both parties${CHECK_COLUMNS}`;
  }
  const system = messages.find(({ from }) => SYSTEM.test(from))?.from;
  if (system !== undefined && share(messages, ({ from }) => SYSTEM.test(from)) >= MANY) {
    return phrase`many messages are from ${
      show(system)
    }, which is a system's name; if it stands for several people, export their addresses${CHECK_COLUMNS}`;
  }
  const [{ from: sender }] = messages;
  if (messages.some(({ from }) => from !== sender)) return undefined;
  const rival = [...columns.values()].find(({ key, cells }) =>
    PERSON_KEY.test(key) && new Set(cells.map(({ text }) => text)).size > 1 &&
    // A column that goes with the recipient, such as a contact's name, is no sender.
    (/from|sender|author|call/.test(key) ||
      new Set(cells.map(({ text, to }) => `${text} ${to}`)).size >
        new Set(cells.map(({ to }) => `${to}`)).size)
  );
  return rival &&
    phrase`${
      show(sender)
    } sent all of the first ${messages.length} messages, while ${rival.name} varies${advice`; if that holds the senders, add ${
      option("columns", { from: rival.choice })
    }`}`;
}
