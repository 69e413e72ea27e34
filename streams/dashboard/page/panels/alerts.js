// @ts-check

import { getAlerts } from "../api.js";
import { button, card, titleRow } from "../elements.js";
import { h, useState } from "../preact.js";
import { useQuery } from "../query.js";
import { alertPhrase } from "../rules/rule_words.js";
import { may, store } from "../store.js";
import { counted } from "../wording.js";
import { AlertRow } from "./alert_row.js";
import { allPages, usePager } from "./pager.js";

/** @import { Listed } from "./alert_row.js" */
/** @import { Query } from "../request.js" */

const PAGE_ROWS = 10;
const SEARCHED_ROWS = 1000;
// A search reads all of a watch's alerts, so it is repeated only now and then.
const POLLS_A_SEARCH = 15;

/**
 * A watch's alerts, the last raised first. The picked one shows the chain that raised it.
 * @param {import("../scene.js").PanelProps} props
 */
export function AlertsPanel({ scene, openRules }) {
  const { view, watch: { id: watch, alerts: rules = [] } } = scene;
  const [isOnlyOpen, setOnlyOpen] = useState(false);
  const { cursor, pager } = usePager([watch, isOnlyOpen]);
  const handled = isOnlyOpen ? false : undefined;
  const { last: page } = useQuery(readPage, [{ watch, cursor, handled }]);
  const isElsewhere = page && view.alert && !page.alerts.some(({ id }) => id === view.alert);
  const linked = useQuery(
    findGroup,
    isElsewhere ? [watch, view.alert, page.open] : undefined,
    Math.floor(store.polls / POLLS_A_SEARCH),
  );
  const found = isElsewhere ? linked.last ?? [] : [];
  const pinned = found.some(({ id }) => id === view.alert) ? [found] : [];
  const groups = Map.groupBy(page?.alerts ?? [], ({ id, group = id }) => group).values();
  const rows = [...pinned, ...groups]
    .map((alerts) => h(AlertRow, { key: alerts[0].id, alerts, scene }));

  const when = rules.length === 0
    ? "This watch has no rule that raises alerts."
    : `One is raised when ${rules.map(alertPhrase).join("; or when ")}.`;
  const isEmpty = page?.count === 0 && !isOnlyOpen;
  const edit = button({ class: "link", onClick: () => openRules({ at: "alerts" }) }, "Set alerts");
  const box = { checked: isOnlyOpen, onChange: () => setOnlyOpen(!isOnlyOpen) };
  const notes = [
    view.asOf !== undefined && "Rewind does not apply to this list, which has every alert so far.",
    linked.answer?.length === 0 && "The alert of this link is no longer held.",
  ];
  return card(
    "alerts-card",
    titleRow("alerts-title", "Raised so far", may("manage") && edit),
    h(
      "p",
      { id: "alerts-hint", class: "hint" },
      when,
      isEmpty && rules.length > 0 && " None has been yet.",
    ),
    notes.map((note) => note && h("p", { class: "notice" }, note)),
    page && !isEmpty && h(
      "div",
      { id: "alerts-filter", class: "tools" },
      h("strong", { role: "status" }, `${counted(page.open)} open`),
      h("label", {}, h("input", { type: "checkbox", ...box }), " Hide handled"),
    ),
    h("ol", { id: "alerts", class: "entries" }, rows),
    pager("alert-pages", page, page?.alerts),
  );
}

/**
 * A page of alerts, made longer if it would end within a group.
 * @param {Query} query
 */
async function readPage(query) {
  const page = await getAlerts({ ...query, limit: PAGE_ROWS });
  const group = page.alerts.at(-1)?.group;
  if (group === undefined || page.next === null) return page;
  const { alerts } = await getAlerts({ ...query, cursor: page.next, limit: 100 });
  const more = alerts.findLastIndex((alert) => alert.group === group) + 1;
  return more === 0 ? page : await getAlerts({ ...query, limit: PAGE_ROWS + more });
}

/**
 * An alert with the others of its group, or none if it is gone.
 * @param {string} watch
 * @param {string | undefined} id
 * @param {number} _open It changes when an alert is marked, which calls for a new search.
 * @returns {Promise<Listed[]>}
 */
async function findGroup(watch, id, _open) {
  const pages = allPages((cursor) => getAlerts({ watch, cursor, limit: SEARCHED_ROWS }));
  for await (const { alerts } of pages) {
    const found = alerts.find((alert) => alert.id === id);
    if (found === undefined) continue;
    return found.group === undefined
      ? [found]
      : alerts.filter(({ group }) => group === found.group);
  }
  return [];
}
