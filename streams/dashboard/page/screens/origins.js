// @ts-check

import { getCommonOrigins, getOverview } from "../api.js";
import { clockFor } from "../clock.js";
import { card, hint } from "../elements.js";
import { HeardForm } from "../panels/heard_form.js";
import { unknownNotice } from "../panels/notices.js";
import { originRows, originsAnswer } from "../panels/origin_list.js";
import { usePager } from "../panels/pager.js";
import { h } from "../preact.js";
import { useQuery } from "../query.js";
import { store } from "../store.js";
import { currentView, goTo, sightingOf } from "../view.js";
import { failure, Screen } from "./screen.js";

const PAGE_ROWS = 8;
const ADVICE = "Name those who are known to have heard, and see who could have told them all. " +
  "Only the limits given here apply.";

/** "Where did it begin?" It needs no watch. */
export function OriginsScreen() {
  const { view, view: { heard = [], maxWait, since } } = store;
  const { answer: overview } = useQuery(getOverview, []);
  const { cursor, pager } = usePager([heard, maxWait, since]);
  const query = {
    target: heard.map(sightingOf).filter(({ by }) => by === undefined).map(({ name }) => name),
    seen: heard.filter((entry) => sightingOf(entry).by !== undefined),
    ...{ maxWait, since, cursor, limit: PAGE_ROWS },
  };
  const isAsked = overview !== undefined && heard.length > 0;
  const found = useQuery(getCommonOrigins, isAsked ? [query] : undefined, overview?.revision);
  if (overview === undefined) return null;

  const [report, clock] = [found.answer, clockFor(overview.span?.last)];
  const { unknown = [], horizon } = report ?? {};
  const notices = unknown.map((name) => unknownNotice(name, replaceHeard));
  if (horizon !== undefined) {
    const start = clock.time(horizon) + clock.zone;
    notices.push(`The search starts at ${start}: older events are dropped.`);
  }
  const waiting = isAsked
    ? failure() === undefined && "Looking…"
    : "Nobody is named yet. Two or three names narrow it down well.";
  const answer = report ? cursor === undefined && originsAnswer(report, clock) : waiting;
  const title = h("h1", { tabIndex: -1 }, "Where did it begin?");
  const result = card(
    "origins-card",
    h("h2", {}, "Possible origins"),
    h("p", { id: "origins-answer", role: "status" }, answer),
    h("ol", { id: "origin-list", class: "entries" }, report && originRows(report, view, clock)),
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
