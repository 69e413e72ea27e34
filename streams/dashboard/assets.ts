import { RULES } from "../../lib/rule_table.ts";
import { UPLOT_SCRIPT, UPLOT_STYLE } from "../deps/uplot.ts";
import index from "./page/index.html" with { type: "text" };
import loadingPart from "./page/parts/loading.html" with { type: "text" };
import originsPart from "./page/parts/origins.html" with { type: "text" };
import rulesPart from "./page/parts/rules.html" with { type: "text" };
import startPart from "./page/parts/start.html" with { type: "text" };
import watchPart from "./page/parts/watch.html" with { type: "text" };
import chartsStyle from "./page/styles/charts.css" with { type: "text" };
import controlsStyle from "./page/styles/controls.css" with { type: "text" };
import fieldsStyle from "./page/styles/fields.css" with { type: "text" };
import layoutStyle from "./page/styles/layout.css" with { type: "text" };
import listsStyle from "./page/styles/lists.css" with { type: "text" };
import navigationStyle from "./page/styles/navigation.css" with { type: "text" };
import themeStyle from "./page/styles/theme.css" with { type: "text" };

const STYLES = [
  themeStyle,
  controlsStyle,
  fieldsStyle,
  navigationStyle,
  layoutStyle,
  chartsStyle,
  listsStyle,
];

/** What takes the place of each `<!-- part: name -->` in index.html. */
const PARTS: Readonly<Record<string, string>> = {
  loading: loadingPart,
  origins: originsPart,
  rules: rulesPart,
  ruleTable: `<script type="application/json" id="rule-table">${JSON.stringify(RULES)}</script>`,
  start: startPart,
  watch: watchPart,
};

// Each import is written out, so that Deno finds it beforehand and needs no permission to load it.
const SERVED_AS_WRITTEN = {
  "api.js": import("./page/api.js", { with: { type: "text" } }),
  "boot.js": import("./page/boot.js", { with: { type: "text" } }),
  "charts/axes.js": import("./page/charts/axes.js", { with: { type: "text" } }),
  "charts/chain_drawing.js": import("./page/charts/chain_drawing.js", { with: { type: "text" } }),
  "charts/chain_figure.js": import("./page/charts/chain_figure.js", { with: { type: "text" } }),
  "charts/chart.js": import("./page/charts/chart.js", { with: { type: "text" } }),
  "charts/curve_chart.js": import("./page/charts/curve_chart.js", { with: { type: "text" } }),
  "charts/interval_chart.js": import("./page/charts/interval_chart.js", { with: { type: "text" } }),
  "charts/pen.js": import("./page/charts/pen.js", { with: { type: "text" } }),
  "charts/spread_chart.js": import("./page/charts/spread_chart.js", { with: { type: "text" } }),
  "charts/spread_figure.js": import("./page/charts/spread_figure.js", { with: { type: "text" } }),
  "charts/spread_layout.js": import("./page/charts/spread_layout.js", { with: { type: "text" } }),
  "charts/zoom.js": import("./page/charts/zoom.js", { with: { type: "text" } }),
  "clock.js": import("./page/clock.js", { with: { type: "text" } }),
  "csv.js": import("./page/csv.js", { with: { type: "text" } }),
  "dom.js": import("./page/dom.js", { with: { type: "text" } }),
  "fields/alert_rules.js": import("./page/fields/alert_rules.js", { with: { type: "text" } }),
  "fields/completion.js": import("./page/fields/completion.js", { with: { type: "text" } }),
  "fields/name_list.js": import("./page/fields/name_list.js", { with: { type: "text" } }),
  "fields/rule_field.js": import("./page/fields/rule_field.js", { with: { type: "text" } }),
  "fields/time_field.js": import("./page/fields/time_field.js", { with: { type: "text" } }),
  "icon.svg": import("./page/icon.svg", { with: { type: "text" } }),
  "live.js": import("./page/live.js", { with: { type: "text" } }),
  "loading/findings.js": import("./page/loading/findings.js", { with: { type: "text" } }),
  "loading/load_dialog.js": import("./page/loading/load_dialog.js", { with: { type: "text" } }),
  "loading/reading_fields.js": import("./page/loading/reading_fields.js", {
    with: { type: "text" },
  }),
  "main.js": import("./page/main.js", { with: { type: "text" } }),
  "panels/alerts.js": import("./page/panels/alerts.js", { with: { type: "text" } }),
  "panels/arrivals.js": import("./page/panels/arrivals.js", { with: { type: "text" } }),
  "panels/chains.js": import("./page/panels/chains.js", { with: { type: "text" } }),
  "panels/chosen.js": import("./page/panels/chosen.js", { with: { type: "text" } }),
  "panels/gatekeepers.js": import("./page/panels/gatekeepers.js", { with: { type: "text" } }),
  "panels/headline.js": import("./page/panels/headline.js", { with: { type: "text" } }),
  "panels/heard_form.js": import("./page/panels/heard_form.js", { with: { type: "text" } }),
  "panels/navigation.js": import("./page/panels/navigation.js", { with: { type: "text" } }),
  "panels/notices.js": import("./page/panels/notices.js", { with: { type: "text" } }),
  "panels/origin_list.js": import("./page/panels/origin_list.js", { with: { type: "text" } }),
  "panels/pager.js": import("./page/panels/pager.js", { with: { type: "text" } }),
  "panels/picture.js": import("./page/panels/picture.js", { with: { type: "text" } }),
  "panels/rewind.js": import("./page/panels/rewind.js", { with: { type: "text" } }),
  "panels/rows.js": import("./page/panels/rows.js", { with: { type: "text" } }),
  "panels/rules_form.js": import("./page/panels/rules_form.js", { with: { type: "text" } }),
  "panels/status.js": import("./page/panels/status.js", { with: { type: "text" } }),
  "panels/trial.js": import("./page/panels/trial.js", { with: { type: "text" } }),
  "request.js": import("./page/request.js", { with: { type: "text" } }),
  "scene.js": import("./page/scene.js", { with: { type: "text" } }),
  "screens/origins.js": import("./page/screens/origins.js", { with: { type: "text" } }),
  "screens/start.js": import("./page/screens/start.js", { with: { type: "text" } }),
  "screens/token.js": import("./page/screens/token.js", { with: { type: "text" } }),
  "screens/watch.js": import("./page/screens/watch.js", { with: { type: "text" } }),
  "tab_storage.js": import("./page/tab_storage.js", { with: { type: "text" } }),
  "throttled_query.js": import("./page/throttled_query.js", { with: { type: "text" } }),
  "view.js": import("./page/view.js", { with: { type: "text" } }),
  "wording.js": import("./page/wording.js", { with: { type: "text" } }),
};

/** The files of the page, by name. They are imported, so they come along from a URL too. */
export const ASSETS: ReadonlyMap<string, string> = new Map([
  ["index.html", index.replace(/<!-- part: (\w+) -->/g, (_, name) => PARTS[name])],
  ["page.css", [UPLOT_STYLE, ...STYLES].join("\n")],
  ["uplot.js", UPLOT_SCRIPT],
  ...await Promise.all(
    Object.entries(SERVED_AS_WRITTEN).map(async ([name, file]) =>
      [name, (await file).default] as const
    ),
  ),
]);
