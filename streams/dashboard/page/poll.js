// @ts-check

import { getAccess, getAlerts, getWatches } from "./api.js";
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
  const view = currentView();
  const [{ watches }, { rights }, alerts] = await Promise.all([
    getWatches(),
    getAccess(),
    getAlerts({ limit: 1, wait: false }),
  ]);
  if (view.watch !== currentView().watch) return;
  noteFailure(live);
  update({ view, watches, rights, alerts, polls: store.polls + 1, locked: undefined });
  live.follow(viewedWatch()?.id);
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
  update({ locked: reason, rights: [], watches: [], alerts: undefined });
}
