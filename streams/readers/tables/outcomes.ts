import type { ColumnLayout } from "./columns.ts";
import type { Cell } from "./row_cells.ts";
import { failureIn } from "../../values/status.ts";

const YES = /^(?:true|yes|t|y|1(?:\.0)?)$/i;
const NO = /^(?:false|no|f|n|0(?:\.0)?)$/i;
/** What a gateway does to a message in place of delivering it, and what a recipient does later. */
const NO_DELIVERY =
  /^(?:block|deny|denied|refused?|rej|discard(?:ed)?|drop|hold|held|hld|defer(?:red)?|open(?:ed)?|click(?:ed)?|unsubscribed?|spam ?report|complain(?:t|ed))$/i;
const CONTACT = /@|\d{7}/;

/** Why a row is no delivery, if a flag, an action or an event says so. */
export function outcomeIn(cells: readonly Cell[], layout: ColumnLayout): string | undefined {
  for (const index of layout.outcomes) {
    const cell = String(cells[index] ?? "").trim();
    const flagged = failureIn(layout.keys[index]?.replace(/^(?:is|was)/, "") ?? "");
    if (flagged !== undefined) {
      if (YES.test(cell)) return flagged;
    } else if (NO.test(cell)) {
      // As an action or an event, 0 is a code that could mean anything.
      if (!/act|event/.test(layout.keys[index] ?? "")) return "not delivered";
    } else {
      // Among plain names, `open` or `block` may be the very thing that one did to another.
      const isMail = CONTACT.test(String(cells[layout.from]));
      const reason = isMail && NO_DELIVERY.test(cell) ? cell.toLowerCase() : failureIn(cell);
      if (reason !== undefined) return reason;
    }
  }
  return undefined;
}

/** Whether a row says that its mail was let out of quarantine. */
export function isReleased(cells: readonly Cell[], { release }: ColumnLayout): boolean {
  const cell = release < 0 ? "" : String(cells[release]).trim();
  return YES.test(cell) || /^(?:released|inbox|junk|deleted items)\b/i.test(cell);
}
