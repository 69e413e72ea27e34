import { UPLOT_SCRIPT, UPLOT_STYLE } from "../../deps/uplot.ts";
import api from "./page/api.js" with { type: "text" };
import boot from "./page/boot.js" with { type: "text" };
import axes from "./page/charts/axes.js" with { type: "text" };
import chart from "./page/charts/chart.js" with { type: "text" };
import curveChart from "./page/charts/curve_chart.js" with { type: "text" };
import intervalChart from "./page/charts/interval_chart.js" with { type: "text" };
import pen from "./page/charts/pen.js" with { type: "text" };
import spreadChart from "./page/charts/spread_chart.js" with { type: "text" };
import spreadDrawing from "./page/charts/spread_drawing.js" with { type: "text" };
import spreadLayout from "./page/charts/spread_layout.js" with { type: "text" };
import csv from "./page/csv.js" with { type: "text" };
import dom from "./page/dom.js" with { type: "text" };
import icon from "./page/icon.svg" with { type: "text" };
import index from "./page/index.html" with { type: "text" };
import live from "./page/live.js" with { type: "text" };
import main from "./page/main.js" with { type: "text" };
import arrivals from "./page/panels/arrivals.js" with { type: "text" };
import chains from "./page/panels/chains.js" with { type: "text" };
import chosen from "./page/panels/chosen.js" with { type: "text" };
import headline from "./page/panels/headline.js" with { type: "text" };
import pager from "./page/panels/pager.js" with { type: "text" };
import rewind from "./page/panels/rewind.js" with { type: "text" };
import status from "./page/panels/status.js" with { type: "text" };
import token from "./page/panels/token.js" with { type: "text" };
import vertexLink from "./page/panels/vertex_link.js" with { type: "text" };
import watchForms from "./page/panels/watch_forms.js" with { type: "text" };
import watches from "./page/panels/watches.js" with { type: "text" };
import scene from "./page/scene.js" with { type: "text" };
import controlsStyle from "./page/styles/controls.css" with { type: "text" };
import layoutStyle from "./page/styles/layout.css" with { type: "text" };
import panelsStyle from "./page/styles/panels.css" with { type: "text" };
import themeStyle from "./page/styles/theme.css" with { type: "text" };
import view from "./page/view.js" with { type: "text" };
import wording from "./page/wording.js" with { type: "text" };

/** The files of the page, by name. They are imported, so they come along from a URL too. */
export const ASSETS: ReadonlyMap<string, string> = new Map([
  ["uplot.js", UPLOT_SCRIPT],
  ["page.css", [UPLOT_STYLE, themeStyle, controlsStyle, layoutStyle, panelsStyle].join("\n")],
  ["api.js", api],
  ["boot.js", boot],
  ["charts/axes.js", axes],
  ["charts/chart.js", chart],
  ["charts/curve_chart.js", curveChart],
  ["charts/interval_chart.js", intervalChart],
  ["charts/pen.js", pen],
  ["charts/spread_chart.js", spreadChart],
  ["charts/spread_drawing.js", spreadDrawing],
  ["charts/spread_layout.js", spreadLayout],
  ["csv.js", csv],
  ["dom.js", dom],
  ["icon.svg", icon],
  ["index.html", index],
  ["live.js", live],
  ["main.js", main],
  ["panels/arrivals.js", arrivals],
  ["panels/chains.js", chains],
  ["panels/chosen.js", chosen],
  ["panels/headline.js", headline],
  ["panels/pager.js", pager],
  ["panels/rewind.js", rewind],
  ["panels/status.js", status],
  ["panels/token.js", token],
  ["panels/vertex_link.js", vertexLink],
  ["panels/watch_forms.js", watchForms],
  ["panels/watches.js", watches],
  ["scene.js", scene],
  ["view.js", view],
  ["wording.js", wording],
]);
