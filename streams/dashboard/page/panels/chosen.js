// @ts-check

import { IntervalChart } from "../charts/interval_chart.js";
import { fill, find, make, named, part } from "../dom.js";
import { completeNames } from "../fields/completion.js";
import { currentView, goTo } from "../view.js";
import { chainSections } from "./chains.js";
import { unknownNotice } from "./notices.js";
import { Pager } from "./pager.js";
import { vertexLink } from "./rows.js";

/** @import { Scene } from "../scene.js" */

/** The chosen vertex's chains and intervals. */
export class ChosenPanel {
  #chart = new IntervalChart();
  #pager;
  /** @type {string | undefined | null} `null` before the first scene. */
  #vertex = null;

  /** @param {() => void} changed Called when it needs other intervals. */
  constructor(changed) {
    this.#pager = new Pager("interval-pages", changed);
    const field = find("find", HTMLInputElement);
    const pick = () => {
      goTo({ ...currentView(), vertex: field.value.trim() || undefined, fit: undefined });
      field.value = "";
    };
    completeNames(field, pick);
    part("unchoose").addEventListener("click", () => {
      field.value = "";
      pick();
    });
    part("find-form").addEventListener("submit", (event) => {
      event.preventDefault();
      pick();
    });
  }

  /**
   * Which intervals it needs.
   * @param {Scene["view"]} view
   */
  query(view) {
    return { cursor: this.#pager.cursorIn([view.watch, view.vertex, view.asOf, view.without]) };
  }

  /** @param {Scene} scene */
  show(scene) {
    const { view, outline: { chosen } } = scene;
    const vertex = chosen?.vertex ?? view.vertex;
    fill(part("chosen-title"), "How it reached ", vertex === undefined ? "someone" : named(vertex));
    fill(part("chosen-hint"), ...chosen === null ? whyEmpty(scene) : []);
    part("chosen-card").hidden = view.ask !== undefined && vertex === undefined;
    part("unchoose").hidden = vertex === undefined;
    part("chosen").hidden = chosen === null;
    if (chosen !== null) this.#showChosen(chosen, scene);
    // On a phone, the table that it was picked from is a screen away.
    if (this.#vertex !== null && this.#vertex !== view.vertex && vertex !== undefined) {
      part("chosen-title").scrollIntoView({ block: "nearest" });
    }
    this.#vertex = view.vertex;
  }

  /**
   * @param {NonNullable<Scene["outline"]["chosen"]>} chosen
   * @param {Scene} scene
   */
  #showChosen(chosen, scene) {
    const { intervals, next } = chosen;
    const { clock } = scene;
    fill(part("chains"), ...chainSections(chosen, scene));
    part("intervals-part").hidden = scene.view.maxHops !== undefined;
    this.#chart.show(scene);
    this.#pager.show({ length: intervals.length, next });
    const items = intervals.map(({ start, end, dominated }) => {
      const text = `${clock.time(start)} to ${clock.time(end)}${dominated ? ", dominated" : ""}`;
      return make("li", { className: dominated ? "hint" : "" }, text);
    });
    fill(part("interval-list"), ...items);
  }
}

/** @param {Scene} scene */
function whyEmpty(scene) {
  const { view: { vertex, asOf, without }, watch, outline: { rows, unknown } } = scene;
  if (vertex === undefined) {
    const advice =
      "Pick a dot or a name to see the earliest, fastest and shortest chains that lead there.";
    const latest = rows.at(-1)?.vertex;
    return latest === undefined
      ? [advice]
      : [advice, " The latest to hear is ", vertexLink(latest, scene), "."];
  }
  if (watch.sources.includes(vertex)) return ["This is a source: the chains begin here."];
  const stranger = unknown?.find(({ role }) => role === "target");
  if (stranger !== undefined) {
    return [unknownNotice(stranger, (_, right) => goTo({ ...currentView(), vertex: right }))];
  }
  if (without !== undefined) return ["No chain leads here without ", named(without), "."];
  return [asOf === undefined ? "No chain leads here yet." : "No chain had led here by this time."];
}
