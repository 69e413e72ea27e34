// @ts-check

import { button, remark } from "../elements.js";
import { h, useState } from "../preact.js";
import { counted } from "../wording.js";

/**
 * @typedef {object} Paging
 * @property {string | undefined} cursor That of the page to ask for.
 * @property {(id: string, page?: { next: string | null, count?: number }, rows?: readonly unknown[]) =>
 *   import("../preact.js").Children} pager The buttons that turn the page.
 */

/** @type {{ cursor: string, skipped: number }[]} The pages stepped to after the first. */
const NO_TRAIL = [];

/**
 * Steps through a list that the monitor gives a page at a time.
 * @param {unknown[]} list What tells this list from others. Another starts at its first page.
 * @returns {Paging}
 */
export function usePager(list) {
  const subject = JSON.stringify(list);
  const [turned, setTurned] = useState({ subject, trail: NO_TRAIL });
  if (turned.subject !== subject) setTurned({ subject, trail: NO_TRAIL });
  const trail = turned.subject === subject ? turned.trail : NO_TRAIL;
  const { cursor, skipped = 0 } = trail.at(-1) ?? {};
  return {
    cursor,
    pager(id, { next, count } = { next: null }, { length } = []) {
      if (skipped === 0 && next === null) return null;
      const end = skipped + length;
      const all = count ?? (next === null ? end : undefined);
      const range = `${counted(skipped + 1)}–${counted(end)} of ${all ? counted(all) : "more"}`;
      const back = () => setTurned({ subject, trail: trail.slice(0, -1) });
      const forth = () => {
        // Until the next page has come, the one that is shown still names it.
        if (next === null || next === cursor) return;
        setTurned({ subject, trail: [...trail, { cursor: next, skipped: end }] });
      };
      return h(
        "div",
        { id, class: "pager" },
        remark(length > 0 && range),
        // A button that is really disabled would drop the keyboard's focus.
        button({ onClick: back, "aria-disabled": skipped === 0 }, "Previous"),
        button({ onClick: forth, "aria-disabled": next === null }, "Next"),
      );
    },
  };
}

/**
 * Every page of a list, for finding the row that a link names.
 * @template {{ next: string | null }} Page
 * @param {(cursor: string | undefined) => Promise<Page>} ask
 */
export async function* allPages(ask) {
  let page = await ask(undefined);
  yield page;
  while (page.next !== null) {
    page = await ask(page.next);
    yield page;
  }
}
