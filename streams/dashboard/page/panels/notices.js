// @ts-check

import { changeWatch } from "../api.js";
import { button, make, named } from "../dom.js";
import { may } from "../request.js";
import { amend, currentView } from "../view.js";
import { showNotices } from "./status.js";

/** @import { UnknownName } from "../../../monitor/contract/answers.ts" */

const MOST_UNKNOWN = 5;
const ROLES = { source: "the source ", blocked: "the blocked name ", target: "" };

/**
 * Where a watch's answer may not be what its reader takes it for.
 * @param {import("../scene.js").Scene} scene
 */
export function noticesOf({ outline, clock }) {
  const { halted, horizon, heldOnlyBefore } = outline;
  // The picked vertex has its own panel.
  const unknown = outline.unknown?.filter(({ role }) => role !== "target") ?? [];
  /** @param {number} time */
  const at = (time) => clock.time(time) + clock.zone;
  const replace = may("manage") ? replaceInWatch : undefined;
  return [
    ...unknown.slice(0, MOST_UNKNOWN).map((name) => unknownNotice(name, replace)),
    unknown.length > MOST_UNKNOWN && `In all, no event mentions ${unknown.length} of its names.`,
    halted !== undefined &&
    `This watch is halted at ${at(halted.at)}, and shows nothing from then on. ${halted.reason}.`,
    horizon !== undefined &&
    `This watch starts at ${at(horizon)}: older events had been dropped when it was made.`,
    heldOnlyBefore !== undefined &&
    `Before ${at(heldOnlyBefore)}, this rests only on the events that retention has kept.`,
  ].filter((notice) => notice !== false);
}

/**
 * Says that no event has a name, and offers the nearest.
 * @param {UnknownName} unknown
 * @param {(wrong: string, right: string) => unknown} [replace] Without it they are only text.
 */
export function unknownNotice({ vertex, role, nearest }, replace) {
  const offers = nearest.flatMap((name, i) => [
    i === 0 ? " Did you mean " : " or ",
    replace
      ? button({ className: "name", onclick: () => replace(vertex, name) }, named(name))
      : named(name),
  ]);
  const lack = role === "about" ? "is about " : `mentions ${ROLES[role]}`;
  const problem = [`No event ${lack}“`, named(vertex), "”."];
  return make("span", {}, ...problem, ...offers, offers.length > 0 ? "?" : "");
}

/**
 * @param {string} wrong
 * @param {string} right
 */
function replaceInWatch(wrong, right) {
  /** @param {readonly string[]} names */
  const mended = (names) => names.map((name) => name === wrong ? right : name);
  changeWatch(
    currentView().watch ?? "",
    ({ sources, blocked, about }) => ({
      sources: mended(sources),
      blocked: mended(blocked),
      ...about && { about: mended(about) },
    }),
  ).then(() => amend({}), (error) => showNotices([error.message]));
}
