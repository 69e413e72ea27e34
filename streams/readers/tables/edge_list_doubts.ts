import { show } from "../../../lib/edge.ts";
import { type ColumnLayout, edgeColumns } from "./columns.ts";
import { anyTime, isTime, mostly, type SampleCells } from "./headerless.ts";
import { isAddressOrNumber } from "../../values/identity.ts";

/** The research layouts have at most this many columns. */
const USUAL_WIDTH = 5;
const LOG_LEVEL =
  /^\[(?:trace|debug|info|notice|warn|warning|error|fatal)\]:?$|^(?:TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|FATAL|CRITICAL):?$|^level=/;
/** Bare punctuation, an arrow, a bracketed tag, a `key=value`, a label with its colon, or a clock. */
const NO_NAME =
  /^[^\p{L}\p{N}\p{S}]*$|^[<=>*-]+$|^\[[^@,;]*\]$|^\w+=[^@]*[^@=]$|^[^:]+:(?: |$)|^\d\d?:\d\d(?::[\d.,]+)?$/u;
const STAMP = /^\d{4}\W?\d\d\W?\d\d\D\d\d?:\d\d?:\d/;
/** In 2033 Unix times will reach the phone numbers of North America. */
const LEAST_AMERICAN_NUMBER = 2e9;
const TWO_DAYS = 2 * 86_400;

/** What most cells of a column are. */
class ColumnKind {
  readonly cells: string[];

  constructor(rows: SampleCells, readonly index: number) {
    this.cells = rows.map((row) => row[index]?.trim() ?? "");
  }

  mostly(test: (cell: string, row: number) => boolean): boolean {
    return mostly(this.cells, test);
  }

  get isNumeric(): boolean {
    return this.mostly((cell) => /^-?[\d.,]+$/.test(cell));
  }

  get holdsIpAddresses(): boolean {
    return this.mostly((cell) => /^\d+(?:\.\d+){3}$/.test(cell));
  }

  get holdsNoNames(): boolean {
    return this.holdsDates ||
      this.mostly((cell) => NO_NAME.test(cell.slice(0, 300)) || STAMP.test(cell));
  }

  /** Bare digits do not count, since they may be anything. */
  get holdsContacts(): boolean {
    return this.mostly((cell) =>
      /@|^\+/.test(cell) && cell.split(/[<>;,]/).some(isAddressOrNumber)
    );
  }

  get holdsDates(): boolean {
    return this.mostly((cell) =>
      /\d[-/. ]+\w+[-/., ]+\d/.test(cell) && !/^[\d,. ]{11,}$/.test(cell) && isTime(cell)
    );
  }

  get holdsLongNumbers(): boolean {
    return this.mostly((cell) => /^\d{10,}$/.test(cell));
  }

  get holdsSentences(): boolean {
    return this.mostly((cell) => cell.includes(" ")) &&
      this.cells.some((cell) => /^(?:[^\s;]+ ){6}/.test(cell));
  }

  sharesNamesWith(other: ColumnKind): boolean {
    const names = new Set(other.cells);
    return this.cells.some((cell) => cell !== "" && names.has(cell));
  }
}

/** Whether rows are the lines of a program's log. */
export function isLog(rows: SampleCells): boolean {
  return mostly(rows, (row) => row.slice(0, 4).some((cell) => LOG_LEVEL.test(cell.trim())));
}

/** A sample's columns, by what a layout takes them for. */
interface TakenColumns {
  readonly from: ColumnKind;
  readonly to: ColumnKind;
  readonly time: ColumnKind;
  readonly others: readonly ColumnKind[];
  readonly isWide: boolean;
}

/**
 * Why rows without a header may not be the edge list that `layout` takes them for; nothing when they
 * look like one throughout. A few odd rows raise no doubt, so that they are reported as bad rows.
 */
export function doubtAbout(
  rows: SampleCells,
  layout: ColumnLayout,
  { isSpaced }: { isSpaced: boolean },
): string | undefined {
  const widths = rows.map((row) => row.findLastIndex((cell) => cell.trim() !== "") + 1);
  widths.sort((a, b) => a - b);
  const width = widths[widths.length >> 1];
  const column = (index: number) => new ColumnKind(rows, index);
  const [from, to, time] = [layout.from, layout.to[0], layout.time].map(column);
  const used = edgeColumns(layout);
  const others = Array.from({ length: Math.min(width, 40) }, (_, i) => i)
    .filter((index) => !used.includes(index)).map(column);
  const columns = { from, to, time, others, isWide: width > USUAL_WIDTH };
  const doubt = doubtAboutTime(columns) ?? doubtAboutEnds(columns);
  if (doubt !== undefined) return doubt;

  // Plain words show that they are names by coming at both ends of edges.
  const areAlike = (from.holdsContacts && to.holdsContacts) ||
    (from.isNumeric && to.isNumeric && from.holdsIpAddresses === to.holdsIpAddresses);
  if (areAlike || from.sharesNamesWith(to)) return undefined;
  const isRagged = widths[widths.length >> 2] !== widths[(3 * widths.length) >> 2];
  const isWordy = others.some((other) => !other.isNumeric) &&
    ((isSpaced && time.index === 0) || from.isNumeric !== to.isNumeric);
  const isProse = [from, to].some((end) => !end.holdsContacts && end.holdsSentences);
  if (!columns.isWide && !(isSpaced && isRagged) && !isWordy && !isProse) return undefined;
  return `no name is in both column ${from.index + 1} and column ${to.index + 1}`;
}

function doubtAboutTime({ to, time, others, isWide }: TakenColumns): string | undefined {
  const isCallee = time.mostly((cell) => /^\+\d{7}/.test(cell)) || (isWide && to.holdsLongNumbers &&
    (time.sharesNamesWith(to) ||
      time.mostly((cell) => /^\d{10,12}$/.test(cell) && +cell >= LEAST_AMERICAN_NUMBER)));
  if (isCallee) return `column ${time.index + 1} may hold phone numbers`;
  const dates = time.holdsDates ? undefined : others.find((other) => other.holdsDates);
  if (dates === undefined) return undefined;
  const agrees = (cell: string, row: number) =>
    Math.abs(anyTime(cell) - anyTime(dates.cells[row])) < TWO_DAYS;
  return time.mostly(agrees) ? undefined : `column ${dates.index + 1} holds dates`;
}

function doubtAboutEnds({ from, to, time, others, isWide }: TakenColumns): string | undefined {
  const nameless = [from, to].find((end) => !end.holdsContacts && end.holdsNoNames);
  if (nameless) {
    return `column ${nameless.index + 1} holds no names, but ${show(nameless.cells[0])}`;
  }

  const areContacts = from.holdsContacts && to.holdsContacts;
  const areLinked = from.sharesNamesWith(to);
  // Another column may be the real end, as where a row number precedes a caller and a callee.
  const rival = others.find((other) => {
    const isEarly = other.index < time.index;
    if (other.holdsContacts) return !areContacts || (isWide && (isEarly || time.index === 0));
    if (areContacts || areLinked) return false;
    return other.isNumeric
      ? isEarly && other.holdsLongNumbers && to.holdsLongNumbers
      : other.sharesNamesWith(to);
  });
  return rival && `column ${rival.index + 1} may hold senders or recipients`;
}
