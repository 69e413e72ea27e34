/** What is drawn on canvases. */
export const CHARTS = {
  "charts/axes.js": import("../page/charts/axes.js", { with: { type: "text" } }),
  "charts/canvas.js": import("../page/charts/canvas.js", { with: { type: "text" } }),
  "charts/chain_drawing.js": import("../page/charts/chain_drawing.js", { with: { type: "text" } }),
  "charts/chain_figure.js": import("../page/charts/chain_figure.js", { with: { type: "text" } }),
  "charts/chart.js": import("../page/charts/chart.js", { with: { type: "text" } }),
  "charts/curve_chart.js": import("../page/charts/curve_chart.js", { with: { type: "text" } }),
  "charts/interval_chart.js": import("../page/charts/interval_chart.js", {
    with: { type: "text" },
  }),
  "charts/pen.js": import("../page/charts/pen.js", { with: { type: "text" } }),
  "charts/spread_chart.js": import("../page/charts/spread_chart.js", { with: { type: "text" } }),
  "charts/spread_figure.js": import("../page/charts/spread_figure.js", { with: { type: "text" } }),
  "charts/spread_layout.js": import("../page/charts/spread_layout.js", { with: { type: "text" } }),
  "charts/zoom.js": import("../page/charts/zoom.js", { with: { type: "text" } }),
};
