import { detached, RecentMap } from "../../values/recent_map.ts";
import { COPY_SECONDS } from "../parsing/deliveries.ts";
import { REMEMBERED_MESSAGES } from "../parsing/limits.ts";
import type { Person } from "./people.ts";

/** What the lines so far have told about a mail. */
export class QueuedMail {
  /** Whether the log has the line on which the server took it in. If not, it may be older. */
  isNew = false;
  sender: Person | undefined = undefined;
  messageId: string | undefined = undefined;
  tags: readonly string[] | undefined = undefined;
  /** The mail with the same Message-ID that was in the queue when this one came. */
  original: QueuedMail | undefined = undefined;
  /** The copy of this mail that came last, until the server tries to deliver that copy. */
  untriedCopy: QueuedMail | undefined = undefined;
  /** When it was last tried, if that delivered it. No filter sends it in again long after. */
  #deliveredAt = Infinity;

  /** `accepted` is when the server first logged it. Nothing learnt after that can be in it. */
  constructor(public accepted: number) {}

  setSender(sender: Person): void {
    this.sender = sender;
    // What comes back from a filter was sent when it first came. What a list sends on was not.
    const { original } = this;
    if (original?.sender?.name !== sender.name) return;
    if (this.accepted <= original.#deliveredAt + COPY_SECONDS) this.sentBy(original.accepted);
  }

  noteAttempt({ outcome, time }: { outcome: string; time: number }): void {
    this.#deliveredAt = outcome === "delivered" ? time : Infinity;
    if (this.original?.untriedCopy === this) this.original.untriedCopy = undefined;
  }

  sentBy(time: number): void {
    this.accepted = Math.min(this.accepted, time);
  }
}

/** The mails in the servers' queues. It outlives a file, since a mail can outlast a rotation. */
export class MailQueue {
  readonly #byQueueId = new RecentMap<QueuedMail>(REMEMBERED_MESSAGES);
  readonly #byMessageId = new RecentMap<QueuedMail>(REMEMBERED_MESSAGES);
  #firstHost: string | undefined;
  /** A mail's lines mostly follow one another, and comparing a key is quicker than hashing it. */
  #lastKey = "";
  #last: QueuedMail | undefined;

  find(host: string, queueId: string): QueuedMail | undefined {
    const key = this.#key(host, queueId);
    if (key !== this.#lastKey) this.#last = this.#byQueueId.get(key);
    this.#lastKey = key;
    return this.#last;
  }

  add(host: string, queueId: string, mail: QueuedMail): QueuedMail {
    this.#lastKey = this.#key(host, queueId);
    this.#byQueueId.set(this.#lastKey, mail);
    return this.#last = mail;
  }

  /** Gives a mail its Message-ID, and links it to a queued mail with the same. */
  identify(mail: QueuedMail, messageId: string): void {
    mail.messageId = detached(messageId);
    if (messageId === "") return;
    const original = mail.original = this.#byMessageId.get(mail.messageId);
    if (original === undefined) this.#byMessageId.set(mail.messageId, mail);
    else original.untriedCopy = mail;
  }

  remove(host: string, queueId: string): void {
    const mail = this.find(host, queueId);
    if (mail === undefined) return;
    this.#byQueueId.delete(this.#lastKey);
    this.#last = undefined;
    if (mail.messageId && mail.original === undefined) this.#byMessageId.delete(mail.messageId);
  }

  // Most logs are of one host, whose keys then cost nothing to make.
  #key(host: string, queueId: string): string {
    return host === (this.#firstHost ??= detached(host)) ? queueId : `${host} ${queueId}`;
  }
}
