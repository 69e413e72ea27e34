// @ts-check

import { getAccess, getAlerts, getInputs, getWatches } from "./api.js";
import { Live } from "./live.js";
import { hasToken, RequestError } from "./request.js";
import { noteFailure, store, update, viewedWatch } from "./store.js";
import { currentView } from "./view.js";

const live = new Live(() => poll().catch(fail));

/** Reads everything again at once, as after a change that the page has made. */
export function refresh() {
  live.refresh();
}

/** Reads what every screen needs. The screens' own queries follow from the update. */
async function poll() {
  if (document.hidden && store.polls > 0) {
    update(await readDuty());
    noteFailure(live);
    return;
  }
  const view = currentView();
  const [{ watches }, { rights }, duty] = await Promise.all([
    getWatches(),
    getAccess(),
    readDuty(),
  ]);
  if (view.watch !== currentView().watch) return;
  noteFailure(live);
  update({ view, watches, rights, ...duty, polls: store.polls + 1, locked: undefined });
  live.follow(viewedWatch()?.id);
}

/** What the tab's title tells, which is all that a hidden tab asks for. */
async function readDuty() {
  const [alerts, { inputs }] = await Promise.all([
    getAlerts({ limit: 1, wait: false }),
    getInputs(),
  ]);
  return { alerts, failingInputs: inputs.filter(({ trouble }) => trouble !== null) };
}

/** @param {unknown} error */
function fail(error) {
  live.follow(undefined);
  update({ outages: store.outages + 1 });
  if (!(error instanceof RequestError)) reportError(error);
  else if (error.status === 401) return lock(hasToken() ? "That is not the token." : "");
  else if (error.status === 403 && hasToken()) return lock(error.message);
  noteFailure(live, error);
}

/** @param {string} reason */
function lock(reason) {
  noteFailure(live);
  update({ locked: reason, rights: [], watches: [], alerts: undefined, failingInputs: [] });
}
