// @ts-check

import { LoadsScreen } from "../loading/loads_screen.js";
import { h, useLayoutEffect } from "../preact.js";
import { store, viewedWatch } from "../store.js";
import { amend } from "../view.js";
import { CascadeScreen } from "./cascade.js";
import { OriginsScreen } from "./origins.js";
import { StartScreen } from "./start.js";
import { TopicsScreen } from "./topics.js";
import { WatchScreen } from "./watch.js";

/**
 * @typedef {object} Entry
 * @property {string} [ask] The view's `ask` that leads to it.
 * @property {string} [tab] Its title among the questions, if it is listed there.
 * @property {() => import("../preact.js").Children} [screen] By default, that of the watch.
 */

/** @type {Entry[]} */
export const SCREENS = [
  { ask: undefined, tab: "Who heard?" },
  { ask: "gatekeepers", tab: "Had to go through" },
  { ask: "origins", tab: "Where did it begin?", screen: OriginsScreen },
  { ask: "alerts", tab: "Alerts" },
  { ask: "start", screen: StartScreen },
  { ask: "loads", screen: LoadsScreen },
  { ask: "topics", screen: TopicsScreen },
  { ask: "cascade", screen: CascadeScreen },
];

/** The screen that the view asks for, unless that is the watch's. */
export function ownScreen() {
  return SCREENS.find(({ ask }) => ask === store.view.ask)?.screen;
}

/** The screen for the view. A view that needs a watch and names none gets the first. */
export function CurrentScreen() {
  const { view, watches, polls } = store;
  const [screen, watch] = [ownScreen(), viewedWatch()];
  const first = screen === undefined && view.watch === undefined ? watches.at(0)?.id : undefined;
  useLayoutEffect(() => {
    if (first !== undefined) amend({ watch: first });
  }, [first, view]);
  if (polls === 0 || first !== undefined) return null;
  if (screen === undefined && watch) return h(WatchScreen, { key: watch.id, watch });
  return h(screen ?? StartScreen, {});
}
