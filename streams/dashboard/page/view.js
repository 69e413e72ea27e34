// @ts-check

/**
 * What the reader looks at. It lives in the URL's fragment, which no server sees or logs.
 * @typedef {object} View
 * @property {string} [watch]
 * @property {string} [ask] The question: `gatekeepers`, `origins` or `alerts`, or `start` for a new
 * watch, `topics` or `cascade`. Without one it is who could have heard.
 * @property {string[]} [about] The topic whose cascade is shown.
 * @property {string} [search] For topics.
 * @property {string} [kind] For topics: the kind of tag.
 * @property {number} [days] For topics: how far back from the last event to look.
 * @property {string} [vertex] The vertex that is picked.
 * @property {number} [asOf]
 * @property {number} [maxHops]
 * @property {string} [without] A vertex that is blocked on trial.
 * @property {number} [from] Where the zoomed picture begins.
 * @property {number} [to] Where it ends.
 * @property {string} [fit] The kind of chain that the picture shows alone.
 * @property {string[]} [heard] For origins: each a name, `=`, and perhaps a time.
 * @property {string} [maxWait] For origins.
 * @property {number} [since] For origins and cascades.
 * @property {string} [origin] The origin whose chains are shown.
 * @property {string} [alert] The id of the alert whose chain is shown.
 */

/** The part of a view that shows the whole picture. */
export const WHOLE = { from: undefined, to: undefined, fit: undefined };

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
  const given = Object.entries(target)
    .flatMap(([name, values]) => [values ?? []].flat().map((value) => [name, String(value)]));
  return `#${new URLSearchParams(given)}`;
}

/**
 * The view of one tag's cascade.
 * @param {string} tag
 * @returns {View}
 */
export function cascadeView(tag) {
  return { ask: "cascade", about: [exactTopic(tag)] };
}

/**
 * The topic of just one tag. In a tag that has a kind, a bare star would be a pattern.
 * @param {string} tag
 */
export function exactTopic(tag) {
  return /^[a-z][\w-]*:(?!\s|\/\/)/i.test(tag) ? tag.replaceAll("*", "\\*") : tag;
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

/**
 * Takes one of a view's `heard` apart. A name may hold an equals sign, and a time cannot.
 * @param {string} entry
 */
export function sightingOf(entry) {
  const [, name = entry, by] = /^(.*)=([^=]*)$/s.exec(entry) ?? [];
  return { name, by: by && Number.isFinite(Number(by)) ? Number(by) : undefined };
}

/** @param {View} next */
function adopt(next) {
  view = next;
  for (const listener of listeners) listener();
}

/** @returns {View} */
function readUrl() {
  const fields = new URLSearchParams(location.hash.slice(1));
  /** @param {string} name */
  const text = (name) => fields.get(name)?.trim() || undefined;
  /** @param {string} name */
  const number = (name) => Number.isFinite(Number(text(name))) ? Number(text(name)) : undefined;
  return {
    watch: fields.get("watch") || undefined,
    ask: text("ask"),
    about: fields.getAll("about").filter((about) => about.trim() !== ""),
    search: text("search"),
    kind: text("kind"),
    days: number("days"),
    vertex: text("vertex"),
    asOf: number("asOf"),
    maxHops: number("maxHops"),
    without: text("without"),
    from: number("from"),
    to: number("to"),
    fit: text("fit"),
    heard: fields.getAll("heard"),
    maxWait: text("maxWait"),
    since: number("since"),
    origin: text("origin"),
    alert: text("alert"),
  };
}
