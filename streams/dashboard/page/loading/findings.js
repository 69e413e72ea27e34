// @ts-check

import { clockFor } from "../clock.js";
import { fill, make, named, part } from "../dom.js";
import { counted } from "../wording.js";
import { inPageWords } from "./reading_fields.js";

/**
 * What the monitor says of a file.
 * @typedef {object} Findings
 * @property {{ from: string, to: string, time: number }[]} [sample]
 * @property {{ text: string, options?: import("../request.js").Remedies }[]} [notices]
 * @property {number} [skipped]
 */

const SAMPLE_ROWS = 5;
const FIRST_BYTES = 2000;

/**
 * Shows a file's first events, and what was assumed or left out.
 * @param {Findings} findings
 */
export function showFindings({ sample = [], notices = [] }) {
  const clock = clockFor(sample.at(-1)?.time);
  const rows = sample.slice(0, SAMPLE_ROWS).map(({ from, to, time }) =>
    make(
      "tr",
      {},
      make("td", {}, named(from)),
      make("td", {}, named(to)),
      make("td", { className: "time" }, clock.time(time)),
    )
  );
  fill(part("sample-time"), `When${clock.zone && `, in${clock.zone}`}`);
  fill(part("sample"), ...rows);
  part("sample-table").hidden = rows.length === 0;
  const texts = notices.map(({ text, options = {} }) => inPageWords(text, options));
  fill(part("load-notices"), ...texts.map((text) => make("p", { className: "notice" }, text)));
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
