// @ts-check

import { fill, make, part } from "../dom.js";

const SCREENS = /** @type {const} */ (["token-form", "welcome", "watch"]);

/**
 * Shows one of the page's screens, or none.
 * @param {typeof SCREENS[number] | undefined} shown
 */
export function showScreen(shown) {
  for (const id of SCREENS) part(id).hidden = id !== shown;
  for (const id of ["watches", "add"]) part(id).hidden = shown === "token-form";
}

/**
 * Dims what is shown while it belongs to another watch than the one asked for.
 * @param {boolean} isOutdated
 */
export function showOutdated(isOutdated) {
  part("watch").ariaBusy = String(isOutdated);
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
 * @param {string[]} notices
 */
export function showNotices(notices) {
  fill(part("notices"), ...notices.map((text) => make("p", { className: "notice" }, text)));
}

/**
 * Where a watch's answer stops short of the whole history.
 * @param {import("../scene.js").Scene} scene
 */
export function noticesOf({ outline: { halted, horizon }, clock }) {
  const notices = [];
  if (halted !== undefined) {
    const at = clock.time(halted.at) + clock.zone;
    notices.push(
      `This watch is halted at ${at}, and shows nothing from then on. ${halted.reason}.`,
    );
  }
  if (horizon !== undefined) {
    const at = clock.time(horizon) + clock.zone;
    notices.push(`This watch starts at ${at}: older events had been dropped when it was made.`);
  }
  return notices;
}
