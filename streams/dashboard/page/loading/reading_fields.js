// @ts-check

import { choiceField } from "../fields/plain.js";
import { h } from "../preact.js";
import { columnFields } from "./column_fields.js";
import { KINDS, ROLES } from "./reading_words.js";

/** @import { Values } from "./reading_words.js" */

/**
 * What the fields need of a file that is being loaded.
 * @typedef {object} Reading
 * @property {string[]} asked
 * @property {Values} values
 * @property {import("../request.js").Column[]} columns
 * @property {(change: Values) => void} type Notes a change.
 * @property {(change?: Values) => unknown} preview Also reads the file again.
 */

const KEYS = [
  ...Object.keys(ROLES).map((role) => `columns ${role}`),
  ...Object.keys(KINDS),
  "tags",
];
const ZONES = ["UTC", ...Intl.supportedValuesOf("timeZone")].map((value) => h("option", { value }));

/**
 * The fields that say how to read a file. Each shows once the readers ask for it.
 * @param {{ load: Reading, showsAll: boolean }} props
 */
export function ReadingFields({ load, showsAll }) {
  const { asked, values, columns, preview, type } = load;
  /** @param {string} key */
  const shows = (key) => showsAll || asked.includes(key);
  const fields = Object.entries(KINDS).map(([key, { title, example, choices }]) => {
    if (!shows(key)) return null;
    const value = values[key] ?? "";
    const set = (/** @type {string} */ text) => preview({ [key]: text });
    if (choices) return choiceField(title, { value, set, choices: { "": "", ...choices } });
    const input = h("input", {
      ...{ value, placeholder: example, spellcheck: false },
      list: key === "timezone" ? "zones" : undefined,
      onInput: (event) => type({ [key]: event.currentTarget.value }),
      onChange: () => preview(),
      onKeyDown(event) {
        if (event.key !== "Enter") return;
        // Here Enter shows what the setting does, and stores nothing.
        event.preventDefault();
        preview();
      },
    });
    return h("label", {}, title, input);
  });
  return h(
    "fieldset",
    { id: "reading", class: "fields", "aria-label": "How to read it" },
    columnFields(columns, { values, shows, set: preview }),
    fields,
    h("datalist", { id: "zones" }, ZONES),
  );
}

/**
 * What is filled in, as parameters.
 * @param {Values} values
 */
export function queryOf(values) {
  /** @type {Record<string, string>} */
  const query = {};
  // The same settings are the same load, in whatever order they were made.
  for (const key of KEYS) {
    const [[parameter, role], value] = [key.split(" "), values[key]?.trim() ?? ""];
    if (value === "") continue;
    const entry = role === undefined ? value : `${role}=${value}`;
    query[parameter] = parameter in query ? `${query[parameter]},${entry}` : entry;
  }
  return query;
}

/**
 * The keys of the fields that some remedies call for.
 * @param {import("../request.js").Remedies} remedies
 */
export function fieldsFor({ columns, ...others }) {
  const suggested = columns?.join().match(/(?<=^|,)[a-z]+(?==)/g) ?? [];
  const roles = columns ? ["from", "to", "time", ...suggested] : [];
  return [...Object.keys(others), ...roles.map((role) => `columns ${role}`)];
}
