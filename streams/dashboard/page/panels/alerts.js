// @ts-check

import { getAlerts } from "../api.js";
import { button, fill, hint, make, named, part } from "../dom.js";
import { currentView, linkTo, WHOLE } from "../view.js";
import { counted, listed } from "../wording.js";
import { Pager } from "./pager.js";
import { hopList, vertexLink } from "./rows.js";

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

/** Tells of alerts, on any watch, that are raised while the page is open. */
export class AlertToast {
  /** @type {{ raised: number, count: number } | undefined} The newest when last asked. */
  #known;
  #unread = 0;

  async load() {
    const { alerts: [newest], count } = await getAlerts({ limit: 1, wait: false });
    const known = this.#known;
    this.#known = { raised: newest?.raised ?? 0, count };
    if (newest === undefined) return this.#dismiss();
    if (known === undefined || (newest.raised <= known.raised && count <= known.count)) return;

    this.#unread += Math.max(1, count - known.count);
    const link = make("a", { onclick: () => this.#dismiss() }, ...alertText(newest));
    // The reader may have moved on by the time they follow it.
    const aim = () => {
      const view = currentView();
      link.href = alertLink(newest, view.watch === newest.watch ? view : {});
    };
    for (const type of ["focus", "pointerenter"]) link.addEventListener(type, aim);
    aim();
    const title = this.#unread === 1
      ? "Alert on "
      : `${counted(this.#unread)} alerts, the last on `;
    fill(
      part("toast"),
      make("strong", {}, title, named(newest.watch)),
      button({ className: "link", onclick: () => this.#dismiss() }, "Dismiss"),
      link,
    );
  }

  #dismiss() {
    this.#unread = 0;
    // A link must still be in the page when the browser follows it.
    setTimeout(() => this.#unread === 0 && fill(part("toast")));
  }
}

/**
 * What an alert says happened.
 * @param {Alert} alert
 */
function alertText({ rule, vertex, count = 0, hops, tag = "" }) {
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
function alertLink({ id, watch, vertex }, view) {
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
  if ("forwarders" in rule) return `anything that ${counted(rule.forwarders)} pass on`;
  const whom = "count" in rule
    ? `${counted(rule.count)} in all`
    : "reaches" in rule
    ? listed(rule.reaches, "or")
    : `anyone${rule.outside.length === 0 ? "" : ` outside ${listed(rule.outside, "and")}`}`;
  return rule.maxHops === undefined ? whom : `${whom} within ${counted(rule.maxHops, "hop")}`;
}
