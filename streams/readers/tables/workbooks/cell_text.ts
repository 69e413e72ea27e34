import type { XmlListener } from "./parts.ts";

const DAY_MS = 86_400_000;
const DAYS_TO_1970 = { from1900: 25_569, from1904: 24_107 };
/** The ids of the built-in formats of dates and clocks, with those of East Asia and Thailand. */
const DATE_FORMATS = [[14, 22], [27, 36], [45, 47], [50, 58], [71, 81]];
/** What a format shows as it stands, and its colours, conditions and locale. */
const NO_PLACEHOLDER = /"[^"]*"|[\\_*].|\[[^\]]*\]|General/gi;
const LONGEST_FORMAT = 255;

/** Gathers the text of a cell or a shared string, without its formula or its phonetic guide. */
export class CellText implements XmlListener {
  #text = "";
  #isWanted = false;
  #inGuide = false;

  open(element: string): void {
    if (element === "rPh") this.#inGuide = true;
    this.#isWanted = (element === "v" || element === "t") && !this.#inGuide;
  }

  text(text: string): void {
    if (this.#isWanted) this.#text += text;
  }

  close(element: string): void {
    if (element === "rPh") this.#inGuide = false;
    this.#isWanted = false;
  }

  take(): string {
    const text = this.#text.includes("_x") ? unescaped(this.#text) : this.#text;
    this.#text = "";
    return (text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text).trim();
  }
}

function unescaped(text: string): string {
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

/** Whether a number format shows a date or a clock. Only a workbook's own formats have a `code`. */
export function isDateFormat(id: number, code: string | undefined): boolean {
  if (code === undefined) return DATE_FORMATS.some(([first, last]) => id >= first && id <= last);
  return /[ymdhs]/i.test(code.slice(0, LONGEST_FORMAT).replace(NO_PLACEHOLDER, ""));
}

/** A number stays as it is written, since a long id does not fit a double. */
export function numberText(text: string): string {
  // The file may hold a phone number as 1.2025550101E10, whatever the sheet shows.
  const isWhole = /^\d\.\d+E\+?\d\d?$/.test(text) && Number.isSafeInteger(Number(text));
  return isWhole ? String(Number(text)) : text;
}

/** The date that a number of days stands for. A fraction of a day is inexact. */
export function serialText(text: string, since1904: boolean): string {
  const days = Number(text) - DAYS_TO_1970[since1904 ? "from1904" : "from1900"];
  const milliseconds = Math.round(days * DAY_MS);
  const second = Math.round(milliseconds / 1000) * 1000;
  return wallText(Math.abs(milliseconds - second) <= 1 ? second : milliseconds) ?? text;
}

/** The date in a cell that is written in ISO 8601. The machine's zone must play no part. */
export function isoText(text: string): string {
  if (!/^\d{4}-\d\d-\d\dT[\d:.]+Z?$/.test(text)) return text.replace(/^T/, "");
  return wallText(Date.parse(text.replace(/Z?$/, "Z"))) ?? text;
}

/** A date cell is a reading of the clock in no zone. */
function wallText(milliseconds: number): string | undefined {
  const date: string | null = new Date(milliseconds).toJSON();
  if (date === null) return undefined;
  const text = date.replace(/(?:\.000)?Z$/, "").replace("T", " ");
  // A clock alone falls on the first day of either calendar that Excel knows.
  return /^(?:1899-12-3[01]|1904-01-01) /.test(text)
    ? text.slice(11)
    : text.replace(" 00:00:00", "");
}
