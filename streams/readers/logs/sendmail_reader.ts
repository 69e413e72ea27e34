import { show } from "../../../lib/edge.ts";
import { detached } from "../../values/recent_map.ts";
import { option, phrase } from "../../values/wording.ts";
import { HANDED_OVER, isQueuedAgain } from "./attempts.ts";
import type { LogLine } from "./log_line.ts";
import { QueuedMail } from "./mail_queue.ts";
import type { People } from "./people.ts";
import type { SavedServers } from "./saved_log.ts";
import { ServerReader } from "./server_reader.ts";

const QUEUED = /^(\w{8,20}): /;
const NOTICE = /^(\w{8,20}): (?:DSN|return to sender|sender notify|postmaster notify):/;
/** A mail goes on under further ids when a list has an owner, or when it has many recipients. */
const SPLIT = /^(?:(\w{8,20}): clone: |split: .* ids?=([\w; ]+)$)/;
/** A long list of recipients is cut into several lines, and all but the last say `[more]`. */
const AFTER_RECIPIENTS = /,? \[more\]|, (?:ctladdr=|delay=|mailer=|\d\d:\d\d:)/;
const RECIPIENT = /(?:"(?:[^"\\]|\\.)*"?|[^,"])+/g;
const DELAY = /, delay=(?:(\d{1,4})\+)?(\d\d):(\d\d):(\d\d)/;

/** Sendmail has a line for a mail's sender, and one for each attempt, with all its recipients. */
export class SendmailReader extends ServerReader {
  /** The one domain that local mail has had so far; `null` once there are several. */
  #localDomain: string | null | undefined;

  read({ host, text }: LogLine, time: number): void {
    const [start, queueId] = QUEUED.exec(text) ?? [];
    if (start === undefined) return;
    const event = text.slice(start.length);
    if (event.startsWith("from=")) {
      return void this.queue.add(host, queueId, mailIn(event, time, this.people));
    }

    const mail = this.queue.find(host, queueId);
    if (event.startsWith("to=")) return this.#attempt(event, { host, mail, time });
    const notice = NOTICE.exec(event)?.[1];
    if (notice !== undefined) {
      return this.queue.add(host, notice, new QueuedMail(time)).setSender(this.people.at(""));
    }
    const split = SPLIT.exec(event);
    const parts = split?.[1] ?? split?.[2];
    if (mail !== undefined) parts?.match(/\w+/g)?.forEach((id) => this.queue.add(host, id, mail));
  }

  override save(): SavedServers {
    return { localDomain: this.#localDomain };
  }

  override restore({ localDomain }: SavedServers): void {
    this.#localDomain = localDomain;
  }

  #attempt(event: string, { host, mail, time }: { host: string; mail?: QueuedMail; time: number }) {
    const [end, statusAt] = [event.search(AFTER_RECIPIENTS), event.indexOf(", stat=")];
    if (end < 0 || statusAt < end) return;
    const [fields, status] = [event.slice(end, statusAt), event.slice(statusAt + ", stat=".length)];
    const outcome = outcomeOf(status, fields);
    const owner = bare(/, ctladdr=(\S+)/.exec(fields)?.[1] ?? "");
    const isLocal = /, mailer=local\b/.test(fields);
    const [, days = 0, hours = 0, minutes = 0, seconds = 0] = DELAY.exec(fields) ?? [];
    const age = ((+days * 24 + +hours) * 60 + +minutes) * 60 + +seconds;

    for (const recipient of event.slice("to=".length, end).match(RECIPIENT) ?? []) {
      const name = bare(recipient);
      const isVoid = outcome === "delivered" && /^"?\/dev\/null"?$/.test(name);
      // A file or a command stands for the address whose alias or .forward names it.
      const to = /^"?[|/]/.test(name) ? owner : isLocal ? this.#mailbox(name) : name;
      this.attempts.add(mail, { to, time, age, outcome: isVoid ? "discarded" : outcome });
    }
    if (mail === undefined || outcome !== HANDED_OVER) return;
    this.queue.find(host, /^Sent \((\w+)/.exec(status)?.[1] ?? "")?.sentBy(mail.accepted);
  }

  /** Sendmail logs the local members of an alias without their domain. */
  #mailbox(name: string): string {
    const known = this.#localDomain;
    if (name.includes("@")) {
      const domain = name.slice(name.lastIndexOf("@")).toLowerCase();
      if (domain !== known) this.#localDomain = known === undefined ? detached(domain) : null;
      return name;
    }
    const mailbox = name + (known ?? "");
    this.context.notice(
      phrase`the mailbox ${show(name)} is logged without a domain, and was taken to be ${
        show(mailbox)
      }; if such mailboxes have other addresses, give ${option("aliases")}`,
      known ? "mailbox" : "bare mailbox",
    );
    return mailbox;
  }
}

function mailIn(event: string, time: number, people: People): QueuedMail {
  const mail = new QueuedMail(time);
  const end = event.indexOf(", size=");
  mail.isNew = true;
  mail.setSender(people.at(bare(event.slice("from=".length, end < 0 ? undefined : end))));
  mail.messageId = detached(/, msgid=<?([^>,]*)/.exec(event)?.[1] ?? "");
  return mail;
}

/** Without angle brackets, and the backslash with which a .forward keeps a local copy. */
function bare(address: string): string {
  return address.trim().replace(/^<(.*)>$/, "$1").replace(/^\\+/, "");
}

function outcomeOf(status: string, fields: string): string {
  if (/^Sent\b/.test(status)) {
    const relay = /, relay=([^,]*)/.exec(fields)?.[1] ?? "";
    return isQueuedAgain(relay, status) ? HANDED_OVER : "delivered";
  }
  if (/^discarded\b/i.test(status)) return "discarded";
  if (/^quarantined\b/i.test(status)) return "quarantined";
  return /^(?:Deferred|queued)/.test(status) || fields.includes(", dsn=4.")
    ? "deferred"
    : "bounced";
}
