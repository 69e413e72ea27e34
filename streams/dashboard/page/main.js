// @ts-check

import { FailingInputs } from "./bar/inputs.js";
import { Questions } from "./bar/questions.js";
import { AlertToast } from "./bar/toast.js";
import { TopBar } from "./bar/top_bar.js";
import { LoadDialog } from "./loading/load_dialog.js";
import { refresh } from "./poll.js";
import { h, render, useLayoutEffect, useReducer } from "./preact.js";
import { CurrentScreen } from "./screens/all.js";
import { FailureNotice } from "./screens/screen.js";
import { TokenScreen } from "./screens/token.js";
import { listeners, may, store } from "./store.js";
import { onViewChange } from "./view.js";

function Page() {
  const [, rerender] = useReducer((count, /** @type {void} */ _) => count + 1, 0);
  useLayoutEffect(() => void listeners.add(rerender), []);
  const screen = store.locked === undefined ? CurrentScreen : TokenScreen;
  return [
    h(TopBar, {}),
    h("main", {}, h(Questions, {}), h(FailureNotice, {}), h(FailingInputs, {}), h(screen, {})),
    may("read") && h(AlertToast, {}),
    h(LoadDialog, {}),
  ];
}

render(h(Page, {}), document.body);
onViewChange(refresh);
refresh();
