import { unwrap } from "../../../streams/readers/logs/log_line.ts";
import { deepEqual, match } from "../../deps/assert.ts";
import { refuses, T } from "../support.ts";
import { logged, MAIL, readLog } from "./support.ts";

const TAG = "postfix/smtp[7]:";
const SYSLOG = `Mar  5 09:15:01 mx ${TAG}`;
const DOCKER_TIME = "2024-03-05T09:15:01.000000000Z";
const journal = (fields: object) =>
  JSON.stringify({
    __REALTIME_TIMESTAMP: `${T + 1}000000`,
    SYSLOG_IDENTIFIER: "postfix/smtp",
    ...fields,
  });

const PREFIXES = {
  "RFC 3164 with a priority": `<22>${SYSLOG}`,
  "no host": `Mar  5 09:15:01 ${TAG}`,
  "an IPv6 host and no process id": "Mar 05 09:15:01 2001:db8::1 mail/smtp:",
  "BusyBox": `Mar  5 09:15:01 mx mail.info ${TAG}`,
  "FreeBSD": `Mar  5 09:15:01 <mail.info> mx ${TAG}`,
  "Solaris": `${SYSLOG} [ID 197553 mail.info]`,
  "OpenWrt": `Tue Mar  5 09:15:01 2024 mail.info ${TAG}`,
  "a year before the clock": `Mar  5 2024 09:15:01 mx ${TAG}`,
  "RFC 5424": "<22>1 2024-03-05T10:15:01+01:00 mx postfix/smtp 7 - -",
  "RFC 5424 with data": '99 <22>1 2024-03-05T09:15:01Z - postfix/smtp - - [a b="\\] x"][c d="1"]',
  "RFC 5424 around a tag": `<22>1 2024-03-05T09:15:01Z gateway mail - - - ${TAG}`,
  "journalctl in German": `Mär 05 09:15:01 mx ${TAG}`,
  "journalctl in Russian": `мар 05 09:15:01 mx ${TAG}`,
  "a level in place of the host": `2024-03-05T09:15:01+00:00 INFO    ${TAG}`,
  "journalctl in Dutch": `mrt. 05 09:15:01 mx ${TAG}`,
  "short-precise": `Mar 05 09:15:01.000000 mx ${TAG}`,
  "short-iso": `2024-03-05T10:15:01+0100 mx ${TAG}`,
  "short-full": `Tue 2024-03-05 10:15:01 CET mx ${TAG}`,
  "with-unit": "Tue 2024-03-05 09:15:01 UTC mx postfix@-.service[7]:",
  "short-unix": `${T + 1}.000000 mx ${TAG}`,
  "docker logs -t": `${DOCKER_TIME} ${SYSLOG}`,
  "Compose in colour": `\x1b[36mmail-1  | \x1b[0m${SYSLOG}`,
  "Compose with -t": `mail_1 | ${DOCKER_TIME} ${SYSLOG}`,
  "kubectl --prefix": `[pod/mail-0/postfix] ${SYSLOG}`,
  "a Kubernetes file": `${DOCKER_TIME} stdout F ${SYSLOG}`,
  "Docker's syslog driver": `Mar  5 09:15:02 host 4f2a1b3c[9]: ${SYSLOG}`,
  "grep": `/var/log/mail.log.1:${SYSLOG}`,
  "grep -C": `mail-2024.log-17-${SYSLOG}`,
  "grep -n": `mail.log:17:2024-03-05T09:15:01Z mx ${TAG}`,
};
const WRAPPERS: Record<string, (text: string) => string> = {
  ...Object.fromEntries(
    Object.entries(PREFIXES).map(([name, prefix]) => [name, (text) => `${prefix} ${text}`]),
  ),
  "grep in colour": (text) =>
    `${SYSLOG} ${text.replace("AAA", "\x1b[01;31m\x1b[KAAA\x1b[m\x1b[K")}`,
  "journal JSON": (text) => journal({ MESSAGE: text }),
  "journal JSON with bytes": (text) => journal({ MESSAGE: [...new TextEncoder().encode(text)] }),
  "a container in the journal": (text) =>
    journal({ SYSLOG_IDENTIFIER: "4f2a1b3c", MESSAGE: `${SYSLOG} ${text}` }),
  "Docker JSON": (text) =>
    JSON.stringify({ log: `${SYSLOG} ${text}\r\n`, stream: "stdout", time: DOCKER_TIME }),
};

Deno.test("what is around a line makes no difference", async () => {
  for (const [name, wrap] of Object.entries(WRAPPERS)) {
    const { sinceT } = await readLog(["-- Boot 1a2b --", ...MAIL.map(wrap)]).catch((cause) => {
      throw new Error(name, { cause });
    });
    deepEqual([name, sinceT], [name, ["a>b@1"]]);
  }
});

Deno.test("an outer stamp gives the year and the zone that the inner one lacks", async () => {
  const lines = MAIL.map((text) => `2024-03-05T09:15:01.4Z Mar  5 14:45:01 mx ${TAG} ${text}`);
  const { sinceT, said } = await readLog(lines, { year: undefined });
  deepEqual([sinceT, said], [["a>b@1"], ""]);
});

Deno.test("hosts and containers have queues of their own", async () => {
  const other = MAIL.map((text) => text.replace("<a@", "<c@").replace("<b@", "<d@"));
  for (const tag of [(name) => `Mar  5 09:15:01 ${name}`, (name) => `${name} | Mar  5 09:15:01`]) {
    const lines = MAIL.flatMap((
      text,
      i,
    ) => [`${tag("x")} ${TAG} ${text}`, `${tag("y")} ${TAG} ${other[i]}`]);
    deepEqual((await readLog(lines)).sinceT, ["a>b@1", "c>d@1"]);
  }
});

Deno.test("NUL bytes before and between lines are passed over", async () => {
  const [from, to] = MAIL.map((text) => logged(1, "postfix/smtp", text));
  const hole = "\0".repeat(5 << 20);
  deepEqual(
    (await readLog([hole + from, ...Array(9).fill(from), to.slice(0, 50) + hole + to])).sinceT,
    ["a>b@1"],
  );
});

Deno.test("a log of other programs is refused by their names", async () => {
  const lines = ["sshd", "sshd", "dovecot"].map((program) => logged(1, program, "a b 1"));
  await refuses(lines.join("\n"), /no edge .*2 logged by sshd, 1 logged by dovecot/);
  await refuses(journal({ SYSLOG_IDENTIFIER: "nginx", MESSAGE: "GET /" }), /logged by nginx/);
});

Deno.test("a table is not taken for a log", async () => {
  const json = JSON.stringify({ from: "a", to: "b", time: T, log: "x", stream: "sms" });
  deepEqual((await readLog([json])).sinceT, ["a>b@0"]);
  const quoting = ["from,to,time,note", `a,b,${T},"${logged(1, "postfix/smtp", MAIL[0])}"`];
  deepEqual((await readLog(quoting)).sinceT, ["a>b@0"]);
});

Deno.test("a date that cannot be is refused with its line", async () => {
  await refuses(`Mar  5 25:15:01 mx ${TAG} x`, /line 1: .*not a time of day/);
  await refuses(`${SYSLOG} x\nFeb 30 09:15:01 mx ${TAG} x`, /line 2: "Feb 30" is not a date/);
  await refuses(`Feb 29 09:15:01 mx ${TAG} x`, /2023 has no 29 February.* --year/, { year: 2023 });
  const lines = [`Mar  5 25:15:01 mx ${TAG} x`, ...MAIL.map((text) => `${SYSLOG} ${text}`)];
  match((await readLog(lines, { skipBadRows: true })).said, /1 edge; skipped 1 bad row/);
});

Deno.test("logs that cannot be read are refused by name", async () => {
  const logs = {
    "__CURSOR=s=05fd;i=1\n__REALTIME_TIMESTAMP=1709630101000000\n": /export form.* -o json/,
    [`Tue 2024-03-05 09:15:01.484591 CET [s=${"0".repeat(32)};i=1]\n    PRIORITY=6\n`]: /verbose/,
    '{\n\t"MESSAGE" : "hi",\n\t"__REALTIME_TIMESTAMP" : "1"\n}\n': /not a record a line/,
    [`\x1e${journal({ MESSAGE: "hi" })}\n`]: /not a record a line/,
    [`[ 3164.112351] mx ${TAG} ${MAIL[0]}\n`]: /from the machine's start/,
    [`${TAG} ${MAIL[0]}\n`]: /without dates/,
    '192.0.2.1 - ann [05/Mar/2024:09:15:01 +0000] "GET / HTTP/1.1" 200 5\n': /web server's/,
  };
  for (const [text, name] of Object.entries(logs)) await refuses(text, name);
});

Deno.test("rsyslog writes no colon after the process of a line that came as RFC 5424", () => {
  const [stamp, text] = ["2024-03-05T09:15:00.069990+00:00", "4A1B2C: removed"];
  const line = { stamp, host: "mx", program: "postfix/qmgr", text };
  deepEqual(unwrap(`${stamp} mx postfix/qmgr[8] ${text}`), line);
});
