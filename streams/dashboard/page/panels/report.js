// @ts-check

import { getReport } from "../api.js";
import { onSlowClick, save } from "../dom.js";
import { currentView, sightingOf } from "../view.js";

/** Makes the button save a report, with chains to the picked vertex and those known to have heard. */
export function setUpReport() {
  onSlowClick("report", async () => {
    const { watch = "", asOf, maxHops, vertex = [], heard = [] } = currentView();
    const target = [...new Set([vertex, heard.map((entry) => sightingOf(entry).name)].flat())];
    save(await getReport(watch, { target, asOf, maxHops }), `${watch}-report.html`);
  });
}
