// @ts-check

import { choiceField } from "../fields/plain.js";
import { h } from "../preact.js";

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

const ZONES = ["UTC", ...Intl.supportedValuesOf("timeZone")].map((value) => h("option", { value }));

/**
 * The fields that say how to read a file. Each shows once the readers ask for it.
 * @param {object} props
 * @param {string[]} props.asked
 * @param {boolean} props.showsAll
 * @param {Record<string, string>} props.values
 * @param {(values: Record<string, string>) => void} props.set Called when a field is left.
 */
export function ReadingFields({ asked, showsAll, values, set }) {
  const fields = Object.entries(KINDS).map(([key, { title, example, choices }]) => {
    if (!showsAll && (example === "optional" || !asked.includes(key.split(" ")[0]))) return null;
    const value = values[key] ?? "";
    const change = (/** @type {string} */ text) => set({ ...values, [key]: text.trim() });
    if (choices) return choiceField(title, { value, set: change, choices: { "": "", ...choices } });
    const input = h("input", {
      defaultValue: value,
      placeholder: example,
      spellcheck: false,
      list: key === "timezone" ? "zones" : undefined,
      onChange: (event) => change(event.currentTarget.value),
    });
    return h("label", {}, title, input);
  });
  const props = { id: "reading", class: "fields", "aria-label": "How to read it" };
  return h("fieldset", props, fields, h("datalist", { id: "zones" }, ZONES));
}

/**
 * What is filled in, as parameters.
 * @param {Record<string, string>} values
 */
export function queryOf(values) {
  /** @type {Record<string, string>} */
  const query = {};
  for (const [key, value] of Object.entries(values).filter(([, value]) => value !== "")) {
    const [parameter, role] = key.split(" ");
    const entry = role === undefined ? value : `${role}=${value}`;
    query[parameter] = parameter in query ? `${query[parameter]},${entry}` : entry;
  }
  return query;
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
