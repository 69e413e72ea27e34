// @ts-check

/**
 * What the reader looks at. It lives in the URL's fragment, which no server sees or logs.
 * @typedef {{ watch?: string, vertex?: string, asOf?: number }} View
 */

/** @type {Set<() => void>} */
const listeners = new Set();
let view = readUrl();
let pendingWrite = 0;

addEventListener("hashchange", () => adopt(readUrl()));

/** The view now. */
export function currentView() {
  return view;
}

/**
 * Calls a listener whenever the view changes.
 * @param {() => void} listener
 */
export function onViewChange(listener) {
  listeners.add(listener);
}

/**
 * The link to a view.
 * @param {View} target
 */
export function linkTo(target) {
  const given = Object.entries(target).filter(([, value]) => value !== undefined);
  return `#${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

/**
 * Goes to a view, as a link would.
 * @param {View} target
 */
export function goTo(target) {
  history.pushState(null, "", linkTo(target));
  adopt(target);
}

/**
 * Changes the view without a step in the browser's history.
 * @param {View} change
 */
export function amend(change) {
  adopt({ ...view, ...change });
  // Browsers refuse to rewrite a URL as often as a slider moves.
  clearTimeout(pendingWrite);
  pendingWrite = Number(setTimeout(() => history.replaceState(null, "", linkTo(view)), 150));
}

/** @param {View} next */
function adopt(next) {
  view = next;
  for (const listener of listeners) listener();
}

/** @returns {View} */
function readUrl() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const asOf = Number(fields.get("asOf") || NaN);
  return {
    watch: fields.get("watch") || undefined,
    vertex: fields.get("vertex")?.trim() || undefined,
    asOf: Number.isFinite(asOf) ? asOf : undefined,
  };
}
