import { isVertex, type NamedEdge, type Vertex } from "../../../lib/edge.ts";
import { Aliases } from "../../values/aliases.ts";
import { Groups } from "../../values/groups.ts";
import {
  isAddressOrNumber,
  isBlank,
  isPlaceholder,
  normalizeIdentity,
} from "../../values/identity.ts";
import { messageOf } from "../../values/input_error.ts";
import { type NormalMessage, normalMessage, type WrittenMessage } from "../../values/message.ts";
import { checkRegion } from "../../values/phone.ts";
import { TagChoice, type TagOptions } from "../../values/tags/choice.ts";
import { FIRST_MILLISECOND, parseTime, type TimeOptions } from "../../values/time.ts";
import { asParameters } from "../../values/wording.ts";
import type { Limits } from "../contract/limits.ts";
import { checked, MonitorError, needs } from "../contract/monitor_error.ts";
import type { Message, MonitorOptions, Time } from "../contract/requests.ts";
import type { StoredEvent } from "../contract/store.ts";
import { tagsOfMessage } from "./message_tags.ts";

const LONGEST_LIST = 16_384;
const RECIPIENTS = "a name, a number or a list of some";

/** How to read national phone numbers, dates without a zone, and people with several names. */
interface Local
  extends TagOptions, Pick<MonitorOptions, "region" | "timezone" | "aliases" | "groups"> {
  /** Ignores `cc` and `bcc`, and leaves rewritten senders as they are. */
  readonly asFirstReleased?: boolean;
}

/** Checks the events that users send to a monitor, and normalises names and times. */
export class Intake {
  readonly aliases: Aliases;
  readonly #groups: Groups;
  /** The tags that are kept of every message. */
  readonly tags: TagChoice;

  constructor(private readonly limits: Limits, readonly local: Local) {
    if (local.region !== undefined) checkRegion(local.region);
    if (local.timezone !== undefined) parseTime("2000-01-01 00:00", local);
    this.tags = new TagChoice(local);
    this.aliases = new Aliases(local.aliases, local.region);
    this.#groups = new Groups(local.groups, this.aliases, local.region);
  }

  request(
    messages: Message | readonly Message[],
    timeUnit: TimeOptions["timeUnit"],
  ): StoredEvent[] {
    const { eventsPerRequest } = this.limits;
    const events: StoredEvent[] = [];
    let [ordinal, listed] = [0, 0];
    for (const message of Array.isArray(messages) ? messages : [messages]) {
      // A list is counted before it is read: a million phone numbers would take many seconds.
      listed += fewestListed(message?.to) + fewestListed(message?.cc) + fewestListed(message?.bcc);
      if (listed <= eventsPerRequest) {
        this.addEvents(events, message, { ordinal: ++ordinal, timeUnit });
        if (events.length <= eventsPerRequest) continue;
      }
      const limit = `the limit "eventsPerRequest" (${eventsPerRequest})`;
      throw new MonitorError("too-large", `The events exceed ${limit}; send them in parts`);
    }
    return events;
  }

  /** Appends a message's events, one for each recipient. `ordinal` names it in a refusal. */
  addEvents(
    into: StoredEvent[],
    message: Message,
    { ordinal, timeUnit }: { ordinal: number; timeUnit?: TimeOptions["timeUnit"] },
  ): void {
    checked(() => {
      if (!isRecord(message)) throw needs("it", "an object with from, to and time", message);
      const written = this.#written(message);
      const { region, asFirstReleased: keepsRewritten } = this.local;
      const normal = normalMessage(written, { region, keepsRewritten, isLiteral: true });
      const named = written.to.length > 1 ? withoutPlaceholders(normal) : normal.to;
      if (named.length === 0) throw needs('"to"', RECIPIENTS, message.to);
      const time = this.#seconds(message.time, "time", timeUnit);
      const arrival = this.#seconds(message.arrival ?? message.time, "arrival", timeUnit);
      if (arrival < time) throw needs('"arrival"', `at or after its time ${time}`, arrival);
      const from = this.aliases.personOf(normal.from);
      const events = this.#groups.recipientsOf(from, this.aliases.peopleOf(named))
        .map((to) => this.#event(normal, { from, to, time, arrival }));
      for (const event of events) into.push(event);
    }, () => `Cannot accept event ${ordinal}`);
  }

  /** The event for an edge that a reader has made normal. Only the limits are checked. Its tags were asked for. */
  admit(edge: NamedEdge & Pick<StoredEvent, "load" | "isPlainId">, ordinal: number): StoredEvent {
    const event = checked(() => this.#event(edge, edge), () => `Cannot accept event ${ordinal}`);
    const { load, isPlainId } = edge;
    if (load === undefined && !isPlainId) return event;
    // Spreading the event would take several times as long.
    const { from, to, time, arrival, key, tags } = event;
    return tags === undefined
      ? { from, to, time, arrival, key, load, isPlainId }
      : { from, to, time, arrival, key, tags, load, isPlainId };
  }

  /** An optional time, in seconds. */
  time(value: Time | undefined, field: string): number | undefined {
    return value === undefined || value === null ? undefined : this.#seconds(value, field);
  }

  /** A vertex's normal name. */
  name(vertex: Vertex, role: string): string {
    const name = normalizeIdentity(this.#vertex(vertex, role), this.local.region, true);
    return this.aliases.personOf(name);
  }

  /** The normal name that some text would be, if it can be one. */
  readonly nameIn = (text: string): string | undefined => {
    try {
      return normalizeIdentity(text, this.local.region, true);
    } catch {
      return undefined;
    }
  };

  /** The id of a message to look for. */
  givenId(id: Message["id"]): string {
    const key = this.#key(id);
    if (key === undefined) throw needs('"id"', "text or a number", id);
    return key;
  }

  #key(id: Message["id"]): string | undefined {
    if (id === undefined || id === null || id === "") return undefined;
    if (isVertex(id)) return this.#text(id, '"id"');
    throw needs('"id"', "text or a number", id);
  }

  #written(message: Message): WrittenMessage {
    const from = this.#vertex(message.from, '"from"');
    const hasCopies = !this.local.asFirstReleased && !(isBlank(message.cc) && isBlank(message.bcc));
    const to = [hasCopies && isBlank(message.to) ? [] : this.#listed(message.to, '"to"')];
    if (hasCopies) to.push(this.#copied(message.cc, '"cc"'), this.#copied(message.bcc, '"bcc"'));
    return { from, to, id: this.#key(message.id), tags: tagsOfMessage(message, this.tags) };
  }

  // The first releases took any value as a copy, so what is no name is passed over, not refused.
  #copied(listed: unknown, role: string): string | string[] {
    const names = [listed].flat().filter((item) => isVertex(item) && !isBlank(item));
    return this.#listed(typeof listed === "string" ? listed : names, role);
  }

  #listed(listed: unknown, role: string): string | string[] {
    if (typeof listed === "number") return [this.#vertex(listed, role)];
    if (Array.isArray(listed)) return listed.map((item) => this.#vertex(item, `each of ${role}`));
    if (typeof listed !== "string") throw needs(role, RECIPIENTS, listed);
    if (listed.length <= LONGEST_LIST) return listed;
    throw needs(role, `a list, or text of at most ${LONGEST_LIST} characters`, listed);
  }

  /** What holds for all of a message's recipients comes from the message. */
  #event(message: NormalMessage | NamedEdge, edge: NamedEdge): StoredEvent {
    const { from, to, time, arrival = time } = edge;
    this.#text(from, '"from"');
    this.#text(to, '"to"');
    this.#refuseFarAhead(arrival);
    const [key, tags] = [this.#key(message.id), message.tags];
    return tags?.length ? { from, to, time, arrival, key, tags } : { from, to, time, arrival, key };
  }

  #vertex(value: Vertex, role: string): string {
    if (isVertex(value) && !isBlank(value)) return this.#text(value, role);
    throw needs(role, "a name or a number", value);
  }

  #refuseFarAhead(arrival: number): void {
    const { secondsAhead } = this.limits;
    if (secondsAhead === Infinity || arrival <= Date.now() / 1000 + secondsAhead) return;
    const limit = `the limit "secondsAhead" (${secondsAhead})`;
    throw needs("its time", `no further ahead of the clock than ${limit}`, arrival);
  }

  #text(value: Vertex, role: string): string {
    const { idLength } = this.limits;
    const text = String(value);
    if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
      throw needs(role, "in quotes, since a number this large has lost digits", value);
    }
    if (text.length > idLength) {
      throw needs(role, `within the limit "idLength" (${idLength})`, text);
    }
    // A store would not give such text back unchanged.
    if (!text.isWellFormed() || text.includes("\0")) {
      throw needs(role, "valid Unicode without NUL", text);
    }
    return text;
  }

  #seconds(value: Time, field: string, timeUnit?: TimeOptions["timeUnit"]): number {
    if (
      typeof value === "number" && Math.abs(value) < FIRST_MILLISECOND && (timeUnit ?? "s") === "s"
    ) {
      return value + 0;
    }
    if (value instanceof Date) return this.#seconds(value.getTime(), field, "ms");
    if (!isVertex(value)) throw needs(`"${field}"`, "a finite number or a date", value);
    try {
      return parseTime(value, { timeUnit, timezone: this.local.timezone });
    } catch (cause) {
      throw new MonitorError("invalid", `"${field}": ${messageOf(cause, asParameters([]))}`, {
        cause,
      });
    }
  }
}

// Beside copies, programs write `undisclosed-recipients:;` or `N/A` for a field that is empty.
function withoutPlaceholders({ from, to }: NormalMessage): readonly string[] {
  return [from, ...to].some(isAddressOrNumber) ? to.filter((name) => !isPlaceholder(name)) : to;
}

// A cheap lower bound on the recipients, repeats included. In text, one rarely takes more than a
// hundred characters.
function fewestListed(to: unknown): number {
  if (Array.isArray(to)) return to.length;
  if (!isVertex(to) || isBlank(to)) return 0;
  return typeof to === "string" && /[\s,;|]/.test(to) ? Math.floor(to.length / 100) || 1 : 1;
}

export function isRecord(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
