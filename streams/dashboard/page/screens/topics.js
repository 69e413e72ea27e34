// @ts-check

import { getOverview } from "../api.js";
import { clockFor } from "../clock.js";
import { card, hint } from "../elements.js";
import { choiceField, textField } from "../fields/plain.js";
import { NoTags } from "../news/no_tags.js";
import { tagLink } from "../news/tag_link.js";
import { KINDS } from "../news/tags.js";
import { usePager } from "../panels/pager.js";
import { h } from "../preact.js";
import { useQuery } from "../query.js";
import { getJson } from "../request.js";
import { store, update } from "../store.js";
import { amend, currentView } from "../view.js";
import { counted } from "../wording.js";
import { Screen } from "./screen.js";

/** @import { Topic } from "../../../../lib/cascades/topic.ts" */
/** @import { TopicList } from "../../../monitor/contract/answers.ts" */

const PAGE_ROWS = 15;
const [HOUR, DAY] = [3600, 86_400];
const PERIODS = {
  0: "All that is held",
  1: "The latest day",
  7: "The latest week",
  30: "The latest month",
};
const ADVICE = "Someone passes a topic on by sending it to one who did not have it. " +
  "What most people passed on in one hour comes first.";

/** @type {[keyof Omit<Topic, "tag">, string][]} */
const COLUMNS = [
  ["holders", "Had it"],
  ["forwarders", "Passed it on"],
  ["burst", "In one hour"],
  ["origins", "Origins"],
  ["generations", "Longest chain"],
];

/** @type {(query: import("../request.js").Query) => Promise<TopicList>} */
const getTopics = (query) => getJson("topics", query);

/** "What is being passed on?" It needs no watch. */
export function TopicsScreen() {
  const { search = "", kind, days } = currentView();
  const { answer: overview } = useQuery(getOverview, []);
  const last = overview?.span?.last;
  // In whole hours, so that each new event does not make it a new question.
  const since = days && last ? Math.floor(last / HOUR) * HOUR - days * DAY : undefined;
  const wanted = kind === undefined ? search.trim() : `${kind}:*${search.trim()}*`;
  const { cursor, pager } = usePager([wanted, days]);
  const query = { search: wanted, since, cursor, limit: PAGE_ROWS };
  const found = useQuery(getTopics, overview?.hasTags ? [query] : undefined, overview?.revision);
  if (overview === undefined) return null;

  const [list, clock] = [found.last, clockFor(last)];
  const frame = { id: "topics", title: "Topics", clock };
  if (!overview.hasTags) return h(Screen, { ...frame, key: "none" }, h(NoTags, {}));
  const dropped = list?.horizon !== undefined &&
    `This starts at ${clock.time(list.horizon)}${clock.zone}: older events are dropped.`;
  const period = since === undefined ? "" : ` since ${clock.time(since)}${clock.zone}`;
  const title = h("h1", { tabIndex: -1 }, "What is being passed on?");
  const head = COLUMNS.map(([name, text]) => h("th", { class: `number ${name}` }, text));
  return h(
    Screen,
    { ...frame, notices: dropped ? [dropped] : [] },
    h("div", { class: "heading" }, h("div", {}, title, hint(ADVICE))),
    card(
      "topics-card",
      h(Filters, {}),
      h(
        "p",
        { id: "topics-count", class: "hint", role: "status" },
        countText(found.answer, period),
      ),
      list !== undefined && list.topics.length > 0 && h(
        "table",
        { "aria-busy": found.answer === undefined },
        h("thead", {}, h("tr", {}, h("th", {}, "Topic"), head)),
        h("tbody", { id: "topic-list" }, list.topics.map((topic) => rowOf(topic, since))),
      ),
      pager("topic-pages", list, list?.topics),
    ),
  );
}

function Filters() {
  const { search = "", kind = "", days = 0 } = currentView();
  /** @param {import("../view.js").View} change */
  const set = (change) => {
    amend(change);
    update();
  };
  return h(
    "div",
    { class: "filters", role: "search" },
    textField("Search the topics", {
      value: search,
      set: (text) => set({ search: text || undefined }),
      placeholder: "A word of a subject, a file's name or a link",
    }),
    choiceField("Kind", {
      value: kind,
      set: (text) => set({ kind: text || undefined }),
      choices: { "": "Any", ...KINDS },
    }),
    store.clock?.kind === "dates" && choiceField("Period", {
      value: String(days),
      set: (text) => set({ days: Number(text) || undefined }),
      choices: PERIODS,
    }),
  );
}

/** @type {(list: TopicList | undefined, period: string) => string} */
function countText(list, period) {
  if (list === undefined) return "Looking…";
  return list.count === 0 ? `No topic matches${period}.` : counted(list.count, "topic") + period;
}

/** @type {(topic: Topic, since: number | undefined) => import("../preact.js").Children} */
function rowOf(topic, since) {
  return h(
    "tr",
    { key: topic.tag },
    h("td", {}, tagLink(topic.tag, since)),
    COLUMNS.map(([name]) => h("td", { class: `number ${name}` }, counted(topic[name]))),
  );
}
