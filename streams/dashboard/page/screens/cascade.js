// @ts-check

import { getOverview } from "../api.js";
import { clockFor } from "../clock.js";
import { hint, moment, named } from "../elements.js";
import { outlineOf, rowsOf } from "../news/cascade_outline.js";
import { FollowButtons } from "../news/follow.js";
import { HoldersPanel } from "../news/holders.js";
import { NoTags } from "../news/no_tags.js";
import { BeginningPanel, UnexplainedPanel } from "../news/origins.js";
import { tagsText, topicText } from "../news/tags.js";
import { ChosenPanel } from "../panels/chosen.js";
import { figure } from "../panels/headline.js";
import { unknownNotice } from "../panels/notices.js";
import { PicturePanel } from "../panels/picture.js";
import { h } from "../preact.js";
import { useQuery } from "../query.js";
import { getJson } from "../request.js";
import { firstOrigins } from "../scene.js";
import { store } from "../store.js";
import { goTo, linkTo } from "../view.js";
import { counted } from "../wording.js";
import { Screen } from "./screen.js";
import { TopicsScreen } from "./topics.js";

/** @import { CascadeReport } from "../../../monitor/contract/answers.ts" */
/** @import { Scene } from "../scene.js" */

const MOST_HOLDERS = 10_000;
const NO_WATCH = {
  id: "",
  version: "",
  sources: [],
  blocked: [],
  strict: false,
  undirected: false,
};

/** @type {(query: import("../request.js").Query) => Promise<CascadeReport>} */
const getCascade = (query) => getJson("cascade", query);

/** Who had one topic, and from whom. It needs no watch. */
export function CascadeScreen() {
  const { about = [], since } = store.view;
  if (about.length === 0) return h(TopicsScreen, {});
  return h(Cascade, { key: JSON.stringify([about, since]), about, since });
}

/** @param {{ about: string[], since?: number }} topic */
function Cascade({ about, since }) {
  const { view, view: { asOf = Infinity } } = store;
  const { answer: overview } = useQuery(getOverview, []);
  const whole = { about, since, limit: MOST_HOLDERS };
  const report = useQuery(getCascade, overview?.hasTags ? [whole] : undefined, overview?.revision)
    .answer;
  const holders = report?.holders.filter(({ arrival }) => arrival <= asOf) ?? [];
  const all = rowsOf(holders);
  /** @param {string | undefined} vertex */
  const usePath = (vertex) => {
    const isHeld = all.some((row) => row.vertex === vertex);
    const asked = useQuery(
      getCascade,
      isHeld ? [{ about, since, vertex }] : undefined,
      report?.revision,
    );
    return { isAwaited: isHeld && asked.answer === undefined, path: asked.answer?.path };
  };
  const origins = holders.filter(({ via }) => via === null);
  const first = firstOrigins(origins);
  const picked = usePath(view.vertex);
  const firstMessage = usePath(all.find(({ via }) => first.has(via))?.vertex).path?.[0];
  if (overview === undefined) return null;

  const clock = clockFor(overview.span?.last);
  const frame = { id: "cascade", title: topicText(about), clock };
  if (!overview.hasTags) return h(Screen, frame, h(NoTags, {}));
  if (report === undefined) return null;
  const start = report.horizon ?? since;
  const heading = h(
    "div",
    {},
    h("h1", { id: "question", tabIndex: -1 }, "Who had ", named(topicText(about)), "?"),
    h(
      "p",
      { class: "rules" },
      h("a", { href: linkTo({ ask: "topics" }) }, "All topics"),
      about.length > 1 && h("span", { id: "rules", class: "hint" }, named(tagsText(about))),
      start !== undefined && h("span", { class: "hint" }, "From ", moment(start, clock)),
      since !== undefined &&
        h("a", { href: linkTo({ ...view, since: undefined }) }, "From the start"),
    ),
    h(FollowButtons, { about, since, holders: report.holders }),
  );
  /** @type {(wrong: string, right: string) => void} */
  const replace = (wrong, right) =>
    goTo({ ...view, about: [...about.filter((tag) => tag !== wrong), right] });
  const notices = (report.unknown ?? []).map((tag) => unknownNotice(tag, replace));
  if (report.count === 0) {
    const none = hint("No message that is held is about this, apart from any sent to oneself.");
    return h(Screen, { ...frame, notices }, h("div", { class: "heading" }, heading), none);
  }

  const explained = new Set(
    all.filter((row) => first.has(String(row.source))).map((row) => row.vertex),
  );
  const others = holders.filter(({ vertex }) => !first.has(vertex) && !explained.has(vertex));
  const span = { first: report.holders[0].arrival, last: Number(report.holders.at(-1)?.arrival) };
  const held = { id: "", revision: report.revision, events: overview.events, latest: span.last };
  /** @type {Scene} */
  const scene = {
    // Until its chain has come, a holder would seem to have none.
    view: picked.isAwaited ? { ...view, vertex: undefined } : view,
    watch: { ...NO_WATCH, about },
    outline: { ...held, span, ...outlineOf(all, view, picked.path) },
    origins: { count: origins.length, holders: origins },
    unexplained: { count: others.length, holders: others },
    clock,
  };
  const forwarders = holders.filter(({ passedOn }) => passedOn !== null && passedOn <= asOf);
  const more = report.next === null ? "" : "+";
  const figures = h(
    "dl",
    { class: "figures" },
    figure(
      "reached",
      "Had it",
      asOf === Infinity ? counted(report.count) : counted(holders.length) + more,
    ),
    figure("forwarders", "Passed it on", counted(forwarders.length) + more),
    figure("origin-count", "Origins", counted(origins.length) + more),
  );
  const cut = report.next !== null &&
    `Only the first ${counted(MOST_HOLDERS)} who had it are shown. A watch shows them all.`;
  return h(
    Screen,
    { ...frame, notices: cut ? [...notices, cut] : notices },
    h("div", { class: "heading" }, heading, figures),
    h(
      "div",
      { class: "columns" },
      h("div", { class: "column" }, h(PicturePanel, { scene }), h(HoldersPanel, { scene, all })),
      h(
        "div",
        { class: "column" },
        h(ChosenPanel, { scene }),
        h(BeginningPanel, { scene, firstMessage }),
        h(UnexplainedPanel, { scene }),
      ),
    ),
  );
}
