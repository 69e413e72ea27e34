// @ts-check

import { h } from "../preact.js";
import { SCREENS } from "../screens/all.js";
import { openAlerts, store, viewedWatch } from "../store.js";
import { linkTo } from "../view.js";
import { exactDuration } from "../wording.js";
import { badge } from "./watch_list.js";

/** The tabs that list what can be asked about a watch. */
export function Questions() {
  const [{ view }, watch] = [store, viewedWatch()];
  if (watch === undefined) return null;
  // A cascade tells what happened, and has no other ways round to compare.
  const tabs = SCREENS.filter(({ ask, tab }) =>
    tab !== undefined && (ask !== "gatekeepers" || watch.sources.length > 0)
  );
  const links = tabs.map(({ ask, tab }) => {
    const target = { ...view, ask, alert: undefined };
    // A first search for origins starts out with the watch's waiting limit.
    if (ask === "origins" && !view.heard?.length && watch.maxWait !== undefined) {
      target.maxWait = exactDuration(watch.maxWait);
    }
    return h(
      "a",
      { href: linkTo(target), "aria-current": ask === view.ask ? "page" : undefined },
      tab,
      ask === "alerts" && badge(openAlerts(watch)),
    );
  });
  return h("nav", { id: "questions", "aria-label": "Questions" }, links);
}
