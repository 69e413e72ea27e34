// @ts-check

import { getSnapshot } from "../api.js";
import { arrivalsAsCsv } from "../csv.js";
import { fill, find, make, named, onSlowClick, part, save } from "../dom.js";
import { completeNames } from "../fields/completion.js";
import { ThrottledQuery } from "../throttled_query.js";
import { currentView } from "../view.js";
import { counted } from "../wording.js";
import { Pager } from "./pager.js";
import { vertexLink } from "./rows.js";
import { cutOffArrivals, MOST_COMPARED } from "./trial.js";

/** @import { Snapshot } from "../../../monitor/contract/answers.ts" */
/** @import { Scene } from "../scene.js" */
/** @typedef {Pick<Snapshot, "arrivals" | "reached" | "next">} Page */

const PAGE_ROWS = 15;

/** The searchable table of arrivals. During a trial it lists those who are cut off. */
export class ArrivalsPanel {
  #field = find("search", HTMLInputElement);
  /** @type {ThrottledQuery<Snapshot["arrivals"]>} */
  #cutOff = new ThrottledQuery();
  #pager;
  /** @type {Scene["watch"] | undefined} */
  #watch;

  /** @param {() => void} changed Called when it needs other rows. */
  constructor(changed) {
    this.#pager = new Pager("arrival-pages", changed);
    this.#field.addEventListener("input", changed);
    completeNames(this.#field, changed);
    onSlowClick("download", async () => {
      const [watch, { asOf, maxHops }] = [this.#watch, currentView()];
      if (watch === undefined) return;
      const table = await arrivalsAsCsv(watch, { asOf, maxHops, search: this.#search });
      save(table, `${watch.id}-arrivals.csv`);
    });
  }

  get #search() {
    return this.#field.value.trim();
  }

  /** @param {Scene} scene */
  async load(scene) {
    const { view: { asOf, maxHops, without }, watch } = scene;
    this.#watch = watch;
    const search = this.#search;
    const cursor = this.#pager.cursorIn([watch, asOf, maxHops, without, search]);
    const { arrivals, reached, next } = without === undefined
      ? await getSnapshot(watch.id, { asOf, maxHops, search, cursor, limit: PAGE_ROWS })
      : await this.#cutOffPage(scene, Number(cursor ?? 0));

    const title = without === undefined ? ["Arrivals"] : ["Cut off without ", named(without)];
    const why = make("td", { colSpan: 4, className: "hint" }, whyEmpty(scene, reached));
    const rows = arrivals.map((arrival) => rowOf(arrival, scene));
    fill(part("arrivals-title"), ...title);
    fill(part("arrivals"), ...rows.length === 0 ? [make("tr", {}, why)] : rows);
    part("download").hidden = without !== undefined;
    this.#pager.show({ length: rows.length, next, total: search ? undefined : reached });
  }

  /**
   * @param {Scene} scene
   * @param {number} start
   * @returns {Promise<Page>}
   */
  async #cutOffPage(scene, start) {
    const { view: { asOf, maxHops, without }, watch, outline: { revision } } = scene;
    const subject = [watch, asOf, maxHops, without];
    const all = isTooLarge(scene)
      ? []
      : await this.#cutOff.answer(subject, revision, () => cutOffArrivals(scene));
    const found = all.filter(({ vertex }) =>
      vertex.toLowerCase().includes(this.#search.toLowerCase())
    );
    const end = start + PAGE_ROWS;
    const next = end < found.length ? String(end) : null;
    return { arrivals: found.slice(start, end), reached: all.length, next };
  }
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
  return make(
    "tr",
    { ariaCurrent: vertex === scene.outline.chosen?.vertex ? "true" : null },
    make("td", {}, vertexLink(vertex, scene)),
    make("td", { className: "time" }, scene.clock.time(arrival)),
    make("td", {}, vertexLink(via, scene)),
    make("td", { className: "number" }, counted(hops)),
  );
}
