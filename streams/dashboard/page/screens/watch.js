// @ts-check

import { getOutline, getReport } from "../api.js";
import { CurveChart } from "../charts/curve_chart.js";
import { clockFor } from "../clock.js";
import { onSlowClick, part, save } from "../dom.js";
import { AlertsPanel } from "../panels/alerts.js";
import { ArrivalsPanel } from "../panels/arrivals.js";
import { ChosenPanel } from "../panels/chosen.js";
import { GatekeepersPanel } from "../panels/gatekeepers.js";
import { showHeadline } from "../panels/headline.js";
import { offerZones } from "../panels/navigation.js";
import { noticesOf } from "../panels/notices.js";
import { PicturePanel } from "../panels/picture.js";
import { RewindSlider } from "../panels/rewind.js";
import { showNotices, showScreen } from "../panels/status.js";
import { setUpTrial, showTrial } from "../panels/trial.js";
import { currentView, sightingOf } from "../view.js";

// About as many dots as a picture has room for.
const PICTURE_ROWS = 2000;

/** One watch: its picture and arrivals, and beside them the question that is asked. */
export class WatchScreen {
  #arrivals;
  #chosen;
  #alerts;
  #gatekeepers;
  #drawn;
  /** @type {string | undefined} */
  #shownId;

  /**
   * @param {import("../panels/rules_form.js").RulesForm} form
   * @param {() => void} changed Called when it needs to be loaded again.
   */
  constructor(form, changed) {
    this.#arrivals = new ArrivalsPanel(changed);
    this.#chosen = new ChosenPanel(changed);
    this.#alerts = new AlertsPanel(changed);
    this.#gatekeepers = new GatekeepersPanel(changed);
    this.#drawn = [new PicturePanel(), new CurveChart(), new RewindSlider(), this.#chosen, form];
    setUpReport();
    setUpTrial();
  }

  /**
   * @param {import("../view.js").View} view
   * @param {import("../../../monitor/contract/answers.ts").WatchInfo} watch
   */
  async load(view, watch) {
    const { ask, asOf, maxHops, without, vertex, from: since, to: until } = view;
    const query = { asOf, maxHops, without, vertex, since, until, limit: PICTURE_ROWS };
    // Another watch's picture must not pass for this one's while that catches up.
    part("watch").ariaBusy = String(watch.id !== this.#shownId);
    const outline = await getOutline(watch.id, { ...query, ...this.#chosen.query(view) });
    const scene = { view, watch, outline, clock: clockFor(outline.span?.last ?? watch.since) };
    await Promise.all([this.#arrivals.load(scene), ask === "alerts" && this.#alerts.load(scene)]);

    this.#shownId = watch.id;
    part("watch").ariaBusy = "false";
    part("gatekeepers-card").hidden = ask !== "gatekeepers";
    part("alerts-card").hidden = ask !== "alerts";
    part("curve-card").hidden = ask !== undefined;
    showHeadline(scene);
    showScreen("watch", watch.id);
    showNotices(noticesOf(scene));
    showTrial(scene);
    offerZones(scene.clock);
    for (const panel of this.#drawn) panel.show(scene);
    // This takes a pass over all events, which the picture need not wait for.
    await this.#gatekeepers.load(scene);
  }
}

/** Makes the button save a report, with chains to the picked vertex and those known to have heard. */
function setUpReport() {
  onSlowClick("report", async () => {
    const { watch = "", asOf, maxHops, vertex = [], heard = [] } = currentView();
    const target = [...new Set([vertex, heard.map((entry) => sightingOf(entry).name)].flat())];
    save(await getReport(watch, { target, asOf, maxHops }), `${watch}-report.html`);
  });
}
