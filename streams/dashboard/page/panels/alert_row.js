// @ts-check

import { useAction } from "../action.js";
import { markAlert } from "../api.js";
import { clockFor } from "../clock.js";
import { focusOn } from "../dom.js";
import { button, hint, moment, named, problem } from "../elements.js";
import { refresh } from "../poll.js";
import { h, useLayoutEffect, useRef } from "../preact.js";
import { may } from "../store.js";
import { cascadeView, linkTo, WHOLE } from "../view.js";
import { counted, exactDuration, listed } from "../wording.js";
import { hopList, vertexLink } from "./rows.js";

/** @import { Alert, AlertList } from "../../../monitor/contract/alert.ts" */
/** @typedef {AlertList["alerts"][number]} Listed */

const ERASED = "[erased]";

/**
 * One alert, or all the outbreaks that one message set off.
 * @param {{ alerts: Listed[], scene: import("../scene.js").Scene }} props
 */
export function AlertRow({ alerts, scene }) {
  const { view, clock } = scene;
  const [first] = alerts;
  const isPicked = alerts.some(({ id }) => id === view.alert);
  const isHandled = alerts.every(({ handled }) => handled);
  const mark = useAction(async () => {
    await Promise.all(alerts.map(({ id }) => markAlert(id, !isHandled)));
    refresh();
  });
  const ref = useRef(/** @type {HTMLLIElement | null} */ (null));
  useLayoutEffect(() => {
    const row = ref.current;
    // A row goes once it is handled, if those are hidden. The keyboard then moves on to the next.
    return () => {
      if (!row?.querySelector("button:focus")) return;
      const next = row.nextElementSibling?.querySelector("button");
      if (next) next.focus();
      else focusOn("#alerts-filter input");
    };
  }, []);
  const failing = new Set(
    alerts.flatMap(({ delivery }) =>
      Object.keys(delivery).filter((name) => delivery[name] === "retrying")
    ),
  );
  const tags = [...new Set(alerts.flatMap(({ tag = ERASED }) => tag === ERASED ? [] : tag))];
  const cascades = tags.map((tag) => {
    const href = linkTo({ watch: view.watch, ...cascadeView(tag) });
    return h("li", {}, h("a", { href }, "See the cascade of ", named(tag)));
  });
  const others = tags.length > 1 && ` and ${counted(tags.length - 1)} more`;
  const href = alertLink(first, view);
  return h(
    "li",
    { ref, class: isHandled ? "handled" : "open", "aria-current": isPicked || undefined },
    h("a", { id: `alert-${first.id}`, href }, alertText(first), others),
    may("manage")
      ? button(
        { ...mark.trigger, "aria-describedby": `alert-${first.id}` },
        isHandled ? "Reopen" : "Mark handled",
      )
      : h("span", { class: "hint" }, isHandled ? "Handled" : "Open"),
    h(
      "div",
      { class: "hint facts" },
      h("p", {}, "Rule: ", named(ruleOf(first))),
      h("p", {}, "Happened at ", moment(first.arrival, clock)),
      h("p", {}, "Raised at ", moment(first.raised, clockFor(first.raised))),
    ),
    failing.size > 0 &&
      h("div", { class: "error" }, `Not delivered to ${listed([...failing], "or")}. Trying again.`),
    mark.error && h("div", {}, problem(`error-${first.id}`, mark.error)),
    cascades.length > 0 && h("div", {}, h("ol", { class: "cascades" }, cascades)),
    isPicked && first.path.length > 0 && h(
      "div",
      { class: "chain" },
      hint("The chain that raised it:"),
      hopList(first.path, clock, first.tag ? named : (vertex) => vertexLink(vertex, scene)),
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
export function alertLink({ id, watch, vertex, tag }, view) {
  const now = { ...WHOLE, asOf: undefined, without: undefined };
  // An outbreak's chain is not one of the watch's own.
  const picked = tag === undefined ? vertex : undefined;
  return linkTo({ ...view, ...now, watch, ask: "alerts", alert: id, vertex: picked });
}

/**
 * The rule as it was when it raised the alert.
 * @param {Alert} alert
 */
function ruleOf({ rule, pattern, count = 0, within = 0, maxHops }) {
  const words = {
    reaches: `reaching ${pattern}`,
    outside: "reaching an outsider",
    count: `reaching ${counted(count)} in all`,
    forwarders: `${counted(count)} pass it on within ${exactDuration(within)}`,
    limit: "the limit on alerts",
    test: "a test",
  };
  return words[rule] + (maxHops === undefined ? "" : ` within ${counted(maxHops, "hop")}`);
}
