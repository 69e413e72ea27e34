// @ts-check

import { make, part } from "../dom.js";

/** @import { Remedies } from "../request.js" */
/** @typedef {{ title: string, example?: string, choices?: Record<string, string> }} Kind */

const COLUMN = "name, or position from 1";

/** @type {Record<string, Kind>} The parameters of a posted file. `columns` has a field a role. */
const KINDS = {
  "columns from": { title: "Sender's column", example: COLUMN },
  "columns to": { title: "Recipient's column", example: COLUMN },
  "columns time": { title: "Time's column", example: COLUMN },
  "columns arrival": { title: "Arrival's column", example: "optional" },
  "columns duration": { title: "Duration's column", example: "optional" },
  "columns id": { title: "Id's column", example: "optional" },
  dateOrder: {
    title: "Date order",
    choices: { dmy: "day first", mdy: "month first", ymd: "year first" },
  },
  timezone: { title: "Time zone", example: "such as Europe/Paris" },
  timeUnit: {
    title: "Unit of time",
    choices: {
      s: "seconds",
      ms: "milliseconds",
      us: "microseconds",
      ns: "nanoseconds",
      excel: "Excel's days",
    },
  },
  year: { title: "Year", example: "of the first line" },
  region: { title: "Country", example: "of phone numbers, such as DK" },
  owner: { title: "Owner", example: "the phone's own number" },
  encoding: { title: "Encoding", example: "such as windows-1251" },
  format: { title: "Format", example: "such as csv or mbox" },
  skipBadRows: { title: "Bad rows", choices: { true: "leave out" } },
  keepUndelivered: { title: "Drafts and failed messages", choices: { true: "keep" } },
};

/** The fields that say how to read a file. Each shows once the readers ask for it. */
export class ReadingFields {
  #fields = Object.entries(KINDS).map(([key, kind]) => {
    const [parameter, role] = key.split(" ");
    const control = controlOf(kind);
    const label = make("label", {}, kind.title, control);
    return { parameter, role, control, label, isRare: kind.example === "optional" };
  });

  constructor() {
    const zones = ["UTC", ...Intl.supportedValuesOf("timeZone")].map((zone) => new Option(zone));
    part("reading").append(...this.#fields.map(({ label }) => label));
    part("reading").append(make("datalist", { id: "zones" }, ...zones));
    this.#named("timezone")[0].control.setAttribute("list", "zones");
    part("all-options").addEventListener("click", () => {
      for (const { label } of this.#fields) label.hidden = false;
      this.#fields[0].control.focus();
    });
  }

  /** Empties and hides them all, for another file. */
  reset() {
    for (const { control, label } of this.#fields) {
      control.value = "";
      label.hidden = true;
    }
  }

  /** What is filled in, as parameters. */
  get query() {
    /** @type {Record<string, string>} */
    const query = {};
    for (const { parameter, role, control } of this.#fields) {
      const value = control.value.trim();
      if (value === "") continue;
      const entry = role === undefined ? value : `${role}=${value}`;
      query[parameter] = parameter in query ? `${query[parameter]},${entry}` : entry;
    }
    return query;
  }

  /**
   * Shows the fields that would settle a doubt.
   * @param {Remedies} remedies
   */
  offer(remedies) {
    for (const { label, isRare } of Object.keys(remedies).flatMap((name) => this.#named(name))) {
      if (!isRare) label.hidden = false;
    }
  }

  /** @param {string} name */
  #named(name) {
    return this.#fields.filter(({ parameter }) => parameter === name);
  }
}

/**
 * A reader's message with the fields' titles in place of the parameters that it names.
 * @param {string} message
 * @param {Remedies} remedies
 */
export function inPageWords(message, remedies) {
  for (const [name, values] of Object.entries(remedies)) {
    const { title = "the columns", choices } = KINDS[name] ?? {};
    for (const value of values) {
      const words = name in KINDS
        ? `“${title}: ${choices?.[value] ?? value}”`
        : `${title} ${value}`;
      message = message.replace(`?${name}=${value}`, () => words);
    }
    message = message.replace(`"${name}"`, name in KINDS ? `“${title}”` : "the fields below");
  }
  return message.replace(/^The body: /, "").replace(/^\p{Ll}/u, (first) => first.toUpperCase());
}

/** @param {Kind} kind */
function controlOf({ example = "", choices }) {
  if (choices === undefined) return make("input", { placeholder: example, spellcheck: false });
  const options = Object.entries(choices).map(([value, text]) => new Option(text, value));
  return make("select", {}, new Option("", ""), ...options);
}
