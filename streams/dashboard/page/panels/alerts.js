// @ts-check

import { getAlerts } from "../api.js";
import { fill, hint, make, named, part } from "../dom.js";
import { linkTo, WHOLE } from "../view.js";
import { counted, listed } from "../wording.js";
import { hopList } from "./hop_list.js";
import { Pager } from "./pager.js";
import { vertexLink } from "./vertex_link.js";

/** @import { Alert } from "../../../monitor/contract/alert.ts" */
/** @import { AlertRule } from "../../../monitor/contract/store.ts" */
/** @import { Scene } from "../scene.js" */

const PAGE_ROWS = 10;

/** A watch's alerts, the last raised first. The open one shows the chain that raised it. */
export class AlertsPanel {
  #pager;

  /** @param {() => void} changed Called when it needs other rows. */
  constructor(changed) {
    this.#pager = new Pager("alert-pages", changed);
  }

  /** @param {Scene} scene */
  async load(scene) {
    const { id, alerts: rules = [] } = scene.watch;
    const cursor = this.#pager.cursorIn([id]);
    const { alerts, count, next } = await getAlerts({ watch: id, limit: PAGE_ROWS, cursor });
    const when = rules.length === 0
      ? "This watch has no rule that raises alerts."
      : `One is raised when the news reaches ${rules.map(ruleText).join("; or ")}.`;
    fill(part("alerts-hint"), when, rules.length > 0 && count === 0 ? " None has been yet." : "");
    fill(part("alerts"), ...alerts.map((alert) => rowOf(alert, scene)));
    this.#pager.show({ length: alerts.length, next, total: count });
  }
}

/**
 * What an alert says happened.
 * @param {Alert} alert
 */
export function alertText({ rule, vertex, count = 0, hops }) {
  if (rule === "limit") return [`A rule has raised ${counted(count, "alert")}, and raises no more`];
  if (rule === "count") return [`${counted(count)} were reached, the last being `, named(vertex)];
  return [named(vertex), ` was reached in ${counted(hops, "hop")}`];
}

/**
 * The link to an alert's chain.
 * @param {Alert} alert
 * @param {import("../view.js").View} view What to keep of the view.
 */
export function alertLink({ id, watch, vertex }, view) {
  const now = { ...WHOLE, asOf: undefined, without: undefined };
  return linkTo({ ...view, ...now, watch, ask: "alerts", alert: id, vertex });
}

/**
 * @param {Alert} alert
 * @param {Scene} scene
 */
function rowOf(alert, scene) {
  const { view, clock } = scene;
  const isOpen = alert.id === view.alert;
  const row = make(
    "li",
    { ariaCurrent: isOpen ? "true" : null },
    make("a", { href: alertLink(alert, view) }, ...alertText(alert)),
    make("span", { className: "hint" }, clock.time(alert.arrival)),
  );
  if (isOpen && alert.path.length > 0) {
    const hops = hopList(alert.path, clock, (vertex) => vertexLink(vertex, scene));
    row.append(
      make("div", { className: "chain" }, hint("The chain that raised it:"), hops),
    );
  }
  return row;
}

/** @param {AlertRule} rule */
function ruleText(rule) {
  const whom = "count" in rule
    ? `${counted(rule.count)} in all`
    : "reaches" in rule
    ? listed(rule.reaches, "or")
    : `anyone${rule.outside.length === 0 ? "" : ` outside ${listed(rule.outside, "and")}`}`;
  return rule.maxHops === undefined ? whom : `${whom} within ${counted(rule.maxHops, "hop")}`;
}
