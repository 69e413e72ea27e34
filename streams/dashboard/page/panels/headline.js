// @ts-check

import { useAction } from "../action.js";
import { getReport } from "../api.js";
import { VIEWER_ZONE } from "../clock.js";
import { save } from "../dom.js";
import { button, named, problem } from "../elements.js";
import { topicText } from "../news/tags.js";
import { h } from "../preact.js";
import { rulePhrases, seeksOnlyOutbreaks } from "../rules/rule_words.js";
import { may } from "../store.js";
import { currentView, linkTo, sightingOf } from "../view.js";
import { counted, listed } from "../wording.js";

/** @import { Children } from "../preact.js" */
/** @import { Scene } from "../scene.js" */

/** The words before and after the sources. */
const QUESTIONS = new Map([
  ["gatekeepers", ["Whom did news from ", " have to go through?"]],
  ["alerts", ["Alerts on news from ", ""]],
]);
const FIRST_QUESTION = ["Who could have heard it from ", "?"];

/**
 * The question, the watch's rules and its figures.
 * @param {import("../scene.js").PanelProps} props
 */
export function Headline({ scene, opening, openRules }) {
  const { view, watch, outline: { reached, unlimited, events, latest }, clock } = scene;
  const followsNews = !seeksOnlyOutbreaks(watch);
  const report = useAction(() => saveReport(clock.isLocal ? VIEWER_ZONE : undefined));
  const onClick = () => openRules(opening ? undefined : { at: "rules" });
  const said = rulePhrases({ ...watch, maxHops: view.maxHops }, clock)
    .map((rule, i) => [i > 0 && " · ", named(rule)]);
  const cascade = { ask: "cascade", about: [...watch.about ?? []], since: watch.since };
  const rules = h(
    "p",
    { class: "rules" },
    h("span", { id: "rules", class: "hint" }, said),
    button(
      { id: "edit", class: "link", "aria-expanded": opening !== undefined, onClick },
      may("manage") ? "Change the rules" : "Limit the hops",
    ),
    watch.about && h("a", { href: linkTo(cascade), class: "link" }, "See its cascade"),
    // A report is of the watch itself, and not of a trial.
    followsNews && view.without === undefined &&
      button({ class: "link", ...report.trigger }, "Save a report"),
  );
  const title = h("h1", { id: "question", tabIndex: -1 }, questionOf(scene));
  const last = latest === null ? "None yet" : [clock.time(latest), h("small", {}, clock.zone)];
  return h(
    "div",
    { class: "heading" },
    h("div", {}, title, rules, problem("report-error", report.error)),
    h(
      "dl",
      { class: "figures" },
      followsNews && figure("reached", "Reached", counted(reached)),
      scene.origins && figure("origin-count", "Origins", counted(scene.origins.count)),
      unlimited !== undefined && figure("unlimited", "With no limits", counted(unlimited)),
      figure("events", "Events seen", counted(events)),
      figure("latest", "Last event", last),
    ),
  );
}

/** @param {Scene} scene */
function questionOf({ view: { ask = "" }, watch: { sources, about } }) {
  const topic = about && named(topicText(about));
  if (sources.length === 0) {
    if (topic === undefined) return "Is anything spreading fast?";
    return ask === "alerts" ? ["Alerts on ", topic] : ["Who has had ", topic, "?"];
  }
  const [before, after] = QUESTIONS.get(ask) ?? FIRST_QUESTION;
  const from = [named(listed(sources, "or")), after];
  return topic && !QUESTIONS.has(ask) ? ["Who had ", topic, " from ", from] : [before, from];
}

/** @type {(id: string, title: string, value: Children) => Children} */
export const figure = (id, title, value) =>
  h("div", {}, h("dt", {}, title), h("dd", { id }, value));

/**
 * The report has chains to the picked vertex, and to those known to have heard.
 * @param {string | undefined} timezone
 */
async function saveReport(timezone) {
  const { watch = "", asOf, maxHops, vertex = [], heard = [] } = currentView();
  const target = [...new Set([vertex, heard.map((entry) => sightingOf(entry).name)].flat())];
  save(await getReport(watch, { target, asOf, maxHops, timezone }), `${watch}-report.html`);
}
