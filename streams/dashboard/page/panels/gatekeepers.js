// @ts-check

import { getGatekeepers } from "../api.js";
import { fill, make, part } from "../dom.js";
import { ThrottledQuery } from "../throttled_query.js";
import { linkTo, WHOLE } from "../view.js";
import { counted } from "../wording.js";
import { Pager } from "./pager.js";
import { barRow, vertexLink } from "./rows.js";

/** @import { GatekeepersReport } from "../../../monitor/contract/answers.ts" */
/** @import { Scene } from "../scene.js" */

const PAGE_ROWS = 10;

/** "Had to go through": the watch's gatekeepers, and those of the picked vertex. */
export class GatekeepersPanel {
  /** @type {ThrottledQuery<GatekeepersReport>} */
  #all = new ThrottledQuery();
  /** @type {ThrottledQuery<GatekeepersReport>} */
  #passed = new ThrottledQuery();
  #pager;

  /** @param {() => void} changed Called when it needs other rows. */
  constructor(changed) {
    this.#pager = new Pager("gatekeeper-pages", changed);
  }

  /** @param {Scene} scene */
  async load(scene) {
    const { view, outline: { chosen } } = scene;
    if (view.ask === "gatekeepers") await this.#loadAll(scene);
    if (chosen !== null) await this.#loadPassed(scene, chosen.vertex);
  }

  /** @param {Scene} scene */
  async #loadAll(scene) {
    const { view: { asOf }, watch, outline: { revision } } = scene;
    const query = { asOf, limit: PAGE_ROWS, cursor: this.#pager.cursorIn([watch, asOf]) };
    const report = await this.#all.answer([watch, query], revision, (isNew) => {
      if (isNew) showLooking("gatekeepers-hint", "gatekeepers");
      return getGatekeepers(watch.id, query);
    });
    const { gatekeepers, count, next } = report;
    const meaning = count === 0
      ? "There are none: blocking any one person cuts nobody off."
      : "Each is the only way to some others, who would not have heard without them.";
    fill(part("gatekeepers-hint"), meaning + caveats(report, scene));
    fill(part("gatekeepers"), ...rowsOf(report, scene));
    this.#pager.show({ length: gatekeepers.length, next, total: count });
  }

  /**
   * @param {Scene} scene
   * @param {string} vertex
   */
  async #loadPassed(scene, vertex) {
    const { view: { asOf }, watch, outline: { revision } } = scene;
    const query = { asOf, vertex, limit: PAGE_ROWS };
    const report = await this.#passed.answer([watch, query], revision, (isNew) => {
      if (isNew) showLooking("passed-hint", "passed-list");
      return getGatekeepers(watch.id, query);
    });
    const meaning = report.count === 0
      ? "Nobody: blocking any one person leaves a way here."
      : report.next === null
      ? "Every chain passes these, in this order."
      : `Every chain passes ${counted(report.count)} people, beginning with these.`;
    fill(part("passed-hint"), meaning + caveats(report, scene));
    fill(part("passed-list"), ...rowsOf(report, scene));
  }
}

/**
 * @param {string} hint
 * @param {string} list
 */
function showLooking(hint, list) {
  fill(part(hint), "Looking…");
  fill(part(list));
}

/**
 * @param {GatekeepersReport} report
 * @param {Scene} scene
 */
function rowsOf({ gatekeepers }, scene) {
  const most = Math.max(...gatekeepers.map(({ cutOff }) => cutOff));
  return gatekeepers.map(({ vertex, cutOff }) => {
    const href = linkTo({ ...scene.view, ...WHOLE, without: vertex });
    const trial = make("a", { href, ariaLabel: `See without ${vertex}` }, "See without");
    const row = barRow(
      vertexLink(vertex, scene),
      cutOff / most,
      `cuts off ${counted(cutOff)}`,
      trial,
    );
    row.ariaCurrent = vertex === scene.view.without ? "true" : null;
    return row;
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
