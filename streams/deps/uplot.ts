// uPlot runs in the browser, so the server takes only its text and its types.
import script from "npm:uplot@^1.6.32/dist/uPlot.iife.min.js" with { type: "text" };
import style from "npm:uplot@^1.6.32/dist/uPlot.min.css" with { type: "text" };

export type { default as uPlot } from "npm:uplot@^1.6.32";

/** The script that defines the global `uPlot`. */
export const UPLOT_SCRIPT: string = script;
/** Its style sheet. */
export const UPLOT_STYLE: string = style;
