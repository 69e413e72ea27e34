// @ts-check

import { getAlerts } from "../api.js";
import { h } from "../preact.js";
import { useQuery } from "../query.js";
import { SCREENS } from "../screens/all.js";
import { store, viewedWatch } from "../store.js";
import { linkTo } from "../view.js";
import { counted, exactDuration } from "../wording.js";

/** The tabs that list what can be asked about a watch. */
export function Questions() {
  const [{ view }, watch] = [store, viewedWatch()];
  const { answer } = useQuery(getAlerts, watch && [{ watch: watch.id, limit: 1, wait: false }]);
  if (watch === undefined) return null;
  const count = answer?.count ?? 0;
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
      ask === "alerts" && count > 0 && [" ", h("span", { class: "badge" }, counted(count))],
    );
  });
  return h("nav", { id: "questions", "aria-label": "Questions" }, links);
}
