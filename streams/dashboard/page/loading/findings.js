// @ts-check

import { clockFor } from "../clock.js";
import { named } from "../elements.js";
import { h } from "../preact.js";
import { counted } from "../wording.js";
import { inPageWords } from "./reading_words.js";

/**
 * What the monitor says of a file.
 * @typedef {object} Findings
 * @property {{ from: string, to: string, time: number, tags?: string[] }[]} [sample]
 * @property {{ text: string, options?: import("../request.js").Remedies }[]} [notices]
 * @property {number} [skipped]
 * @property {{ id: string, options: Record<string, unknown> }[]} [sameFile] Loads of these bytes.
 */

const SAMPLE_ROWS = 5;
const FIRST_BYTES = 2000;

/**
 * A file's first events, and what was assumed or left out.
 * @param {Findings} findings
 */
export function FindingsView({ sample = [], notices = [] }) {
  const clock = clockFor(sample.at(-1)?.time);
  const rows = sample.slice(0, SAMPLE_ROWS).map(({ from, to, time }) => {
    const names = [from, to].map((name) => h("td", {}, named(name)));
    return h("tr", {}, names, h("td", { class: "time" }, clock.time(time)));
  });
  const titles = ["From", "To", `When${clock.zone && `, in${clock.zone}`}`];
  const head = h("thead", {}, h("tr", {}, titles.map((title) => h("th", {}, title))));
  const texts = notices.map(({ text, options = {} }) => inPageWords(text, options));
  return [
    h("div", { id: "load-notices" }, texts.map((text) => h("p", { class: "notice" }, text))),
    rows.length > 0 && h("table", {}, head, h("tbody", { id: "sample" }, rows)),
  ];
}

/**
 * A file's first lines, to choose its columns by. A file that is not text has none.
 * @param {File} file
 */
export async function firstLines(file) {
  const text = await file.slice(0, FIRST_BYTES).text().catch(() => "");
  return text.includes("\0") ? "" : text.split("\n").slice(0, SAMPLE_ROWS).join("\n");
}

/**
 * What became of a file's events.
 * @param {Record<"accepted" | "duplicates" | "erased" | "expired" | "skipped", number | undefined>} receipt
 */
export function receiptText({ accepted = 0, duplicates, erased, expired, skipped }) {
  return [
    `Loaded ${counted(accepted, "event")}.`,
    duplicates && `Already held: ${counted(duplicates)}.`,
    erased && `Left out as erased: ${counted(erased)}.`,
    expired && `Left out as older than what is retained: ${counted(expired)}.`,
    skipped && `Left out as bad rows: ${counted(skipped)}.`,
  ].filter(Boolean).join(" ");
}
