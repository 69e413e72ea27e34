// @ts-check

import { Canvas } from "../charts/canvas.js";
import { IntervalChart } from "../charts/interval_chart.js";
import { button, card, form, hint, named, titleRow } from "../elements.js";
import { Completing } from "../fields/completion.js";
import { h, useLayoutEffect, useRef, useState } from "../preact.js";
import { rootsOf } from "../scene.js";
import { currentView, goTo } from "../view.js";
import { chainSections } from "./chains.js";
import { PassedList } from "./gatekeepers.js";
import { unknownNotice } from "./notices.js";
import { vertexLink } from "./rows.js";

/** @import { PanelProps, Scene } from "../scene.js" */

const BARS = "Each bar is a chain's interval, from leaving the source to arriving. " +
  "Grey ones are dominated: another left no earlier and came sooner.";

/**
 * The chosen vertex's chains and intervals.
 * @param {Pick<PanelProps, "scene"> & Partial<PanelProps>} props
 */
export function ChosenPanel({ scene, intervals }) {
  const { view, origins, outline: { chosen } } = scene;
  const vertex = chosen?.vertex ?? view.vertex;
  const [value, set] = useState("");
  const shown = useRef(view.vertex);
  useLayoutEffect(() => {
    // On a phone, the table that it was picked from is a screen away.
    if (shown.current !== view.vertex && vertex !== undefined) {
      document.getElementById("chosen-title")?.scrollIntoView({ block: "nearest" });
    }
    shown.current = view.vertex;
  });
  if (![undefined, "cascade"].includes(view.ask) && vertex === undefined) return null;

  /** @param {string} name */
  const choose = (name) => {
    goTo({ ...currentView(), vertex: name.trim() || undefined, fit: undefined });
    set("");
  };
  const label = "Find a name";
  return card(
    "chosen-card",
    titleRow(
      "chosen-title",
      ["How it reached ", vertex === undefined ? "someone" : named(vertex)],
      vertex !== undefined && button({ class: "link", onClick: () => choose("") }, "Clear"),
    ),
    h("p", { id: "chosen-hint", class: "hint" }, chosen === null && whyEmpty(scene)),
    form(
      { id: "find-form", submit: () => choose(value) },
      h(Completing, { label, placeholder: label, value, set, choose }),
    ),
    chosen && [
      h("div", { id: "chains" }, chainSections(chosen, scene)),
      origins === undefined && [
        h(PassedList, { scene, vertex: chosen.vertex }),
        intervals && view.maxHops === undefined && h(Intervals, { scene, intervals }),
      ],
    ],
  );
}

/** @param {Pick<PanelProps, "scene" | "intervals">} props */
function Intervals({ scene, intervals: { pager } }) {
  const { intervals = [], next = null } = scene.outline.chosen ?? {};
  const { time, zone } = scene.clock;
  const items = intervals.map(({ start, end, dominated }) => {
    const text = `${time(start)} to ${time(end)}${zone}${dominated ? ", dominated" : ""}`;
    return h("li", { class: dominated ? "hint" : "" }, text);
  });
  return h(
    "details",
    { id: "intervals-part" },
    h("summary", {}, "When other chains left and arrived"),
    hint(BARS),
    h(Canvas, { id: "intervals", chart: IntervalChart, scene }),
    h("ol", { id: "interval-list", tabIndex: 0, "aria-label": "Intervals" }, items),
    pager("interval-pages", { next }, intervals),
  );
}

/** @param {Scene} scene */
function whyEmpty(scene) {
  const { view: { vertex, asOf, without }, origins, outline: { rows, unknown } } = scene;
  if (vertex === undefined) {
    const what = origins
      ? "the messages that first brought it there"
      : "the earliest, fastest and shortest chains that lead there";
    const advice = `Pick a dot or a name to see ${what}.`;
    const latest = rows.at(-1)?.vertex;
    return latest === undefined
      ? [advice]
      : [advice, " The latest to hear is ", vertexLink(latest, scene), "."];
  }
  if (rootsOf(scene).includes(vertex)) {
    return [`This is ${origins ? "an origin" : "a source"}: the chains begin here.`];
  }
  const stranger = unknown?.find(({ role }) => role === "target");
  if (stranger !== undefined) {
    return [unknownNotice(stranger, (_, right) => goTo({ ...currentView(), vertex: right }))];
  }
  if (without !== undefined) return ["No chain leads here without ", named(without), "."];
  if (origins && asOf === undefined) return ["No message about this has come here."];
  return [asOf === undefined ? "No chain leads here yet." : "No chain had led here by this time."];
}
