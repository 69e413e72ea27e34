import { detached, RecentMap } from "../../values/recent_map.ts";
import { COPY_SECONDS } from "../parsing/deliveries.ts";
import { REMEMBERED_MESSAGES } from "../parsing/limits.ts";
import { type Person, personNamed } from "./people.ts";
import type { SavedLog, SavedMail } from "./saved_log.ts";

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
  #triedAt: number | undefined = undefined;
  #wasDeferred = false;
  /** Whether its sender or its id was erased while it was queued. */
  isErased = false;

  /** `accepted` is when the server first logged it. Nothing learnt after that can be in it. */
  constructor(public accepted: number) {}

  /** Its links to other mails are left to the queue. */
  static restored(saved: SavedMail): QueuedMail {
    const mail = new QueuedMail(saved.accepted);
    mail.sender = saved.sender === undefined ? undefined : personNamed(saved.sender);
    [mail.messageId, mail.tags, mail.#triedAt] = [saved.id, saved.tags, saved.triedAt];
    mail.#deliveredAt = saved.deliveredAt ?? Infinity;
    mail.#wasDeferred = saved.wasDeferred ?? false;
    [mail.isNew, mail.isErased] = [saved.isNew ?? false, saved.isErased ?? false];
    return mail;
  }

  /** What is false is left out, to save room. */
  save(): Omit<SavedMail, "ref" | "keys"> {
    const { accepted, sender, messageId: id, tags } = this;
    return {
      ...{ accepted, sender: sender?.name, id, tags, triedAt: this.#triedAt },
      deliveredAt: this.#deliveredAt === Infinity ? undefined : this.#deliveredAt,
      isNew: this.isNew || undefined,
      wasDeferred: this.#wasDeferred || undefined,
      isErased: this.isErased || undefined,
    };
  }

  setSender(sender: Person): void {
    this.sender = sender;
    // What comes back from a filter was sent when it first came. What a list sends on was not.
    const { original } = this;
    if (original?.sender?.name !== sender.name) return;
    if (this.accepted <= original.#deliveredAt + COPY_SECONDS) this.sentBy(original.accepted);
  }

  noteAttempt({ outcome, time }: { outcome: string; time: number }): void {
    this.#deliveredAt = outcome === "delivered" ? time : Infinity;
    this.#triedAt = time;
    this.#wasDeferred ||= outcome === "deferred";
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

  /** `refs` numbers the mails that are referred to from outside. It gains all the others. */
  save(refs: Map<QueuedMail, number>): Pick<SavedLog, "mails" | "firstHost"> {
    const refOf = (mail: QueuedMail) => refIn(refs, mail);
    const queued = Map.groupBy(this.#byQueueId.toMap(), ([, mail]) => refOf(mail));
    const firsts = new Set(this.#byMessageId.toMap().values().map(refOf));
    // This also visits the mails that it adds on the way.
    const mails = Array.from(refs, ([mail, ref]) => ({
      ...{ ref, keys: queued.get(ref)?.map(([key]) => key) ?? [], ...mail.save() },
      original: mail.original && refOf(mail.original),
      untriedCopy: mail.untriedCopy && refOf(mail.untriedCopy),
      isFirst: firsts.has(ref) || undefined,
    }));
    return { mails, firstHost: this.#firstHost };
  }

  /** Gives the mails by their numbers. Some of those referred to may have been forgotten. */
  restore({ mails, firstHost }: SavedLog): Map<number | undefined, QueuedMail> {
    this.#firstHost = firstHost;
    const byRef = new Map<number | undefined, QueuedMail>();
    for (const saved of mails) byRef.set(saved.ref, QueuedMail.restored(saved));
    for (const { ref, keys, id, isFirst, original, untriedCopy } of mails) {
      const mail = byRef.get(ref)!;
      [mail.original, mail.untriedCopy] = [byRef.get(original), byRef.get(untriedCopy)];
      for (const key of keys) this.#byQueueId.set(key, mail);
      if (isFirst && id) this.#byMessageId.set(id, mail);
    }
    return byRef;
  }

  // Most logs are of one host, whose keys then cost nothing to make.
  #key(host: string, queueId: string): string {
    return host === (this.#firstHost ??= detached(host)) ? queueId : `${host} ${queueId}`;
  }
}

/** A mail's number among those being saved. It gets the next if it has none. */
export function refIn(refs: Map<QueuedMail, number>, mail: QueuedMail): number {
  if (!refs.has(mail)) refs.set(mail, refs.size);
  return refs.get(mail)!;
}
