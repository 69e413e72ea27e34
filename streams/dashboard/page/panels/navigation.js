// @ts-check

import { getAlerts } from "../api.js";
import { chooseZone, VIEWER_ZONE } from "../clock.js";
import { fill, find, make, named, part } from "../dom.js";
import { may } from "../request.js";
import { linkTo } from "../view.js";
import { counted, exactDuration } from "../wording.js";

/** @import { WatchInfo } from "../../../monitor/contract/answers.ts" */
/** @import { View } from "../view.js" */

const QUESTIONS = [
  { ask: undefined, title: "Who heard?" },
  { ask: "gatekeepers", title: "Had to go through" },
  { ask: "origins", title: "Where did it begin?" },
  { ask: "alerts", title: "Alerts" },
];

const zones = find("zone", HTMLSelectElement);

/**
 * Lists the watches in the top bar.
 * @param {readonly WatchInfo[]} watches
 * @param {View} view
 */
export function showWatches(watches, view) {
  const links = watches.map(({ id }) => {
    const ariaCurrent = id === view.watch ? "page" : null;
    return make("a", { href: linkTo({ watch: id }), ariaCurrent }, named(id));
  });
  fill(part("watches"), ...links);
  fill(part("start-link"), may("manage") ? "Add a watch" : "What is held");
}

/**
 * Lists what can be asked about a watch.
 * @param {View} view
 * @param {WatchInfo | undefined} watch
 */
export async function showQuestions(view, watch) {
  if (watch === undefined) return fill(part("questions"));
  const { count } = await getAlerts({ watch: watch.id, limit: 1, wait: false });
  const links = QUESTIONS.map(({ ask, title }) => {
    const target = { ...view, ask, alert: undefined };
    // A first search for origins starts out with the watch's waiting limit.
    if (ask === "origins" && !view.heard?.length && watch.maxWait !== undefined) {
      target.maxWait = exactDuration(watch.maxWait);
    }
    const ariaCurrent = ask === view.ask ? "page" : null;
    const link = make("a", { href: linkTo(target), ariaCurrent }, title);
    if (ask === "alerts" && count > 0) {
      link.append(" ", make("span", { className: "badge" }, counted(count)));
    }
    return link;
  });
  fill(part("questions"), ...links);
}

/** @param {() => void} chosen Called when times are to be shown in the other zone. */
export function setUpZoneChoice(chosen) {
  zones.append(new Option("UTC"), new Option(VIEWER_ZONE));
  zones.addEventListener("change", () => {
    chooseZone(zones.selectedIndex === 1);
    chosen();
  });
}

/**
 * Offers the viewer's zone, where it would make a difference.
 * @param {import("../clock.js").Clock} clock
 */
export function offerZones({ kind, isLocal }) {
  zones.hidden = kind !== "dates" || VIEWER_ZONE === "UTC";
  if (zones !== document.activeElement) zones.selectedIndex = isLocal ? 1 : 0;
}
