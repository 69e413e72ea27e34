// @ts-check

import { card, hint, moment, named, remark } from "../elements.js";
import { usePager } from "../panels/pager.js";
import { messageLine, vertexLink } from "../panels/rows.js";
import { h } from "../preact.js";
import { firstOrigins } from "../scene.js";
import { cascadeView, linkTo } from "../view.js";
import { counted, listed } from "../wording.js";
import { tagLink } from "./tag_link.js";
import { tagsOfMessage } from "./tags.js";

/** @import { NamedEdge } from "../../../../lib/edge.ts" */
/** @import { Scene } from "../scene.js" */

const PAGE_ROWS = 8;
const MOST_TAGS = 8;
const GAPS = "They had it, though no chain explains how. That points to a list, a blind copy, " +
  "a missing mailbox, or strangers who chose the same subject.";

/**
 * Who first sent a cascade's news and, if it is known, in which message.
 * @param {{ scene: Scene, firstMessage?: NamedEdge }} props
 */
export function BeginningPanel({ scene, firstMessage }) {
  const { origins: { holders } = { holders: [] }, clock } = scene;
  if (holders.length === 0) return null;
  const who = h("strong", {}, named(listed([...firstOrigins(holders)], "and")));
  return card(
    "beginning-card",
    h("h2", {}, "Where it began"),
    h("p", { id: "beginning" }, who, " sent it first, at ", moment(holders[0].arrival, clock), "."),
    firstMessage && [messageLine(firstMessage), otherTags(firstMessage.tags ?? [], scene)],
  );
}

/**
 * The same news may travel under another subject or file name, so the message's tags lead on.
 * @param {readonly string[]} tags
 * @param {Scene} scene
 */
function otherTags(tags, { view: { about = [], since } }) {
  const together = tagsOfMessage(tags).flatMap((tag) => cascadeView(tag).about ?? []);
  const all = linkTo({ ask: "cascade", about: together, since });
  const items = tags.slice(0, MOST_TAGS).map((tag) => h("li", {}, tagLink(tag, since)));
  return tags.length > 1 && [
    h("h3", {}, "What that message carries"),
    h("ol", { id: "carried" }, items),
    together.length > 1 && together.some((tag) => !about.includes(tag)) &&
    h("a", { href: all, class: "button" }, "Follow the whole message"),
  ];
}

/**
 * Those who had the news, though no chain from where it began leads to them.
 * @param {{ scene: Scene }} props
 */
export function UnexplainedPanel({ scene }) {
  const { view, watch, origins, unexplained, clock } = scene;
  const { cursor = "0", pager } = usePager([view.asOf]);
  if (!unexplained?.count) return null;
  const { count, holders } = unexplained;
  const end = Number(cursor) + PAGE_ROWS;
  const page = holders.slice(Number(cursor), end);
  const items = page.map(({ vertex, arrival, via }) =>
    h(
      "li",
      { key: vertex },
      h("span", { class: "holder" }, origins ? vertexLink(vertex, scene) : named(vertex)),
      remark(via === null ? "sent it" : ["from ", named(via)], ", ", moment(arrival, clock)),
    )
  );
  // A watch with no source tells of its origins, and not of all who had it from them.
  const title = origins && watch.id ? "Later origins" : "Unexplained";
  const next = end < holders.length ? String(end) : null;
  return card(
    "unexplained-card",
    h("h2", {}, title, " ", h("span", { class: "badge" }, counted(count))),
    hint(GAPS, count > holders.length && ` The first ${counted(holders.length)} are listed.`),
    h("ol", { id: "unexplained", class: "entries" }, items),
    pager("unexplained-pages", { next, count: holders.length }, page),
  );
}

/** What a watch with neither source nor topic does. */
export function OutbreakPanel() {
  const topics = h("a", { href: linkTo({ ask: "topics" }) }, "what is being passed on");
  return card(
    "outbreak-card",
    h("h2", {}, "It looks at every topic"),
    h(
      "p",
      {},
      "An alert leads to its topic's cascade. For those below the rule, see ",
      topics,
      ".",
    ),
  );
}
