// @ts-check

import { useAction } from "../action.js";
import { arrivalsAsCsv } from "../csv.js";
import { save } from "../dom.js";
import { button, card, named, problem, titleRow } from "../elements.js";
import { Completing } from "../fields/completion.js";
import { h } from "../preact.js";
import { useQuery } from "../query.js";
import { counted } from "../wording.js";
import { vertexLink } from "./rows.js";
import { cutOffArrivals, MOST_COMPARED } from "./trial.js";

/** @import { Snapshot } from "../../../monitor/contract/answers.ts" */
/** @import { Scene } from "../scene.js" */

export const ARRIVAL_ROWS = 15;

/**
 * The searchable table of arrivals. During a trial it lists those who are cut off.
 * @param {import("../scene.js").PanelProps} props
 */
export function ArrivalsPanel({ scene, table }) {
  const { view: { asOf, maxHops, without }, watch, outline: { revision } } = scene;
  const [search, isTrial] = [table.search.trim(), without !== undefined];
  const isCompared = isTrial && !isTooLarge(scene);
  const trial = { asOf, maxHops, without };
  const cutOff = useQuery(cutOffArrivals, isCompared ? [watch, trial] : undefined, revision).answer;
  const { arrivals, reached, next } = table.page ?? pageOf(cutOff ?? [], search, table.cursor);
  const download = useAction(async () => {
    save(await arrivalsAsCsv(watch, { asOf, maxHops, search }), `${watch.id}-arrivals.csv`);
  });

  const why = isCompared && cutOff === undefined ? "Looking…" : whyEmpty(scene, reached);
  const searching = { label: "Search names", placeholder: "Search names", isSearch: true };
  const count = search ? undefined : reached;
  return card(
    "arrivals-card",
    titleRow(
      "arrivals-title",
      without === undefined ? "Arrivals" : ["Cut off without ", named(without)],
      h(Completing, { ...searching, value: table.search, set: table.setSearch }),
      !isTrial && button(download.trigger, "Download CSV"),
    ),
    problem("download-error", download.error),
    arrivalTable(arrivals, scene, why),
    table.pager("arrival-pages", { next, count }, arrivals),
  );
}

/**
 * @param {Snapshot["arrivals"]} arrivals
 * @param {Scene} scene
 * @param {string} why What to say if there are none.
 */
export function arrivalTable(arrivals, scene, why) {
  const rows = arrivals.length === 0
    ? h("tr", {}, h("td", { colSpan: 4, class: "hint" }, why))
    : arrivals.map((arrival) => rowOf(arrival, scene));
  const when = scene.clock.zone ? `When (${scene.clock.zone.trim()})` : "When";
  const titles = ["Who", when, "Via whom"].map((title) => h("th", {}, title));
  const head = h("tr", {}, titles, h("th", { class: "number" }, "Hops"));
  return h("table", {}, h("thead", {}, head), h("tbody", { id: "arrivals" }, rows));
}

/**
 * A page of arrivals that are all at hand.
 * @param {Snapshot["arrivals"]} all
 * @param {string} search
 */
export function pageOf(all, search, cursor = "0") {
  const found = all.filter(({ vertex }) => vertex.toLowerCase().includes(search.toLowerCase()));
  const end = Number(cursor) + ARRIVAL_ROWS;
  const next = end < found.length ? String(end) : null;
  return { arrivals: found.slice(Number(cursor), end), reached: all.length, next };
}

/** @param {Scene} scene */
function isTooLarge({ outline: { reachedWith = 0 } }) {
  return reachedWith > MOST_COMPARED;
}

/**
 * @param {Scene} scene
 * @param {number} count How many rows there are without a search.
 */
function whyEmpty(scene, count) {
  if (count > 0) return "No name matches.";
  if (scene.view.without === undefined) return "Nobody is reached yet.";
  return isTooLarge(scene)
    ? `They are listed only for a watch that reaches up to ${counted(MOST_COMPARED)}.`
    : "Nobody is cut off.";
}

/**
 * @param {Snapshot["arrivals"][number]} row
 * @param {Scene} scene
 */
function rowOf({ vertex, arrival, via, hops }, scene) {
  return h(
    "tr",
    { key: vertex, "aria-current": vertex === scene.outline.chosen?.vertex || undefined },
    h("td", {}, vertexLink(vertex, scene)),
    h("td", { class: "time" }, scene.clock.time(arrival)),
    h("td", {}, vertexLink(via, scene)),
    h("td", { class: "number" }, counted(hops)),
  );
}
