/** What a program logged, without what syslog, journald, Docker or grep put around it. */
export interface LogLine {
  /** The date and time, as written. */
  readonly stamp: string;
  /** Empty when the log names none, as is `program`. */
  readonly host: string;
  readonly program: string;
  readonly text: string;
  /** The stamp of a second logger around the first. It may know the year and the zone. */
  readonly outerStamp?: string;
}

type LogRecord = Readonly<Record<string, unknown>>;

const PARTY = /^(?:from|to(?!pic)|sender|recipient|receiver|src|dst|caller)/i;
const CLOCK = String.raw`\d\d:\d\d:\d\d(?:\.\d+)?`;
const WEEKDAY = "[A-Z][a-z]{2}";
const MONTH_AND_DAY = String.raw`[A-Za-z\u00c0-\u04ff]{3,}\.? +\d\d?`;
const STAMP = [
  String.raw`${MONTH_AND_DAY} (?:\d{4} )?${CLOCK}`,
  String.raw`\d{4}-\d\d-\d\d[T ]${CLOCK}(?:Z| ?[+-]\d\d:?\d\d)?`,
  // OpenWrt, and journalctl's `short-full` and `short-unix`.
  String.raw`${WEEKDAY} ${MONTH_AND_DAY} ${CLOCK} \d{4}`,
  String.raw`${WEEKDAY} \d{4}-\d\d-\d\d ${CLOCK} (?:[A-Z]{3,5}|[+-]\d{2,4})`,
  String.raw`\d{10}\.\d{6}`,
].join("|");

/**
 * RFC 3164 and its relatives. BusyBox, the BSDs and some images add a level, and Solaris an id.
 * What rsyslog got as RFC 5424 it writes with no colon after the process.
 */
const SYSLOG = new RegExp(
  String.raw`^(?:<\d+>)?(${STAMP}) (?:<\w+\.\w+> )?(?:(\S*[^\s:]) +)?(?:[a-z\d]+\.[a-z]+ )??` +
    String.raw`([\w./@()-]+)(?:\[\d+\]:?|:) (?:\[ID \d+ \w+\.\w+\] )?`,
);
const RFC_5424 =
  /^(?:\d+ )?<\d+>1 (\d\S+) (\S+) (\S+) \S+ \S+ (?:-|(?:\[(?:[^\]\\]|\\.)*\])+)(?: +\ufeff?|$)/;
/** A gateway that relays a line as RFC 5424 may leave the first tag at the start of the text. */
const RELAYED_TAG = /^([\w./-]+)\[\d+\]: /;
/** A program's own file, `docker logs -t`, or the file of a Kubernetes container. */
const STAMPED = new RegExp(`^(${STAMP}) (?:std(?:out|err) F )?`);
/** Compose's `name | `, kubectl's `[pod/name/container] `, or grep's `file:`, `12:` and `file-`. */
const LABEL = new RegExp(
  String.raw`^(?:([\w.@-]+) +\| +|\[(pod/\S+)\] |[^\s:"{]{1,255}?(?::|-(?=${STAMP})))`,
);
// deno-lint-ignore no-control-regex
const COLOUR = /\x1b\[[\d;]*[mK]/g;
/** Enough for grep, with a line number, over Compose over Docker over syslog over Exim. */
const MOST_LAYERS = 6;

/** Takes a line apart. Nothing is given for a line without a date. */
export function unwrap(line: string, layers = MOST_LAYERS): LogLine | undefined {
  if (layers === 0) return undefined;
  if (line.startsWith("{")) return fromJson(line, layers - 1);
  const outer = outermost(line);
  return outer === undefined ? unlabelled(line, layers - 1) : withInner(outer, layers - 1);
}

/** Takes apart the text of a line too, if that is a line of another logger. */
export function withInner(outer: LogLine, layers = MOST_LAYERS): LogLine {
  const inner = mayBeLogLine(outer.text) ? unwrap(outer.text, layers) : undefined;
  if (inner === undefined) return outer;
  const [host, program] = [inner.host || outer.host, inner.program || outer.program];
  return { stamp: inner.stamp, host, program, text: inner.text, outerStamp: outer.stamp };
}

export function uncoloured(line: string): string {
  return line.replace(COLOUR, "");
}

/** A quick look for the start of `2024-03-05`, `Mar  5` or `<22>`. */
function mayBeLogLine(text: string): boolean {
  return text[4] === "-" || text[3] === " " || text[0] === "<";
}

function outermost(line: string): LogLine | undefined {
  const match = SYSLOG.exec(line) ?? RFC_5424.exec(line) ?? STAMPED.exec(line);
  if (match === null) return undefined;
  const text = line.slice(match[0].length);
  const outer = { stamp: match[1], host: match[2] ?? "", program: match[3] ?? "", text };
  const tag = line[0] === "<" ? RELAYED_TAG.exec(text) : null;
  return tag === null ? outer : { ...outer, program: tag[1], text: text.slice(tag[0].length) };
}

function unlabelled(line: string, layers: number): LogLine | undefined {
  const plain = uncoloured(line);
  if (plain !== line) return unwrap(plain, layers);
  const label = LABEL.exec(line);
  const inner = label === null ? undefined : unwrap(line.slice(label[0].length), layers);
  // Containers have queues of their own, as hosts do.
  return inner && { ...inner, host: inner.host || (label?.[1] ?? label?.[2] ?? "") };
}

function fromJson(line: string, layers: number): LogLine | undefined {
  if (!/"(?:__REALTIME_TIMESTAMP|log|message|MESSAGE)"/.test(line)) return undefined;
  try {
    return lineInRecord(JSON.parse(line), layers);
  } catch {
    return undefined;
  }
}

/** The line in a record of `journalctl -o json`, Docker's `json-file`, Vector or Fluent Bit. */
export function lineInRecord(record: LogRecord, layers = MOST_LAYERS): LogLine | undefined {
  const { log, time, stream, __REALTIME_TIMESTAMP: journalled } = record;
  if (typeof log === "string" && time && (stream === "stdout" || stream === "stderr")) {
    return withInner({ stamp: textOf(time), host: "", program: "", text: log.trimEnd() }, layers);
  }
  const text = textOf(record.MESSAGE ?? record.message ?? log).trimEnd();
  const host = textOf(record._HOSTNAME ?? record.hostname ?? record.host);
  const program = textOf(record.SYSLOG_IDENTIFIER ?? record.appname ?? record.ident);
  if (typeof journalled === "string") {
    const stamp = textOf(record._SOURCE_REALTIME_TIMESTAMP) || journalled;
    return withInner({ stamp, host, program, text }, layers);
  }
  // A message between people may quote a log.
  if (Object.keys(record).some((key) => PARTY.test(key))) return undefined;
  const stamp = record.timestamp ?? record["@timestamp"] ?? time ?? record.date;
  if (program !== "" && stamp) {
    return withInner({ stamp: String(stamp), host, program, text }, layers);
  }
  // Beside a whole line, a shipper's stamp only tells when it read the file, which may be much later.
  const line = unwrap(text, layers);
  return line && { ...line, host: line.host || host };
}

// The journal writes a field that is not printable UTF-8 as a list of bytes.
function textOf(field: unknown): string {
  if (typeof field === "string") return field;
  const isBytes = Array.isArray(field) && field.every((item) => typeof item === "number");
  return isBytes ? new TextDecoder().decode(Uint8Array.from(field)) : "";
}
