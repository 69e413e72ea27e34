// @ts-check

import { getAccess, getWatches } from "./api.js";
import { Live } from "./live.js";
import { LoadDialog } from "./loading/load_dialog.js";
import { AlertToast } from "./panels/alerts.js";
import { setUpZoneChoice, showQuestions, showWatches } from "./panels/navigation.js";
import { RulesForm } from "./panels/rules_form.js";
import { showConnection, showNotices } from "./panels/status.js";
import { adoptRights, hasToken, RequestError } from "./request.js";
import { OriginsScreen } from "./screens/origins.js";
import { StartScreen } from "./screens/start.js";
import { askForToken, setUpToken } from "./screens/token.js";
import { WatchScreen } from "./screens/watch.js";
import { amend, currentView, onViewChange } from "./view.js";

const live = new Live(() => load().catch(showFailure));
const refresh = () => void live.refresh();
const rulesForm = new RulesForm();
const toast = new AlertToast();
const screens = {
  start: new StartScreen(rulesForm),
  watch: new WatchScreen(rulesForm, refresh),
  origins: new OriginsScreen(refresh),
};

new LoadDialog(refresh);
setUpToken(refresh);
setUpZoneChoice(refresh);
onViewChange(refresh);
refresh();

async function load() {
  const view = currentView();
  const [{ watches }, { rights }] = await Promise.all([getWatches(), getAccess()]);
  if (view.watch !== currentView().watch) return;
  const needsWatch = view.ask !== "start" && view.ask !== "origins";
  if (needsWatch && view.watch === undefined && watches.length > 0) {
    return amend({ watch: watches[0].id });
  }
  const watch = watches.find(({ id }) => id === view.watch);
  adoptRights(rights);
  showWatches(watches, view);
  await Promise.all([
    view.ask === "origins"
      ? screens.origins.load(view)
      : watch === undefined
      ? screens.start.load(view)
      : screens.watch.load(view, watch),
    showQuestions(view, watch),
    toast.load(),
  ]);
  showConnection(needsWatch && watch && view.asOf !== undefined ? "Rewound" : "Live");
  live.follow(watch?.id);
}

/** @param {unknown} error */
function showFailure(error) {
  live.follow(undefined);
  if (!(error instanceof RequestError)) reportError(error);
  const { status, message } = error instanceof RequestError
    ? error
    : { status: 0, message: String(error) };
  if (status === 401) return askForToken(hasToken() ? "That is not the token." : "");
  if (status === 403 && hasToken()) return askForToken(message);
  const isLost = status === 0 || status >= 500;
  showConnection(isLost ? "Reconnecting" : "Refused");
  showNotices([isLost ? `What you see may be out of date; trying again. ${message}` : message]);
}
