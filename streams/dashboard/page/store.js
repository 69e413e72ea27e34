// @ts-check

import { currentView } from "./view.js";

/**
 * All that the page shares. Components read it as they render, and `update` renders them again.
 * @typedef {object} Store
 * @property {import("./view.js").View} view The view for which the rest was read.
 * @property {readonly import("../../monitor/contract/answers.ts").WatchInfo[]} watches
 * @property {readonly string[]} rights What the token may do.
 * @property {import("../../monitor/contract/alert.ts").AlertList} [alerts] The newest, and a count.
 * @property {readonly import("../../monitor/contract/connector.ts").InputStatus[]} failingInputs
 * @property {number} polls How many polls were answered.
 * @property {number} outages How many were not. A monitor that restarts may reuse a revision.
 * @property {Map<object, Error>} failures What is failing now, by who asked.
 * @property {string} [locked] Set while a token is needed: what was wrong with the last one.
 * @property {import("./clock.js").Clock} [clock] That of the screen that was last shown.
 */

/** @type {Store} */
export const store = {
  view: currentView(),
  watches: [],
  rights: [],
  failingInputs: [],
  polls: 0,
  outages: 0,
  failures: new Map(),
};

/** @type {Set<() => void>} Called after each update. */
export const listeners = new Set();

/** @param {Partial<Store>} [change] */
export function update(change) {
  Object.assign(store, change);
  for (const listener of listeners) listener();
}

/**
 * Notes that someone's request failed or, without an error, that it no longer does.
 * @param {object} asker
 * @param {unknown} [error]
 */
export function noteFailure(asker, error) {
  if (error instanceof Error) store.failures.set(asker, error);
  else if (!store.failures.delete(asker)) return;
  update();
}

/** @param {"read" | "ingest" | "manage"} right */
export function may(right) {
  return store.rights.includes(right);
}

/** @param {{ id: string }} watch */
export function openAlerts({ id }) {
  const counts = store.alerts?.openByWatch ?? {};
  return Object.hasOwn(counts, id) ? counts[id] : 0;
}

/** The watch that the view names, if there is one. */
export function viewedWatch() {
  return store.watches.find(({ id }) => id === store.view.watch);
}
