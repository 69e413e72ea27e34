// @ts-check

import { getCommonOrigins, getOverview } from "../api.js";
import { clockFor } from "../clock.js";
import { button, card, hint, moment } from "../elements.js";
import { HeardForm } from "../panels/heard_form.js";
import { unknownNotice } from "../panels/notices.js";
import { originRows, originsAnswer } from "../panels/origin_list.js";
import { allPages, usePager } from "../panels/pager.js";
import { h } from "../preact.js";
import { useQuery } from "../query.js";
import { store } from "../store.js";
import { amend, currentView, goTo, sightingOf } from "../view.js";
import { failure, Screen } from "./screen.js";

const PAGE_ROWS = 8;
const SEARCHED_ROWS = 500;
const ADVICE = "Name those who are known to have heard, and see who could have told them all. " +
  "Only the limits given here apply.";

/** "Where did it begin?" It needs no watch. */
export function OriginsScreen() {
  const { view, view: { heard = [], maxWait, since, asOf, origin } } = store;
  const { answer: overview } = useQuery(getOverview, []);
  const { cursor, pager } = usePager([heard, maxWait, since, asOf]);
  const query = {
    target: heard.map(sightingOf).filter(({ by }) => by === undefined).map(({ name }) => name),
    seen: heard.filter((entry) => sightingOf(entry).by !== undefined),
    ...{ maxWait, since, until: asOf },
  };
  const isTooEarly = (asOf ?? Infinity) < (since ?? -Infinity);
  const isAsked = overview !== undefined && heard.length > 0 && !isTooEarly;
  const paged = { ...query, cursor, limit: PAGE_ROWS };
  const found = useQuery(getCommonOrigins, isAsked ? [paged] : undefined, overview?.revision);
  const isElsewhere = origin && found.answer?.origins.every(({ vertex }) => vertex !== origin);
  const linked = useQuery(
    findOrigin,
    isElsewhere ? [query, origin] : undefined,
    overview?.revision,
  );
  if (overview === undefined) return null;

  const [report, clock] = [found.answer, clockFor(overview.span?.last)];
  const { unknown = [], horizon } = report ?? {};
  const notices = unknown.map((name) => unknownNotice(name, replaceHeard));
  if (horizon !== undefined) {
    const start = clock.time(horizon) + clock.zone;
    notices.push(`The search starts at ${start}: older events are dropped.`);
  }
  if (asOf !== undefined) {
    const toNow = button(
      { class: "link", onClick: () => amend({ asOf: undefined }) },
      "Back to now",
    );
    notices.push(["Rewound: only messages up to ", moment(asOf, clock), " count. ", toNow]);
  }
  if (linked.answer?.length === 0) notices.push(`“${origin}” is not among these origins.`);
  const rows = report &&
    originRows({ ...report, origins: [...linked.answer ?? [], ...report.origins] }, view, clock);
  const waiting = isAsked
    ? failure() === undefined && "Looking…"
    : isTooEarly
    ? "The page is rewound to before it could have begun."
    : "Nobody is named yet. Two or three names narrow it down well.";
  const answer = report ? cursor === undefined && originsAnswer(report, clock) : waiting;
  const title = h("h1", { tabIndex: -1 }, "Where did it begin?");
  const result = card(
    "origins-card",
    h("h2", {}, "Possible origins"),
    h("p", { id: "origins-answer", role: "status" }, answer),
    h("ol", { id: "origin-list", class: "entries" }, rows),
    pager("origin-pages", report, report?.origins),
  );
  return h(
    Screen,
    { id: "origins", clock, notices },
    h("div", { class: "heading" }, h("div", {}, title, hint(ADVICE))),
    h("div", { class: "columns question-first" }, h(HeardForm, { view, clock }), result),
  );
}

/**
 * The row of one origin, or none.
 * @param {import("../request.js").Query} query
 * @param {string} name
 */
async function findOrigin(query, name) {
  const pages = allPages((cursor) => getCommonOrigins({ ...query, cursor, limit: SEARCHED_ROWS }));
  for await (const { origins } of pages) {
    const found = origins.find(({ vertex }) => vertex === name);
    if (found !== undefined) return [found];
  }
  return [];
}

/**
 * @param {string} wrong As the monitor normalised it, which is in lower case for an address.
 * @param {string} right
 */
function replaceHeard(wrong, right) {
  const view = currentView();
  const heard = view.heard?.map((entry) => {
    const { name, by = "" } = sightingOf(entry);
    return name.toLowerCase() === wrong.toLowerCase() ? `${right}=${by}` : entry;
  });
  goTo({ ...view, heard });
}
