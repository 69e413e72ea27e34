import { isVertex, show, type Vertex } from "../../../lib/edge.ts";
import type { Source } from "../../../lib/rules.ts";
import { Aliases, type AliasLists } from "../../values/aliases.ts";
import { normalizeIdentity, splitIdentities } from "../../values/identity.ts";
import { messageOf } from "../../values/input_error.ts";
import { checkRegion } from "../../values/phone.ts";
import { FIRST_MILLISECOND, parseTime, type TimeOptions } from "../../values/time.ts";
import { asParameters } from "../../values/wording.ts";
import type { Limits } from "../contract/limits.ts";
import { checked, MonitorError } from "../contract/monitor_error.ts";
import type { Message, Time } from "../contract/requests.ts";
import type { StoredEvent } from "../contract/store.ts";

const LONGEST_LIST = 16_384;
// A store would not give these characters back unchanged.
const UNSTORABLE = /[\0\p{Surrogate}]/u;

/** Checks the events that users send to a monitor, and normalises names and times. */
export class Intake {
  readonly aliases: Aliases;

  /** `local` says how to read national phone numbers, and dates without a zone. */
  constructor(
    private readonly limits: Limits,
    private readonly local: { region?: string; timezone?: string; aliases?: AliasLists },
  ) {
    if (local.region !== undefined) checkRegion(local.region);
    if (local.timezone !== undefined) parseTime("2000-01-01 00:00", local);
    this.aliases = new Aliases(local.aliases, local.region);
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
      listed += fewestListed(message?.to);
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
      const from = this.name(message.from, '"from"');
      const recipients = this.#recipients(message.to);
      const time = this.#seconds(message.time, "time", timeUnit);
      const arrival = this.#seconds(message.arrival ?? message.time, "arrival", timeUnit);
      if (arrival < time) throw needs('"arrival"', `at or after its time ${time}`, arrival);
      this.#refuseFarAhead(arrival);
      const key = this.#key(message.id);
      for (const to of recipients) into.push({ from, to, time, arrival, key });
    }, () => `Cannot accept event ${ordinal}`);
  }

  /** An optional time, in seconds. */
  time(value: Time | undefined, field: string): number | undefined {
    return value === undefined || value === null ? undefined : this.#seconds(value, field);
  }

  /** A vertex's normal name. */
  name(vertex: Vertex, role: string): string {
    const { region } = this.local;
    const name = isVertex(vertex) ? normalizeIdentity(this.#text(vertex, role), region) : "";
    if (name === "") throw needs(role, "a name or a number", vertex);
    return this.aliases.personOf(name);
  }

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

  #recipients(to: Source): readonly string[] {
    if (Array.isArray(to) && to.length > 0) {
      return [...new Set(to.map((vertex) => this.name(vertex, 'each of "to"')))];
    }
    if (typeof to === "number") return [this.name(to, '"to"')];
    if (typeof to === "string" && to.length > LONGEST_LIST) {
      throw needs('"to"', `a list, or text of at most ${LONGEST_LIST} characters`, to);
    }
    const names = typeof to === "string" ? splitIdentities(to, this.local.region) : [];
    for (const name of names) this.#text(name, '"to"');
    if (names.length === 0) throw needs('"to"', "a name, a number or a list of some", to);
    return this.aliases.peopleOf(names);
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
    if (UNSTORABLE.test(text)) throw needs(role, "valid Unicode without NUL", text);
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

// A cheap lower bound on the recipients, repeats included. In text, one rarely takes more than a
// hundred characters.
function fewestListed(to: unknown): number {
  if (Array.isArray(to)) return to.length;
  return typeof to === "string" && /[\s,;|]/.test(to) ? Math.floor(to.length / 100) || 1 : 1;
}

export function isRecord(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function needs(subject: string, needed: string, value: unknown): MonitorError {
  return new MonitorError("invalid", `${subject} must be ${needed}, got ${show(value)}`);
}
