// @ts-check

import { fill, make, part } from "../dom.js";

const SCREENS = /** @type {const} */ (["token-form", "start", "watch", "origins"]);

/**
 * Shows one of the page's screens. The keyboard's focus moves on with it.
 * @param {typeof SCREENS[number]} shown
 * @param {string} [title]
 */
export function showScreen(shown, title) {
  document.title = title === undefined ? "Lightcone" : `${title} · Lightcone`;
  const losesFocus = SCREENS.some((id) => id !== shown && part(id).matches(":focus-within"));
  for (const id of SCREENS) part(id).hidden = id !== shown;
  if (losesFocus) { for (const heading of part(shown).querySelectorAll("h1")) heading.focus(); }
}

/**
 * Shows the state of the connection.
 * @param {"Live" | "Rewound" | "Reconnecting" | "Refused" | "Locked"} state
 */
export function showConnection(state) {
  part("connection").className = state.toLowerCase();
  fill(part("connection"), state);
}

/**
 * Shows what the reader must know before trusting the rest.
 * @param {(Node | string)[]} notices
 */
export function showNotices(notices) {
  fill(part("notices"), ...notices.map((notice) => make("p", { className: "notice" }, notice)));
}
