// @ts-check

import { changeWatch, getOutline, getSnapshot } from "../api.js";
import { fill, make, named, onSlowClick, part } from "../dom.js";
import { currentView, goTo } from "../view.js";
import { counted } from "../wording.js";

/** @import { Scene } from "../scene.js" */

/** The most rows that one answer has, and so the most that can be compared. */
export const MOST_COMPARED = 10_000;

/** Wires up the two ways to end a trial, which shows the spread without one vertex. */
export function setUpTrial() {
  const end = () => {
    goTo({ ...currentView(), without: undefined });
    part("question").focus();
  };
  part("end-trial").addEventListener("click", end);
  onSlowClick("block", async () => {
    const { watch = "", without = [] } = currentView();
    await changeWatch(watch, ({ blocked }) => ({ blocked: blocked.concat(without) }));
    end();
  });
}

/** @param {Scene} scene */
export function showTrial({ view: { without }, outline: { reached, reachedWith = reached } }) {
  const begins = part("trial").hidden;
  part("trial").hidden = without === undefined;
  // A report is of the watch itself.
  part("report").hidden = without !== undefined;
  if (without === undefined) return;
  fill(
    part("trial-text"),
    "If ",
    make("strong", {}, named(without)),
    ` passed nothing on, ${counted(reached)} would be reached instead of ${counted(reachedWith)}.`,
  );
  if (begins) part("trial").scrollIntoView({ block: "nearest" });
}

/**
 * The watch's arrivals that the trial lacks.
 * @param {Scene} scene
 */
export async function cutOffArrivals({ watch, view: { asOf, maxHops, without } }) {
  const query = { asOf, maxHops, limit: MOST_COMPARED };
  const { arrivals } = await getSnapshot(watch.id, query);
  // Asked second, so that nobody who was reached in between seems cut off.
  const { rows, every } = await getOutline(watch.id, { ...query, without, until: asOf });
  const kept = new Set(rows.map(({ vertex }) => vertex));
  return every === 1 ? arrivals.filter(({ vertex }) => !kept.has(vertex)) : [];
}
