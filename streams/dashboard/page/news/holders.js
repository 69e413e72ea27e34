// @ts-check

import { card, titleRow } from "../elements.js";
import { Completing } from "../fields/completion.js";
import { arrivalTable, pageOf } from "../panels/arrivals.js";
import { usePager } from "../panels/pager.js";
import { h, useState } from "../preact.js";

/**
 * The searchable table of those to whom a cascade's messages brought the news.
 * @param {object} props
 * @param {import("../scene.js").Scene} props.scene
 * @param {readonly import("../../../monitor/questions/outline.ts").OutlineRow[]} props.all
 */
export function HoldersPanel({ scene, all }) {
  const [value, set] = useState("");
  const search = value.trim();
  const { cursor, pager } = usePager([search, scene.view.asOf]);
  const { arrivals, reached, next } = pageOf(all, search, cursor);
  const label = "Search names";
  const field = h(Completing, { label, placeholder: label, isSearch: true, value, set });
  return card(
    "arrivals-card",
    titleRow("arrivals-title", "Arrivals", field),
    arrivalTable(arrivals, scene, search ? "No name matches." : "Nobody is reached yet."),
    pager("arrival-pages", { next, count: search ? undefined : reached }, arrivals),
  );
}
