// @ts-check

import { useAction } from "../action.js";
import { button, named } from "../elements.js";
import { refresh } from "../poll.js";
import { h } from "../preact.js";
import { useAlertLoss } from "../rules/alert_loss.js";
import { changeWatch, warningsOf } from "../rules/saving.js";
import { may } from "../store.js";

/** @import { UnknownName, WatchInfo } from "../../../monitor/contract/answers.ts" */

const MOST_UNKNOWN = 5;
const ROLES = { source: "the source ", blocked: "the blocked name ", target: "" };

/**
 * Where a watch's answer may not be what its reader takes it for.
 * @param {import("../scene.js").Scene} scene
 */
export function noticesOf({ watch, outline, clock }) {
  const { halted, horizon, heldOnlyBefore } = outline;
  // The picked vertex has its own panel.
  const unknown = outline.unknown?.filter(({ role }) => role !== "target") ?? [];
  /** @param {number} time */
  const at = (time) => clock.time(time) + clock.zone;
  return [
    ...warningsOf(watch).map((warning) => `Saved, but ${warning.replace(/(?<!\?)$/, ".")}`),
    ...unknown.slice(0, MOST_UNKNOWN)
      .map((name) => h(UnknownInWatch, { key: name.vertex, unknown: name, watch })),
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
export function unknownNotice(unknown, replace) {
  return h(UnknownNotice, { key: unknown.vertex, unknown, replace });
}

/** @param {{ unknown: UnknownName, replace?: (wrong: string, right: string) => unknown }} props */
function UnknownNotice({ unknown: { vertex, role, nearest }, replace }) {
  const mend = useAction((/** @type {string} */ name) => replace?.(vertex, name));
  const offers = nearest.flatMap((name, i) => [
    i === 0 ? " Did you mean " : " or ",
    replace ? button({ class: "name", onClick: () => mend.run(name) }, named(name)) : named(name),
  ]);
  const lack = role === "about" ? "is about " : `mentions ${ROLES[role]}`;
  const problem = [`No event ${lack}“`, named(vertex), "”."];
  return [problem, offers, offers.length > 0 && "?", mend.error && ` ${mend.error}`];
}

/** @param {{ unknown: UnknownName, watch: WatchInfo }} props */
function UnknownInWatch({ unknown, watch }) {
  const loss = useAlertLoss();
  /** @type {(wrong: string, right: string) => Promise<void>} */
  const replace = async (wrong, right) => {
    /** @param {readonly string[]} names */
    const mended = (names) => names.map((name) => name === wrong ? right : name);
    const { sources, blocked, about } = watch;
    const change = {
      sources: mended(sources),
      blocked: mended(blocked),
      about: about && mended(about),
    };
    if (await loss.agrees(watch, change)) await changeWatch(watch, change);
    refresh();
  };
  return [unknownNotice(unknown, may("manage") ? replace : undefined), loss.dialog];
}
