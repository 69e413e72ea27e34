import { type LogLine, unwrap } from "./log_line.ts";

/** A server whose log can be read. It is also the name of that format. */
export type Server = "postfix" | "exim" | "sendmail" | "opensmtpd" | "kannel";

/** Perhaps a process id, and then a queue id in the form before or since Exim 4.97. */
export const EXIM_START = /^(?:\[\d+\] )?(\w{6}-(?:\w{6}-\w\w|\w{11}-\w{4})) /;
/** What an idle Exim writes, so that its log is known before the first mail. */
const EXIM_IDLE =
  /^(?:\[\d+\] )?(?:(?:Start|End) queue run|exim \d\S* daemon|SMTP (?:connection|call|protocol) |no (?:host name|IP address) found|TLS error on|H=\S|cwd=|\w+ authenticator failed)/;
const OPENSMTPD = /^(?:[\da-f]{16} (?:smtp|mta|mda)|(?:relay|delivery): (?:Expire|Remove) for) /;
const KANNEL = /^(?:[\w -]{1,60} \[SMSC:|Log begins$)/;

/** The server that wrote a line, if it is one that can be read. */
export function serverOf({ program, text }: LogLine): Server | undefined {
  if (program.includes("postfix")) return "postfix";
  if (program.startsWith("sendmail") || program.startsWith("sm-")) return "sendmail";
  if (program.startsWith("exim") || EXIM_START.test(text)) return "exim";
  if (OPENSMTPD.test(text)) return "opensmtpd";
  if (KANNEL.test(text)) return "kannel";
  if (program === "" && EXIM_IDLE.test(text)) return "exim";
  // Postfix can be given any name, but always adds that of its daemon: `mail/smtp`.
  return program.indexOf("/") > 0 ? "postfix" : undefined;
}

/** Under a first line that is no log's, only this many are searched: a table may quote a log. */
const SEARCHED_LINES = 50;

/** Whether the first lines of a text are those of a server's log. */
export function isLogOf(server: Server, lines: readonly string[]): boolean {
  const searched = unwrap(lines[0] ?? "") ? lines : lines.slice(0, SEARCHED_LINES);
  return searched.some((text) => {
    const line = unwrap(text);
    return line !== undefined && serverOf(line) === server;
  });
}

/** Whether a line is from syslog, the journal or Docker, where a mail server's may yet follow. */
export function isSystemLog(text: string): boolean {
  const line = unwrap(text);
  if (line === undefined) return false;
  // A date and a clock as two words also begin rows of tables and chats.
  return text.startsWith("{") || (line.program !== "" && !/^[\d-]+ /.test(line.stamp));
}
