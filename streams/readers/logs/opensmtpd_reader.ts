import { show } from "../../../lib/edge.ts";
import { HANDED_OVER, isQueuedAgain, timeSent } from "./attempts.ts";
import type { LogLine } from "./log_line.ts";
import { QueuedMail } from "./mail_queue.ts";
import { BRACKETED, secondsOf, ServerReader } from "./server_reader.ts";

// The first half of an envelope's id is that of its mail.
const ACCEPTED = /^\w+ smtp (?:event=)?(?:message msgid|envelope evpid)=(\w{8})/;
const ATTEMPT = new RegExp(
  String.raw`^\w+ m[td]a (?:event=)?delivery evpid=(\w{8})\w* from=${BRACKETED} to=${BRACKETED} `,
);
/** The queue gives up on an envelope in a form of its own. The sender of a bounce is then `<@>`. */
const GIVEN_UP = new RegExp(
  String
    .raw`^\w+: (Expire|Remove) for (\w{8})\w*: from=${BRACKETED}, to=${BRACKETED},.*? delay=(\w+)`,
);
const RESULT = / delay=(\S+) result="?(\w+)"?/;
const OUTCOMES = new Map([["Ok", "delivered"], ["TempFail", "deferred"]]);

/** OpenSMTPD has all about an attempt on one line. It logs no Message-ID, so its own id serves. */
export class OpenSmtpdReader extends ServerReader {
  read({ host, text }: LogLine, time: number): void {
    const accepted = ACCEPTED.exec(text)?.[1];
    if (accepted !== undefined) {
      this.queue.add(host, accepted, new QueuedMail(time)).isNew = true;
      return;
    }
    const [, mailId, sender, to] = ATTEMPT.exec(text) ?? [];
    const result = mailId === undefined ? null : RESULT.exec(text);
    if (result === null) return this.#givenUp(host, text, time);

    const [fields, reply] = [text.slice(0, result.index), text.slice(result.index)];
    let outcome = OUTCOMES.get(result[2]) ?? "bounced";
    const relay = / relay="([^"]*)/.exec(fields)?.[1] ?? "";
    if (outcome === "delivered" && isQueuedAgain(relay, reply)) outcome = HANDED_OVER;
    if (outcome === "delivered") this.#questionAccount(/ user=(\S+)/.exec(fields)?.[1], to);

    const mail = this.queue.find(host, mailId) ?? new QueuedMail(time);
    mail.messageId = mailId;
    mail.setSender(this.people.at(sender));
    const attempt = { to, time, outcome, age: secondsOf(result[1]) };
    this.attempts.add(mail, attempt);
    if (outcome !== HANDED_OVER) return;
    const copy = this.queue.find(host, /(\w{8}) Message accepted/.exec(reply)?.[1] ?? "");
    copy?.sentBy(timeSent(mail, attempt));
  }

  #givenUp(host: string, text: string, time: number): void {
    const [, action, mailId, sender, to, age] = GIVEN_UP.exec(text) ?? [];
    if (action === undefined) return;
    const mail = this.queue.find(host, mailId) ?? new QueuedMail(time);
    mail.messageId = mailId;
    mail.setSender(this.people.at(sender === "@" ? "" : sender));
    const outcome = action === "Expire" ? "expired" : "discarded";
    this.attempts.add(mail, { to, time, outcome, age: secondsOf(age) });
  }

  // The account may be a member of an alias, or the owner of all virtual mailboxes.
  #questionAccount(account: string | undefined, to: string): void {
    if (account === undefined || to.split(/[+@]/, 1)[0].toLowerCase() === account) return;
    this.context.notice(
      `mail for ${show(to)} went to the account ${show(account)}; OpenSMTPD does not log the ` +
        "local members of an alias by address, so such edges end at the alias",
      "account",
    );
  }
}
