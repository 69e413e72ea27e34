const USE_JSON = "export it with journalctl -o json, or -o short-iso";
const NO_MESSAGES = "it has no messages between people; give a mail server's log, or a table";

/** Logs that cannot be read, each known by a pattern over its first lines. */
const OTHER_LOGS: [pattern: RegExp, kind: string, remedy: string][] = [
  [/^__CURSOR=s=/, "the journal in its export form", USE_JSON],
  [/^\w{3} [\d-]{10} [\d:.]+ \S+ \[s=[\da-f]{32};/, "the journal in its verbose form", USE_JSON],
  [
    /^(?:\{\n|\p{Cc}\{)[^]*"__REALTIME_TIMESTAMP" ?:/u,
    "the journal, but not a record a line",
    USE_JSON,
  ],
  [/^\[ *\d+\.\d{6}\] \S+ \S+:/, "a log that counts time from the machine's start", USE_JSON],
  [
    /^\[\s*\{(?![^]*"(?:from|sender|src|source|caller)" ?:)[^]*"(?:message|log)" ?: ?"[^"]{0,200} (?:postfix\/\w+|exim4?|sm-mta|smtpd)\[\d+\]: /i,
    "a shipper's log, but not a record a line",
    "ship it as JSON Lines, or convert it with jq -c '.[]'",
  ],
  [/^postfix\S*\/\w+\[\d+\]: /, "a log without dates", USE_JSON],
  [/^\S+ \S+ \S+ \[\d\d\/\w{3}\/\d{4}:[^\]]+\] "/, "a web server's access log", NO_MESSAGES],
];
/** A record of the journal has no more fields than this before its time, as a rule. */
const SEARCHED_LINES = 60;

/** Why the text with these first lines is refused, if it is a known log that cannot be read. */
export function otherLogProblem(lines: readonly string[]): string | undefined {
  const start = lines.slice(0, SEARCHED_LINES).filter((line) => !line.startsWith("-- ")).join("\n");
  const match = OTHER_LOGS.find(([pattern]) => pattern.test(start));
  return match && `this is ${match[1]}; ${match[2]}`;
}
