// @ts-check

import { getGatekeepers } from "../api.js";
import { card, hint } from "../elements.js";
import { h } from "../preact.js";
import { useQuery } from "../query.js";
import { linkTo, WHOLE } from "../view.js";
import { counted } from "../wording.js";
import { usePager } from "./pager.js";
import { barRow, vertexLink } from "./rows.js";

/** @import { GatekeepersReport, WatchInfo } from "../../../monitor/contract/answers.ts" */
/** @import { Scene } from "../scene.js" */

const PAGE_ROWS = 10;

/** @type {(watch: WatchInfo, query: import("../request.js").Query) => Promise<GatekeepersReport>} */
const ask = (watch, query) => getGatekeepers(watch.id, { ...query, limit: PAGE_ROWS });

/**
 * "Had to go through": the watch's gatekeepers.
 * @param {{ scene: Scene }} props
 */
export function GatekeepersPanel({ scene }) {
  const { view: { asOf }, watch, outline: { revision } } = scene;
  const { cursor, pager } = usePager([watch, asOf]);
  const { answer: report, last } = useQuery(ask, [watch, { asOf, cursor }], revision);
  const meaning = report?.count === 0
    ? "There are none: blocking any one person cuts nobody off."
    : "Each is the only way to some others, who would not have heard without them.";
  return card(
    "gatekeepers-card",
    h("h2", {}, "Gatekeepers"),
    hint(report ? meaning + caveats(report, scene) : "Looking…"),
    h("ol", { id: "gatekeepers", class: "bars" }, report && rowsOf(report, scene)),
    pager("gatekeeper-pages", last, last?.gatekeepers),
  );
}

/**
 * The gatekeepers of the picked vertex.
 * @param {{ scene: Scene, vertex: string }} props
 */
export function PassedList({ scene, vertex }) {
  const { view: { asOf }, watch, outline: { revision } } = scene;
  const { answer: report } = useQuery(ask, [watch, { asOf, vertex }], revision);
  const { count = 0, next } = report ?? {};
  const meaning = count === 0
    ? "Nobody: blocking any one person leaves a way here."
    : next === null
    ? "Every chain passes these, in this order."
    : `Every chain passes ${counted(count)} people, beginning with these.`;
  return h(
    "div",
    { id: "passed" },
    h("h3", {}, "Had to go through"),
    hint(report ? meaning + caveats(report, scene) : "Looking…"),
    h("ol", { id: "passed-list", class: "bars" }, report && rowsOf(report, scene)),
  );
}

/**
 * @param {GatekeepersReport} report
 * @param {Scene} scene
 */
function rowsOf({ gatekeepers }, scene) {
  const most = Math.max(...gatekeepers.map(({ cutOff }) => cutOff));
  return gatekeepers.map(({ vertex, cutOff }) => {
    const href = linkTo({ ...scene.view, ...WHOLE, without: vertex });
    const isCurrent = vertex === scene.view.without;
    return barRow(
      { key: vertex, name: vertexLink(vertex, scene), share: cutOff / most, isCurrent },
      `cuts off ${counted(cutOff)}`,
      h("a", { href, "aria-label": `See without ${vertex}` }, "See without"),
    );
  });
}

/**
 * Where the answer is not about the same chains as the picture.
 * @param {GatekeepersReport} report
 * @param {Scene} scene
 */
function caveats({ heldOnlyBefore }, { view: { maxHops, without }, clock }) {
  return [
    maxHops !== undefined && " This counts chains of any length.",
    without !== undefined && " This is for the watch itself, with nobody left out.",
    heldOnlyBefore !== undefined &&
    ` Other ways round, before ${clock.time(heldOnlyBefore)}${clock.zone}, may have been dropped.`,
  ].filter(Boolean).join("");
}
