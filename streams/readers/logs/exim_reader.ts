import { show } from "../../../lib/edge.ts";
import { decodeWords } from "../../deps/postal_mime.ts";
import { contentTags } from "../../values/tags/content.ts";
import { textOfLine } from "../mail/byte_lines.ts";
import { detached, RecentMap } from "../../values/recent_map.ts";
import { option, phrase } from "../../values/wording.ts";
import { type Attempt, HANDED_OVER, isQueuedAgain } from "./attempts.ts";
import type { LogLine } from "./log_line.ts";
import { QueuedMail } from "./mail_queue.ts";
import type { People } from "./people.ts";
import type { SavedServers } from "./saved_log.ts";
import { BRACKETED, secondsOf, ServerReader } from "./server_reader.ts";
import { EXIM_START } from "./servers.ts";

const OUTCOMES = new Map([
  ["=> ", "delivered"],
  ["-> ", "delivered"],
  [">> ", "delivered"],
  ["** ", "bounced"],
  ["== ", "deferred"],
  ["*> ", "suppressed"],
]);
const SENDER = /^(?:"(?:[^"\\]|\\.)*")?\S*/;
const SENDER_FIELD = new RegExp(`^${BRACKETED}`);
/** The fields after the addresses. A command may hold anything, so it ends only at its router. */
const [FIELDS, FIELDS_AFTER_COMMAND] = [/ [A-Z]{1,3}=|(?<!^:blackhole): /, / (?:[FP]=<|R=)/];
const DISCARDED = /^(?::blackhole:|blackhole(?: |$)|discarded$|\/dev\/null$)/;
const MOST_CUT_THROUGH = 10_000;

/** Exim's main log, whose flags are listed in its specification under "Log line flags". */
export class EximReader extends ServerReader {
  /** A cut-through delivery is logged before the mail's arrival. */
  readonly #cutThrough = new RecentMap<Attempt[]>(MOST_CUT_THROUGH);

  read({ host, text }: LogLine, time: number): void {
    const [start, queueId] = EXIM_START.exec(text) ?? [];
    if (start === undefined) return;
    if (text.startsWith("Completed", start.length)) return this.queue.remove(host, queueId);
    const flag = text.slice(start.length, start.length + 3);
    const rest = text.slice(start.length + 3);
    if (flag === "<= " || flag === "(= ") return this.#arrival(rest, { host, queueId, time });

    const outcome = OUTCOMES.get(flag);
    if (outcome === undefined) return;
    const attempt = this.#attemptIn(flag === ">> " ? detached(rest) : rest, outcome, time);
    const mail = this.queue.find(host, queueId);
    if (flag !== ">> " || mail) {
      return this.attempts.add(mail ?? mailIn(rest, time, this.people), attempt);
    }
    this.#keepEarly(queueId, attempt);
  }

  override save(): SavedServers {
    const cutThrough = [...this.#cutThrough.toMap()]
      .flatMap(([queueId, attempts]) => attempts.map((attempt) => ({ queueId, ...attempt })));
    return { cutThrough };
  }

  override restore({ cutThrough = [] }: SavedServers): void {
    for (const { queueId, ...attempt } of cutThrough) this.#keepEarly(queueId, attempt);
  }

  #keepEarly(queueId: string, attempt: Attempt): void {
    const early = this.#cutThrough.get(queueId);
    if (early === undefined) this.#cutThrough.set(queueId, [attempt]);
    else if (early.length < MOST_CUT_THROUGH) early.push(attempt);
  }

  #arrival(text: string, { host, queueId, time }: { host: string; queueId: string; time: number }) {
    const mail = this.queue.add(host, queueId, new QueuedMail(time));
    mail.isNew = true;
    const sender = SENDER.exec(text)?.[0] ?? "";
    // The subject comes after the id, and could imitate one.
    const fields = text.slice(sender.length).split(' T="', 1)[0];
    this.queue.identify(mail, / id\*?=(\S+)/.exec(fields)?.[1] ?? "");
    const { context } = this;
    const subject = context.tags.wantsAny ? subjectIn(text.slice(sender.length)) : undefined;
    if (subject) mail.tags = context.keepTags(contentTags({ subject }, context.tags));
    mail.setSender(this.people.at(sender === "<>" ? "" : sender));
    for (const early of this.#cutThrough.get(queueId) ?? []) this.attempts.add(mail, early);
    this.#cutThrough.delete(queueId);
  }

  #attemptIn(text: string, logged: string, time: number): Attempt {
    const end = text.search(text.startsWith("|") ? FIELDS_AFTER_COMMAND : FIELDS);
    const [target, address] = addressesIn(end < 0 ? text : text.slice(0, end));
    const [fields, reply = ""] = (end < 0 ? "" : text.slice(end)).split(' C="', 2);
    let outcome = logged;
    if (logged === "delivered") {
      if (DISCARDED.test(target)) outcome = "discarded";
      else if (address === "system-filter") outcome = "copied by the system filter";
      else if (target.startsWith(">")) outcome = "answered by a filter";
      else if (isQueuedAgain(/ H=\S+ (\S+)/.exec(fields)?.[1] ?? "", reply)) outcome = HANDED_OVER;
    }
    const isLocalName = !/[@/|]/.test(target) && outcome === "delivered";
    const isAddress = /^[^/|>]/.test(target) && target.includes("@");
    const to = isAddress ? target : isLocalName ? this.#mailbox(target, address) : address;
    return { to, time, outcome, age: secondsOf(/ QT=(\S+)/.exec(text)?.[1]) };
  }

  /** Exim logs a local delivery without its domain. */
  #mailbox(name: string, address: string): string {
    const at = address.lastIndexOf("@");
    if (at < 0) return name;
    const mailbox = name + address.slice(at);
    if (mailbox.toLowerCase() !== address.toLowerCase()) {
      this.context.notice(
        phrase`took the mailbox ${show(name)}, which got the mail for ${show(address)}, to be ${
          show(mailbox)
        }; if such mailboxes have other addresses, give ${option("aliases")}`,
        "mailbox",
      );
    }
    return mailbox;
  }
}

/**
 * Reads `target (parent, …) <original>`. The target is an address, a local name, a file or a command.
 * With it comes the nearest address that led to it.
 */
function addressesIn(text: string): [target: string, address: string] {
  let [target, address] = [text, ""];
  for (const [open, close] of [[" <", ">"], [" (", ")"]]) {
    const start = target.endsWith(close) ? target.lastIndexOf(open) : -1;
    if (start < 0) continue;
    const inner = target.slice(start + 2, -1).split(", ", 1)[0];
    if (open === " <" || inner.includes("@")) address = inner;
    target = target.slice(0, start);
  }
  return [target, address];
}

/** The log selector `subject` gives the header as it was sent, with C's escapes. */
function subjectIn(arrival: string): string | undefined {
  const subject = / T="((?:[^"\\]|\\.)*)"/.exec(arrival)?.[1]
    .replace(/((?:\\[0-3][0-7]{2})+)|\\(.)/g, (_, octals?: string, character = "") => {
      if (octals === undefined) return "nrtvfb".includes(character) ? " " : character;
      const bytes = octals.replace(/\\(...)/g, (_, code) => String.fromCharCode(parseInt(code, 8)));
      return textOfLine(bytes);
    });
  return subject && decodeWords(subject);
}

/** With the log selector `sender_on_delivery`, a delivery needs no line before it. */
function mailIn(text: string, time: number, people: People): QueuedMail | undefined {
  const sender = SENDER_FIELD.exec(text.split(" R=", 1)[0].split(" F=", 2)[1] ?? "")?.[1];
  if (sender === undefined) return undefined;
  const mail = new QueuedMail(time);
  mail.setSender(people.at(sender));
  return mail;
}
