// @ts-check

import { getAlerts } from "../api.js";
import { button, card, hint, named, remark, titleRow } from "../elements.js";
import { h } from "../preact.js";
import { useQuery } from "../query.js";
import { may } from "../store.js";
import { linkTo, WHOLE } from "../view.js";
import { counted, listed } from "../wording.js";
import { usePager } from "./pager.js";
import { hopList, vertexLink } from "./rows.js";

/** @import { Alert } from "../../../monitor/contract/alert.ts" */
/** @import { AlertRule } from "../../../monitor/contract/store.ts" */

const PAGE_ROWS = 10;

/**
 * A watch's alerts, the last raised first. The open one shows the chain that raised it.
 * @param {import("../screens/watch.js").PanelProps} props
 */
export function AlertsPanel({ scene, openRules }) {
  const { id, alerts: rules = [] } = scene.watch;
  const { cursor, pager } = usePager([id]);
  const { last: page } = useQuery(getAlerts, [{ watch: id, limit: PAGE_ROWS, cursor }]);
  const when = rules.length === 0
    ? "This watch has no rule that raises alerts."
    : `One is raised when the news reaches ${rules.map(ruleText).join("; or ")}.`;
  const none = rules.length > 0 && page?.count === 0 && " None has been yet.";
  const edit = button({ class: "link", onClick: () => openRules({ at: "alerts" }) }, "Set alerts");
  return card(
    "alerts-card",
    titleRow("alerts-title", "Raised so far", may("manage") && edit),
    h("p", { id: "alerts-hint", class: "hint" }, when, none),
    h("ol", { id: "alerts", class: "entries" }, page?.alerts.map((alert) => rowOf(alert, scene))),
    pager("alert-pages", page, page?.alerts),
  );
}

/**
 * @param {Alert} alert
 * @param {import("../scene.js").Scene} scene
 */
function rowOf(alert, scene) {
  const { view, clock } = scene;
  const isOpen = alert.id === view.alert;
  return h(
    "li",
    { key: alert.id, "aria-current": isOpen || undefined },
    h("a", { href: alertLink(alert, view) }, alertText(alert)),
    remark(clock.time(alert.arrival)),
    isOpen && alert.path.length > 0 && h(
      "div",
      { class: "chain" },
      hint("The chain that raised it:"),
      hopList(alert.path, clock, (vertex) => vertexLink(vertex, scene)),
    ),
  );
}

/**
 * What an alert says happened.
 * @param {Alert} alert
 */
export function alertText({ rule, vertex, count = 0, hops, tag = "" }) {
  if (rule === "limit") return [`A rule has raised ${counted(count, "alert")}, and raises no more`];
  if (rule === "forwarders") return [`${counted(count)} passed on `, named(tag)];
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

/** @param {AlertRule} rule */
function ruleText(rule) {
  if ("forwarders" in rule) return `anything that ${counted(rule.forwarders)} pass on`;
  const whom = "count" in rule
    ? `${counted(rule.count)} in all`
    : "reaches" in rule
    ? listed(rule.reaches, "or")
    : `anyone${rule.outside.length === 0 ? "" : ` outside ${listed(rule.outside, "and")}`}`;
  return rule.maxHops === undefined ? whom : `${whom} within ${counted(rule.maxHops, "hop")}`;
}
