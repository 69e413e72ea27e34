// @ts-check

import { h } from "../preact.js";
import { ROLES } from "./reading_words.js";

/** @import { Values } from "./reading_words.js" */
/** @import { Column } from "../request.js" */

/** @type {Record<string, { title: string, most: number }>} The roles that take several columns. */
const FURTHER = {
  to: { title: "More recipients", most: Infinity },
  time: { title: "Time of day, if apart", most: 2 },
};
const LONGEST_NAME = 40;

/**
 * For each role, a list of the file's columns. A file that is no table has none.
 * @param {readonly Column[]} columns
 * @param {{ values: Values, shows: (key: string) => boolean, set: (change: Values) => void }} form
 */
export function columnFields(columns, { values, shows, set }) {
  if (columns.length === 0) return null;
  const options = () =>
    columns.map(({ name, choice }, i) => {
      const text = choice === String(i + 1) ? `${choice}: ${name.slice(0, LONGEST_NAME)}` : name;
      return h("option", { value: choice }, text);
    });
  return Object.entries(ROLES).map(([role, title]) => {
    const [key, further] = [`columns ${role}`, FURTHER[role]];
    if (!shows(key)) return null;
    const chosen = values[key] ? values[key].split("+") : [];
    const lists = chosen.length < (further?.most ?? 1) ? [...chosen, ""] : chosen;
    return lists.map((value, i) => {
      /** @param {{ currentTarget: { value: string } }} event */
      const onChange = (event) =>
        set({ [key]: lists.with(i, event.currentTarget.value).filter(Boolean).join("+") });
      const none = h("option", { value: "" }, i === 0 ? "automatic" : "none");
      const list = h("select", { value, onChange }, none, options());
      return h("label", {}, i === 0 ? `${title}'s column` : further.title, list);
    });
  });
}
