// @ts-check

import { useAction } from "../action.js";
import { getOverview } from "../api.js";
import { clockFor } from "../clock.js";
import { button, moment, named, problem, remark } from "../elements.js";
import { DropZone } from "../loading/files.js";
import { barRow } from "../panels/rows.js";
import { h } from "../preact.js";
import { useQuery } from "../query.js";
import { RulesForm } from "../rules/rules_form.js";
import { addWatch } from "../rules/saving.js";
import { may, store, viewedWatch } from "../store.js";
import { goTo } from "../view.js";
import { counted } from "../wording.js";
import { Screen } from "./screen.js";

/** @import { Overview } from "../../../monitor/questions/overview.ts" */

const WELCOME = "Lightcone follows chains of messages through time: who could have heard from a " +
  "sender, how early, and through whom. It holds no messages yet.";

/** What is held, and the ways to a first watch. */
export function StartScreen() {
  const { answer: overview } = useQuery(getOverview, []);
  if (overview === undefined) return null;
  const [{ span }, { watch }] = [overview, store.view];
  const clock = clockFor(span?.last);
  const notices = watch === undefined || viewedWatch() ? [] : [`There is no watch “${watch}”.`];
  return h(
    Screen,
    { id: "start", clock, notices },
    span === null ? h(Welcome, {}) : h(Held, { ...overview, span }),
    may("manage") && h(
      "section",
      { class: "card narrow" },
      h("h2", {}, span ? "Or watch anyone" : "Or watch a sender whose messages are to come"),
      h(RulesForm, { clock }),
    ),
  );
}

function Welcome() {
  return h(
    "section",
    { id: "welcome", class: "card narrow" },
    h("h1", { tabIndex: -1 }, "Who could have heard it?"),
    h("p", {}, WELCOME),
    may("ingest") && h(DropZone, {}),
  );
}

/** @param {Overview & { span: NonNullable<Overview["span"]> }} props */
function Held({ events, names, span, senders }) {
  const clock = clockFor(span.last);
  const watch = useAction(async (/** @type {string} */ source) => {
    goTo({ watch: await addWatch({ sources: [source] }) });
  });
  const rows = senders.map(({ vertex, sent }) => {
    const name = may("manage")
      ? button({ class: "name", onClick: () => watch.run(vertex) }, named(vertex))
      : named(vertex);
    return barRow({ key: vertex, name, share: sent / senders[0].sent }, `sent ${counted(sent)}`);
  });
  const advice = may("manage") && remark("Pick one to see who could have heard from them.");
  const topics = h("a", { href: "#ask=topics" }, "what is being passed on");
  const origins = h("a", { href: "#ask=origins" }, "where it began");
  return h(
    "section",
    { id: "held", class: "card narrow" },
    h("h1", { tabIndex: -1 }, "What is held"),
    h(
      "p",
      { id: "held-figures" },
      h("strong", {}, `${counted(events, "event")} among ${counted(names, "name")}`),
      [", from ", moment(span.first, clock), " to ", moment(span.last, clock), ". "],
      h(
        "a",
        { href: "#ask=loads" },
        may("manage") ? "See the files, or take one back" : "See the files",
      ),
    ),
    h("h2", {}, "The busiest senders ", advice),
    h("ol", { id: "senders", class: "bars" }, rows),
    problem("senders-error", watch.error),
    h("p", {}, "Know who heard, but not from whom? Ask ", origins, "."),
    h("p", {}, "Following one piece of news? See ", topics, "."),
  );
}
