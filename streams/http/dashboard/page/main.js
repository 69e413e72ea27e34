// @ts-check

import { getOutline, getSnapshot, getWatches, RequestError } from "./api.js";
import { CurveChart } from "./charts/curve_chart.js";
import { SpreadChart } from "./charts/spread_chart.js";
import { Live } from "./live.js";
import { ArrivalsPanel } from "./panels/arrivals.js";
import { ChosenPanel } from "./panels/chosen.js";
import { showHeadline } from "./panels/headline.js";
import { RewindSlider } from "./panels/rewind.js";
import {
  noticesOf,
  showConnection,
  showNotices,
  showOutdated,
  showScreen,
} from "./panels/status.js";
import { askForToken, onToken } from "./panels/token.js";
import { setUpWatchForms } from "./panels/watch_forms.js";
import { showWatches } from "./panels/watches.js";
import { amend, currentView, onViewChange } from "./view.js";
import { clockFor } from "./wording.js";

/** @import { WatchInfo } from "../../../monitor/answers.ts" */

// More would blur into each other.
const PICTURE_ROWS = 300;

const live = new Live(() => load().catch(showFailure));
const refresh = () => void live.refresh();
const arrivals = new ArrivalsPanel(refresh);
const chosen = new ChosenPanel(refresh);
const drawn = [new SpreadChart(), new CurveChart(), new RewindSlider(), chosen];
let shownWatch = "";

setUpWatchForms();
onToken(refresh);
onViewChange(refresh);
refresh();

async function load() {
  const view = currentView();
  const watches = await getWatches();
  if (view.watch !== currentView().watch) return;
  if (view.watch === undefined && watches.length > 0) return amend({ watch: watches[0].id });
  const watch = watches.find(({ id }) => id === view.watch);
  showWatches(watches, view.watch);
  if (watch === undefined) {
    showScreen(watches.length === 0 ? "welcome" : undefined);
    showNotices(view.watch === undefined ? [] : [`There is no watch “${view.watch}”.`]);
  } else {
    await loadWatch(watch);
  }
  showConnection(watch === undefined || view.asOf === undefined ? "Live" : "Rewound");
  live.follow(watch?.id);
}

/** @param {WatchInfo} watch */
async function loadWatch(watch) {
  const view = currentView();
  const { asOf, vertex } = view;
  showOutdated(watch.id !== shownWatch);
  const [outline, page] = await Promise.all([
    getOutline(watch.id, { asOf, vertex, limit: PICTURE_ROWS, ...chosen.query(view) }),
    getSnapshot(watch.id, { asOf, ...arrivals.query(view) }),
  ]);
  const scene = { view, watch, outline, clock: clockFor(outline.span?.last ?? watch.since ?? 0) };
  shownWatch = watch.id;
  showOutdated(false);
  showScreen("watch");
  showNotices(noticesOf(scene));
  showHeadline(scene);
  arrivals.show(scene, page);
  for (const part of drawn) part.show(scene);
}

/** @param {unknown} error */
function showFailure(error) {
  live.follow(undefined);
  if (!(error instanceof RequestError)) reportError(error);
  const { status, message } = error instanceof RequestError
    ? error
    : { status: 0, message: String(error) };
  if (status === 401) return askForToken();
  const isLost = status === 0 || status >= 500;
  showConnection(isLost ? "Reconnecting" : "Refused");
  showNotices([isLost ? `What you see may be out of date; trying again. ${message}` : message]);
}
