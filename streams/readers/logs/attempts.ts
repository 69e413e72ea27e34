import { RecentMap } from "../../values/recent_map.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { QueuedMail, refIn } from "./mail_queue.ts";
import { type DeliveredMail, emitMail, People, personNamed } from "./people.ts";
import type { Attempt, SavedDelivery } from "./saved_log.ts";

export type { Attempt };

export const HANDED_OVER = "handed to a filter or queued again";

interface Delivery {
  readonly message: DeliveredMail;
  readonly mail: QueuedMail;
  readonly attempt: Attempt;
  readonly line: number;
  wasFiltered: boolean;
  /** When it was first saved, by the machine's clock. */
  readonly savedAt?: number;
}

export interface SaveOptions {
  /** The machine's time, in seconds. */
  readonly now: number;
  /** How many deliveries may go on waiting. */
  readonly most: number;
}

/** The outcomes that `keepUndelivered` keeps. After any other, another attempt follows. */
const FINAL = ["bounced", "discarded", "quarantined", "expired"];
/** How many seconds of the log a filter has to send a mail in again and have it tried. */
const FILTER_SECONDS = 300;
const MOST_WAITING = 100_000;
/** After this many seconds, a log that comes in pieces counts as quiet for a saved delivery. */
export const QUIET_SECONDS = 10;
const LOOPBACK = /(?:^|[[: ])(?:127\.\d+\.\d+\.\d+|::1)\b/;
/** How Postfix, Exim, and Sendmail or OpenSMTPD say that they have queued a mail. */
const QUEUED_AGAIN = /\bqueued as |\bOK id=|\bMessage accepted for delivery/;

/** Whether a mail went to a mail server on the same machine, which logs its delivery in turn. */
export function isQueuedAgain(relay: string, reply: string): boolean {
  return LOOPBACK.test(relay) && QUEUED_AGAIN.test(reply);
}

/** When a mail was sent. The age that a line gives counts only if the mail's start is missing. */
export function timeSent(mail: QueuedMail, { time, age = 0 }: Attempt): number {
  // Ages are rounded, and stamps may be too.
  const isOlder = !mail.isNew && time - age < mail.accepted - 1;
  return Math.min(isOlder ? time - age : mail.accepted, time);
}

/** The deliveries of one message to programs. */
class PipedMail {
  last: Delivery;
  /** Those that no copy has looked for yet. Most mails have no copy, and so need no map. */
  readonly #unsorted: Delivery[];
  #byRecipient: Map<string, Delivery> | undefined;

  constructor(first: Delivery) {
    this.last = first;
    this.#unsorted = [first];
  }

  add(delivery: Delivery): void {
    this.last = delivery;
    this.#unsorted.push(delivery);
  }

  noteAttempt(copy: QueuedMail, { to, originalTo = to, relay }: Attempt): void {
    const byRecipient = this.#byRecipient ??= new Map<string, Delivery>();
    for (const delivery of this.#unsorted.splice(0)) byRecipient.set(delivery.attempt.to, delivery);
    const piped = byRecipient.get(to) ?? byRecipient.get(originalTo);
    if (piped === undefined || piped.mail === copy || piped.attempt.relay === relay) return;
    if (piped.message.from.name !== copy.sender?.name) return;
    piped.wasFiltered = true;
    copy.sentBy(piped.message.time);
  }
}

/**
 * Turns attempts into edges, in their order. A program that was piped a mail may have stored it or
 * filtered it, and its name does not tell which. It was a filter if a copy of the mail then goes to
 * the same recipient by another way. So its delivery waits for that, and those after it wait too.
 */
export class Attempts {
  /** The number of the line being read. */
  line = 0;
  readonly #people: People;
  #waiting: Delivery[] = [];
  #emitted = 0;
  /** The piped deliveries that wait, by Message-ID. */
  readonly #piped = new RecentMap<PipedMail>(MOST_WAITING);

  constructor(private readonly context: InputContext) {
    this.#people = context.read.shared(People);
  }

  add(mail: QueuedMail | undefined, attempt: Attempt): void {
    const { context } = this;
    const { outcome, time: arrival } = attempt;
    mail?.noteAttempt(attempt);
    const piped = this.#waiting.length > 0 && mail?.messageId
      ? this.#piped.get(mail.messageId)
      : undefined;
    if (mail !== undefined) piped?.noteAttempt(mail, attempt);
    if (outcome !== "delivered" && !(context.options.keepUndelivered && FINAL.includes(outcome))) {
      return context.skip(outcome);
    }
    if (mail?.isErased) return context.skip("of an erased sender or message");
    if (mail?.sender === undefined) {
      context.options.onSenderless?.();
      return context.skip("whose sender is not in the log");
    }
    if (mail.sender.name === "") return context.skip("sent as a bounce notice");
    const to = this.#people.at(attempt.to);
    if (to.name === "") return context.skip("without a recipient");

    const id = mail.messageId || undefined;
    const message = {
      from: mail.sender,
      to,
      time: timeSent(mail, attempt),
      arrival,
      id,
      tags: mail.tags,
    };
    const mayBeFiltered = attempt.isPiped && id !== undefined;
    if (!mayBeFiltered && this.#waiting.length === 0) return emitMail(message, context);
    this.#wait({ message, mail, attempt, line: this.line, wasFiltered: false });
  }

  /** Saves the deliveries that go on waiting, at most `most`, and emits the others. */
  save(refs: Map<QueuedMail, number>, { now, most }: SaveOptions): SavedDelivery[] {
    this.#emitUntil((delivery) => {
      const patience = delivery.mail.untriedCopy === undefined ? QUIET_SECONDS : FILTER_SECONDS;
      return isInDoubt(delivery) && Math.abs(now - (delivery.savedAt ?? now)) < patience &&
        this.#waiting.length - this.#emitted <= most;
    });
    return this.#waiting.slice(this.#emitted).map((delivery) => {
      const { message, mail, attempt, wasFiltered, savedAt = now } = delivery;
      const names = { from: message.from.name, to: message.to.name };
      return { ...message, ...names, mail: refIn(refs, mail), attempt, wasFiltered, savedAt };
    });
  }

  restore(waiting: readonly SavedDelivery[], mails: ReadonlyMap<unknown, QueuedMail>): void {
    for (const { from, to, time, arrival, id, tags, mail, ...rest } of waiting) {
      const message = { from: personNamed(from), to: personNamed(to), time, arrival, id, tags };
      this.#wait({ ...rest, message, mail: mails.get(mail) ?? new QueuedMail(time), line: 0 });
    }
  }

  /** The log has come to this time. */
  advance(time: number): void {
    if (this.#waiting.length === 0) return;
    this.#emitUntil((delivery) =>
      isInDoubt(delivery) && Math.abs(time - delivery.attempt.time) < FILTER_SECONDS &&
      this.#waiting.length - this.#emitted < MOST_WAITING
    );
  }

  /** The log has no more for now. Only a delivery whose copy is in the queue goes on waiting. */
  quiet(): void {
    this.#emitUntil((delivery) => isInDoubt(delivery) && delivery.mail.untriedCopy !== undefined);
  }

  end(): void {
    this.#emitUntil(() => false);
  }

  #wait(delivery: Delivery): void {
    const { message: { id }, attempt } = delivery;
    this.#waiting.push(delivery);
    if (!attempt.isPiped || id === undefined) return;
    const piped = this.#piped.get(id);
    if (piped === undefined) this.#piped.set(id, new PipedMail(delivery));
    else piped.add(delivery);
  }

  #emitUntil(mustWait: (delivery: Delivery) => boolean): void {
    while (this.#emitted < this.#waiting.length && !mustWait(this.#waiting[this.#emitted])) {
      this.#emit(this.#waiting[this.#emitted++]);
    }
    if (this.#emitted === 0 || this.#emitted * 2 < this.#waiting.length) return;
    this.#waiting = this.#waiting.slice(this.#emitted);
    this.#emitted = 0;
  }

  #emit(delivery: Delivery): void {
    const { message, attempt, line, wasFiltered } = delivery;
    const { id = "" } = message;
    if (attempt.isPiped && this.#piped.get(id)?.last === delivery) this.#piped.delete(id);
    try {
      if (wasFiltered) this.context.skip(HANDED_OVER);
      else emitMail(message, this.context);
    } catch (error) {
      this.context.rejectFor(error, line);
    }
  }
}

function isInDoubt({ attempt, wasFiltered }: Delivery): boolean {
  return attempt.isPiped === true && !wasFiltered;
}
