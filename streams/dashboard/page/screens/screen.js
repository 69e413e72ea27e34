// @ts-check

import { h, useLayoutEffect, useRef } from "../preact.js";
import { RequestError } from "../request.js";
import { plainly } from "../rules/rule_words.js";
import { store, update } from "../store.js";
import { counted } from "../wording.js";

/** @import { Children } from "../preact.js" */

let hadFocus = false;

/**
 * The frame of a screen that is ready. The keyboard's focus moves on to its `h1`.
 * @param {object} props
 * @param {string} props.id
 * @param {string} [props.title] For the browser's tab.
 * @param {import("../clock.js").Clock} [props.clock]
 * @param {Children[]} [props.notices] What the reader must know before trusting the rest.
 * @param {Children} [props.children]
 */
export function Screen({ id, title, clock, notices = [], children }) {
  const ref = useRef(/** @type {HTMLDivElement | null} */ (null));
  const open = store.alerts?.open ?? 0;
  // While messages or answers are missing, a count of none is no all-clear.
  const isBlind = store.failingInputs.length > 0 || failure()?.isLost;
  const parts = [isBlind && "⚠", open > 0 && `(${counted(open)})`, title && `${title} ·`];
  const tabTitle = [...parts.filter(Boolean), "Lightcone"].join(" ");
  useLayoutEffect(() => void (document.title = tabTitle), [tabTitle]);
  useLayoutEffect(() => update({ clock }), [clock?.kind, clock?.zone]);
  useLayoutEffect(() => {
    const element = ref.current;
    if (hadFocus) element?.querySelector("h1")?.focus();
    return () => hadFocus = element?.matches(":focus-within") ?? false;
  }, []);
  return h("div", { id, ref }, failure() === undefined && noticeList(notices, "status"), children);
}

/** The first of the failures, if any. It is lost if the monitor did not answer, or could not. */
export function failure() {
  const [error] = store.failures.values();
  if (error === undefined) return undefined;
  const status = error instanceof RequestError ? error.status : 0;
  return { message: plainly(error.message), isLost: status === 0 || status >= 500 };
}

/** It takes the place of the screen's own notices. */
export function FailureNotice() {
  const { message, isLost } = failure() ?? {};
  const text = isLost ? `What you see may be out of date; trying again. ${message}` : message;
  return text !== undefined && noticeList([text], "alert");
}

/** @type {(notices: Children[], role: "status" | "alert") => Children} */
const noticeList = (notices, role) =>
  h("div", { id: "notices", role }, notices.map((text) => h("p", { class: "notice" }, text)));
