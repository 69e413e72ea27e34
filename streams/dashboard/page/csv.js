// @ts-check

import { getSnapshot } from "./api.js";

const FIELDS = /** @type {const} */ (["vertex", "arrival", "hops", "via", "source"]);
// The CLI's rules, to which a test holds these: a spreadsheet must run and split no name.
const FORMULA = /^'*[=+\-@\t\r]/;
const NEEDS_QUOTES = /[",;|\t\r\n]|^[#%\s]|\s$/;

/**
 * All pages of a watch's arrivals, as the CLI's `foremost --format csv` writes them.
 * @param {{ id: string, sources: readonly string[] }} watch
 * @param {{ asOf?: number, maxHops?: number, search?: string }} query
 */
export async function arrivalsAsCsv({ id, sources }, query) {
  const fields = FIELDS.filter((field) => field !== "source" || sources.length > 1);
  const pages = [`${fields.join(",")}\n`];
  /** @type {string | undefined} */
  let cursor;
  do {
    const { arrivals, next } = await getSnapshot(id, { ...query, cursor, limit: 10_000 });
    pages.push(
      arrivals.map((row) => `${fields.map((field) => cell(row[field])).join(",")}\n`).join(""),
    );
    cursor = next ?? undefined;
  } while (cursor !== undefined);
  return new Blob(pages, { type: "text/csv" });
}

/** @param {string | number} [value] */
function cell(value = "") {
  if (typeof value === "number") return String(value);
  const text = FORMULA.test(value) ? `'${value}` : value;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
