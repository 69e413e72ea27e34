import { RULES } from "../../lib/rule_table.ts";
import { UPLOT_SCRIPT, UPLOT_STYLE } from "../deps/uplot.ts";
import api from "./page/api.js" with { type: "text" };
import boot from "./page/boot.js" with { type: "text" };
import axes from "./page/charts/axes.js" with { type: "text" };
import chainDrawing from "./page/charts/chain_drawing.js" with { type: "text" };
import chainFigure from "./page/charts/chain_figure.js" with { type: "text" };
import chart from "./page/charts/chart.js" with { type: "text" };
import curveChart from "./page/charts/curve_chart.js" with { type: "text" };
import intervalChart from "./page/charts/interval_chart.js" with { type: "text" };
import pen from "./page/charts/pen.js" with { type: "text" };
import spreadChart from "./page/charts/spread_chart.js" with { type: "text" };
import spreadFigure from "./page/charts/spread_figure.js" with { type: "text" };
import spreadLayout from "./page/charts/spread_layout.js" with { type: "text" };
import zoom from "./page/charts/zoom.js" with { type: "text" };
import clock from "./page/clock.js" with { type: "text" };
import csv from "./page/csv.js" with { type: "text" };
import dom from "./page/dom.js" with { type: "text" };
import alertRules from "./page/fields/alert_rules.js" with { type: "text" };
import completion from "./page/fields/completion.js" with { type: "text" };
import nameList from "./page/fields/name_list.js" with { type: "text" };
import ruleField from "./page/fields/rule_field.js" with { type: "text" };
import timeField from "./page/fields/time_field.js" with { type: "text" };
import icon from "./page/icon.svg" with { type: "text" };
import index from "./page/index.html" with { type: "text" };
import live from "./page/live.js" with { type: "text" };
import findings from "./page/loading/findings.js" with { type: "text" };
import loadDialog from "./page/loading/load_dialog.js" with { type: "text" };
import picking from "./page/loading/picking.js" with { type: "text" };
import readingFields from "./page/loading/reading_fields.js" with { type: "text" };
import main from "./page/main.js" with { type: "text" };
import alertToast from "./page/panels/alert_toast.js" with { type: "text" };
import alerts from "./page/panels/alerts.js" with { type: "text" };
import arrivals from "./page/panels/arrivals.js" with { type: "text" };
import barRow from "./page/panels/bar_row.js" with { type: "text" };
import chains from "./page/panels/chains.js" with { type: "text" };
import chosen from "./page/panels/chosen.js" with { type: "text" };
import gatekeepers from "./page/panels/gatekeepers.js" with { type: "text" };
import headline from "./page/panels/headline.js" with { type: "text" };
import heardForm from "./page/panels/heard_form.js" with { type: "text" };
import hopList from "./page/panels/hop_list.js" with { type: "text" };
import navigation from "./page/panels/navigation.js" with { type: "text" };
import notices from "./page/panels/notices.js" with { type: "text" };
import originList from "./page/panels/origin_list.js" with { type: "text" };
import pager from "./page/panels/pager.js" with { type: "text" };
import picture from "./page/panels/picture.js" with { type: "text" };
import removal from "./page/panels/removal.js" with { type: "text" };
import report from "./page/panels/report.js" with { type: "text" };
import rewind from "./page/panels/rewind.js" with { type: "text" };
import rulesForm from "./page/panels/rules_form.js" with { type: "text" };
import status from "./page/panels/status.js" with { type: "text" };
import trial from "./page/panels/trial.js" with { type: "text" };
import vertexLink from "./page/panels/vertex_link.js" with { type: "text" };
import loadingPart from "./page/parts/loading.html" with { type: "text" };
import originsPart from "./page/parts/origins.html" with { type: "text" };
import rulesPart from "./page/parts/rules.html" with { type: "text" };
import startPart from "./page/parts/start.html" with { type: "text" };
import watchPart from "./page/parts/watch.html" with { type: "text" };
import request from "./page/request.js" with { type: "text" };
import rights from "./page/rights.js" with { type: "text" };
import scene from "./page/scene.js" with { type: "text" };
import originsScreen from "./page/screens/origins.js" with { type: "text" };
import startScreen from "./page/screens/start.js" with { type: "text" };
import tokenScreen from "./page/screens/token.js" with { type: "text" };
import watchScreen from "./page/screens/watch.js" with { type: "text" };
import chartsStyle from "./page/styles/charts.css" with { type: "text" };
import controlsStyle from "./page/styles/controls.css" with { type: "text" };
import fieldsStyle from "./page/styles/fields.css" with { type: "text" };
import layoutStyle from "./page/styles/layout.css" with { type: "text" };
import listsStyle from "./page/styles/lists.css" with { type: "text" };
import navigationStyle from "./page/styles/navigation.css" with { type: "text" };
import themeStyle from "./page/styles/theme.css" with { type: "text" };
import tabStorage from "./page/tab_storage.js" with { type: "text" };
import throttledQuery from "./page/throttled_query.js" with { type: "text" };
import view from "./page/view.js" with { type: "text" };
import wording from "./page/wording.js" with { type: "text" };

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

/** The files of the page, by name. They are imported, so they come along from a URL too. */
export const ASSETS: ReadonlyMap<string, string> = new Map([
  ["index.html", index.replace(/<!-- part: (\w+) -->/g, (_, name) => PARTS[name])],
  ["page.css", [UPLOT_STYLE, ...STYLES].join("\n")],
  ["uplot.js", UPLOT_SCRIPT],
  ["api.js", api],
  ["boot.js", boot],
  ["charts/axes.js", axes],
  ["charts/chain_drawing.js", chainDrawing],
  ["charts/chain_figure.js", chainFigure],
  ["charts/chart.js", chart],
  ["charts/curve_chart.js", curveChart],
  ["charts/interval_chart.js", intervalChart],
  ["charts/pen.js", pen],
  ["charts/spread_chart.js", spreadChart],
  ["charts/spread_figure.js", spreadFigure],
  ["charts/spread_layout.js", spreadLayout],
  ["charts/zoom.js", zoom],
  ["clock.js", clock],
  ["csv.js", csv],
  ["dom.js", dom],
  ["fields/alert_rules.js", alertRules],
  ["fields/completion.js", completion],
  ["fields/name_list.js", nameList],
  ["fields/rule_field.js", ruleField],
  ["fields/time_field.js", timeField],
  ["icon.svg", icon],
  ["live.js", live],
  ["loading/findings.js", findings],
  ["loading/load_dialog.js", loadDialog],
  ["loading/picking.js", picking],
  ["loading/reading_fields.js", readingFields],
  ["main.js", main],
  ["panels/alert_toast.js", alertToast],
  ["panels/alerts.js", alerts],
  ["panels/arrivals.js", arrivals],
  ["panels/bar_row.js", barRow],
  ["panels/chains.js", chains],
  ["panels/chosen.js", chosen],
  ["panels/gatekeepers.js", gatekeepers],
  ["panels/headline.js", headline],
  ["panels/heard_form.js", heardForm],
  ["panels/hop_list.js", hopList],
  ["panels/navigation.js", navigation],
  ["panels/notices.js", notices],
  ["panels/origin_list.js", originList],
  ["panels/pager.js", pager],
  ["panels/picture.js", picture],
  ["panels/removal.js", removal],
  ["panels/report.js", report],
  ["panels/rewind.js", rewind],
  ["panels/rules_form.js", rulesForm],
  ["panels/status.js", status],
  ["panels/trial.js", trial],
  ["panels/vertex_link.js", vertexLink],
  ["request.js", request],
  ["rights.js", rights],
  ["scene.js", scene],
  ["screens/origins.js", originsScreen],
  ["screens/start.js", startScreen],
  ["screens/token.js", tokenScreen],
  ["screens/watch.js", watchScreen],
  ["tab_storage.js", tabStorage],
  ["throttled_query.js", throttledQuery],
  ["view.js", view],
  ["wording.js", wording],
]);
