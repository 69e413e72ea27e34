/** The words are whole statuses: `Failed (30003)` counts, and `failed, then delivered` does not. */
const UNDELIVERED = new RegExp(
  "^(?:(?:delivery|send|sending|message|call|hard|soft|permanent) )?" +
    "(fail(?:ed|ure)?|reject(?:ed|d)?|quarantined?|blocked|bounced?|dropped|expired|cancell?ed|" +
    "undeliv(?:ered|erable)?|not delivered|not sent|unsent|draft|declined|" +
    "unanswered|not answered|no ?answer|missed|busy|congestion)(?:(?<=draft)s| call| to send| to deliver)?" +
    String.raw`(?: ?\(.*\)|: .*| \d+| by \w+(?: \w+)?)?$`,
);

/** The word by which a status plainly says that nothing was delivered, if it does. */
export function failureIn(status: string): string | undefined {
  if (status.length > 200) return undefined;
  const words = status.toLowerCase().replace(/ [-–] /, ": ").replace(/[\s_-]+/g, " ");
  return UNDELIVERED.exec(words.trim())?.[1];
}

/** Whether a cell plainly tells how a message or a call fared, well or badly. */
export function isStatus(cell: string): boolean {
  return /^\s*(?:answered|completed|delivered|received|sent)\s*$/i.test(cell) ||
    failureIn(cell) !== undefined;
}

/** `draft`, if a cell of a column such as `isDraft` says so. */
export function draftIn(flag: string): string | undefined {
  return /^\s*(?:true|yes|1)\s*$/i.test(flag) ? "draft" : undefined;
}
