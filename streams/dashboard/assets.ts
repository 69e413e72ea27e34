import { RULES } from "../../lib/rule_table.ts";
import { PREACT_MODULES } from "../deps/preact.ts";
import { UPLOT_SCRIPT, UPLOT_STYLE } from "../deps/uplot.ts";
import { CHARTS } from "./files/charts.ts";
import { LOADING } from "./files/loading.ts";
import { NEWS } from "./files/news.ts";
import { SHELL } from "./files/shell.ts";
import { WATCH } from "./files/watch.ts";
import index from "./page/index.html" with { type: "text" };

// Each import is written out, so that Deno finds it beforehand and needs no permission to load it.
const IMPORTS = { ...SHELL, ...CHARTS, ...LOADING, ...WATCH, ...NEWS };

const FILES = await Promise.all(
  Object.entries(IMPORTS).map(async ([name, file]) => [name, (await file).default] as const),
);
const STYLES = FILES.filter(([name]) => name.endsWith(".css")).map(([, text]) => text);
const TABLE = `<script type="application/json" id="rule-table">${JSON.stringify(RULES)}</script>`;

/** The files of the page, by name. They are imported, so they come along from a URL too. */
export const ASSETS: ReadonlyMap<string, string> = new Map([
  ["index.html", index.replace("<!-- part: ruleTable -->", () => TABLE)],
  ["page.css", [UPLOT_STYLE, ...STYLES].join("\n")],
  ...Object.entries(PREACT_MODULES),
  ["uplot.js", UPLOT_SCRIPT],
  ...FILES,
]);
