// @ts-check

import { useAction } from "../action.js";
import { getOutline, getSnapshot } from "../api.js";
import { focusOn } from "../dom.js";
import { button, named, problem } from "../elements.js";
import { h, useLayoutEffect } from "../preact.js";
import { changeWatch } from "../rules/saving.js";
import { may } from "../store.js";
import { currentView, goTo } from "../view.js";
import { counted } from "../wording.js";

/** @import { Scene } from "../scene.js" */

/** The most rows that one answer has, and so the most that can be compared. */
export const MOST_COMPARED = 10_000;

/**
 * Says that the spread is shown without one vertex, and offers the two ways to end that.
 * @param {{ scene: Scene }} props
 */
export function Trial({ scene }) {
  const { view: { without = "" }, watch, outline: { reached, reachedWith = reached } } = scene;
  const block = useAction(async () => {
    await changeWatch(watch, { blocked: [...watch.blocked, without] });
    endTrial();
  });
  useLayoutEffect(() => {
    document.getElementById("trial")?.scrollIntoView({ block: "nearest" });
  }, []);
  const outcome = `${counted(reached)} would be reached instead of ${counted(reachedWith)}.`;
  const text = ["If ", h("strong", {}, named(without)), ` passed nothing on, ${outcome}`];
  return h(
    "div",
    { id: "trial", class: "notice" },
    h("span", { id: "trial-text", role: "status" }, text),
    may("manage") && button(block.trigger, "Block in this watch"),
    button({ onClick: endTrial }, "Put back"),
    problem("block-error", block.error),
  );
}

function endTrial() {
  goTo({ ...currentView(), without: undefined });
  focusOn("#question");
}

/**
 * The watch's arrivals that the trial lacks.
 * @param {Scene["watch"]} watch
 * @param {Scene["view"]} view
 */
export async function cutOffArrivals(watch, { asOf, maxHops, without }) {
  const query = { asOf, maxHops, limit: MOST_COMPARED };
  const { arrivals } = await getSnapshot(watch.id, query);
  // Asked second, so that nobody who was reached in between seems cut off.
  const { rows, every } = await getOutline(watch.id, { ...query, without, until: asOf });
  const kept = new Set(rows.map(({ vertex }) => vertex));
  return every === 1 ? arrivals.filter(({ vertex }) => !kept.has(vertex)) : [];
}
