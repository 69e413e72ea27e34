// @ts-check

import { getOutline, getSnapshot } from "../api.js";
import { clockFor } from "../clock.js";
import { focusOn } from "../dom.js";
import { card } from "../elements.js";
import { BeginningPanel, OutbreakPanel, UnexplainedPanel } from "../news/origins.js";
import { AlertsPanel } from "../panels/alerts.js";
import { ARRIVAL_ROWS, ArrivalsPanel } from "../panels/arrivals.js";
import { ChosenPanel } from "../panels/chosen.js";
import { GatekeepersPanel } from "../panels/gatekeepers.js";
import { Headline } from "../panels/headline.js";
import { noticesOf } from "../panels/notices.js";
import { usePager } from "../panels/pager.js";
import { CurvePanel, PicturePanel } from "../panels/picture.js";
import { Trial } from "../panels/trial.js";
import { h, useState } from "../preact.js";
import { useQuery } from "../query.js";
import { seeksOnlyOutbreaks, titleOf } from "../rules/rule_words.js";
import { RulesForm } from "../rules/rules_form.js";
import { firstOrigins, PICTURE_ROWS } from "../scene.js";
import { store } from "../store.js";
import { Screen } from "./screen.js";

/** @import { Snapshot, WatchInfo } from "../../../monitor/contract/answers.ts" */
/** @import { Opening, PanelProps } from "../scene.js" */

/** @typedef {{ panel: (props: PanelProps) => import("../preact.js").Children, ask?: string }} Entry */

/** @type {Entry[][]} The panels, by column. One with `ask` shows only for that question. */
const COLUMNS = [
  [
    { panel: PicturePanel },
    { panel: ArrivalsPanel },
  ],
  [
    { panel: GatekeepersPanel, ask: "gatekeepers" },
    { panel: AlertsPanel, ask: "alerts" },
    { panel: ChosenPanel },
    { panel: BeginningPanel, ask: undefined },
    { panel: UnexplainedPanel },
    { panel: CurvePanel, ask: undefined },
  ],
];

/** @type {Entry[][]} A watch that only looks for outbreaks has no chains to show. */
const OUTBREAK_COLUMNS = [[{ panel: AlertsPanel }], [{ panel: OutbreakPanel }]];

/**
 * One watch: its picture and arrivals, and beside them the question that is asked.
 * @param {{ watch: WatchInfo }} props
 */
export function WatchScreen({ watch }) {
  const { view, view: { asOf, maxHops, without, vertex } } = store;
  const [search, setSearch] = useState("");
  const [opening, openRules] = useState(/** @type {Opening | undefined} */ (undefined));
  const arrivals = usePager([watch, asOf, maxHops, without, search.trim()]);
  const intervals = usePager([vertex, asOf, without]);
  const pages = { search: search.trim(), arrivals: arrivals.cursor, intervals: intervals.cursor };
  const { last } = useQuery(readScene, [view, watch, pages]);
  if (last === undefined) return null;

  const clock = clockFor(last.outline.span?.last ?? last.watch.since);
  const scene = { view: last.view, watch: last.watch, outline: last.outline, ...last.news, clock };
  const table = { ...arrivals, page: last.page, search, setSearch };
  const props = { scene, table, intervals, opening, openRules };
  const close = () => {
    openRules(undefined);
    focusOn("#edit");
  };
  /** @param {Entry} entry */
  const shown = (entry) =>
    (!("ask" in entry) || entry.ask === scene.view.ask) && h(entry.panel, props);
  const columns = (seeksOnlyOutbreaks(scene.watch) ? OUTBREAK_COLUMNS : COLUMNS)
    .map((panels, order) =>
      h("div", { key: order, class: "column", style: { order } }, panels.map(shown))
    );
  // The keyboard comes to the answer first, which for all but the first question is at the side.
  if (scene.view.ask !== undefined && !seeksOnlyOutbreaks(scene.watch)) columns.reverse();
  return h(
    Screen,
    { id: "watch", title: titleOf(watch), clock, notices: noticesOf(scene) },
    h(Headline, props),
    opening && card("edit-slot", h(RulesForm, { watch, clock, opening, close })),
    scene.view.without !== undefined && h(Trial, props),
    h("div", { class: "columns" }, columns),
  );
}

/**
 * The picture and the table are one answer, so that they change together. The picture is asked
 * second, so that it is never the older of the two.
 * @param {import("../view.js").View} view
 * @param {WatchInfo} watch
 * @param {{ search: string, arrivals?: string, intervals?: string }} pages
 */
async function readScene(view, watch, { search, arrivals, intervals }) {
  const { asOf, maxHops, without, vertex, from: since, to: until } = view;
  const listed = { asOf, maxHops, search, cursor: arrivals, limit: ARRIVAL_ROWS };
  const page = without === undefined ? await getSnapshot(watch.id, listed) : undefined;
  const drawn = { without, vertex, since, until, cursor: intervals, limit: PICTURE_ROWS };
  const outline = await getOutline(watch.id, { asOf, maxHops, ...drawn });
  if (watch.about === undefined) return { view, watch, outline, page };
  // Only a first page tells of the topic's other holders.
  const top = page && !arrivals ? page : await getSnapshot(watch.id, { asOf, maxHops, limit: 0 });
  return { view, watch, outline, page, news: newsOf(top) };
}

/** @param {Snapshot} snapshot */
function newsOf({ origins, unexplained }) {
  if (origins === undefined) return { unexplained };
  const { size } = firstOrigins(origins.holders);
  const later = { count: origins.count - size, holders: origins.holders.slice(size) };
  return { origins, unexplained: later };
}
