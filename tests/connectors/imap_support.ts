import { cli } from "../support/cli.ts";
import { PASSWORD } from "./dovecot.ts";

export const LOGIN = { LIGHTCONE_IMAP_PASSWORD: PASSWORD, LIGHTCONE_IMAP_TOKEN_FILE: "" };

/** Gives a command of the CLI the permission that IMAP needs beyond the released ones. */
export function withHostname(command: string[]): string[] {
  return command.map((word) => word.startsWith("--allow-sys=") ? `${word},hostname` : word);
}

export function imapCli(args: string | string[]): string[] {
  return withHostname(cli(args));
}

/** A mail from ann to `rN`, sent N seconds into 5 March 2024. */
export function mail(n: number, { headers = "", body = "Hello" } = {}): string {
  const date = new Date(Date.UTC(2024, 2, 5, 0, 0, n)).toUTCString();
  return `${headers}From: ann@example.com\nTo: r${n}@example.com\nDate: ${date}\n` +
    `Message-ID: <${n}@example.com>\nSubject: Plan ${n}\n\n${body}\n`;
}

/** Exchange's report of `mail(n)`, which also went to a blind copy. */
export function journalReport(n: number, bcc: string, body = "Hello"): string {
  const original = mail(n, { body });
  const outer = original.split("\n\n")[0].replace("@example.com>", "@journal.report.generator>");
  return `${outer}
X-MS-Journal-Report:
MIME-Version: 1.0
Content-Type: multipart/mixed; boundary="report"

--report
Content-Type: text/plain; charset="us-ascii"

Sender: ann@example.com
Subject: Plan ${n}
Message-Id: <${n}@example.com>
To: r${n}@example.com
Bcc: ${bcc}

--report
Content-Type: message/rfc822

${original}
--report--
`;
}
