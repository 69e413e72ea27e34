// @ts-check

import { useAction } from "../action.js";
import { actions, button, problem } from "../elements.js";
import { h } from "../preact.js";
import { addWatch, changeWatch } from "../rules/saving.js";
import { may, store } from "../store.js";
import { goTo, linkTo } from "../view.js";
import { topicText } from "./tags.js";

/** @import { Holder } from "../../../../lib/cascades/named_cascade.ts" */

const LONGEST_TITLE = 100;

/**
 * One press watches a topic from anyone, and one sets an alert for its leaving. Both use the
 * topic's watch if there is one.
 * @param {{ about: string[], since?: number, holders: readonly Holder[] }} props
 */
export function FollowButtons({ about, since, holders }) {
  const known = store.watches.find((watch) =>
    watch.sources.length === 0 && watch.until === undefined && watch.since === since &&
    isSame(watch.about?.toSorted(), about.toSorted())
  );
  const home = homeOf(holders);
  const rule = { outside: home ? [`*@${home}`] : holders.map(({ vertex }) => vertex) };
  const follow = useAction(async (/** @type {(typeof rule)[]} */ rules) => {
    const title = [...topicText([about[0]]).replace(/^“(.*)”$/s, "$1")].slice(0, LONGEST_TITLE)
      .join("");
    const watch = known?.id ?? await addWatch({ sources: [], about, since, title, alerts: rules });
    const old = known?.alerts ?? [];
    const added = rules.filter((rule) => !old.some((other) => isSame(other, rule)));
    if (known && added.length > 0) await changeWatch(known, { alerts: [...old, ...added] });
    goTo({ watch, ask: rules.length > 0 ? "alerts" : undefined });
  });
  const watching = known
    ? h("a", { class: "button", href: linkTo({ watch: known.id }) }, "Open its watch")
    : may("manage") &&
      button({ ...follow.trigger, class: "primary", onClick: () => follow.run([]) }, "Watch it");
  const alerting = may("manage") && holders.length > 0 && button(
    { ...follow.trigger, onClick: () => follow.run([rule]) },
    home ? `Alert when it leaves ${home}` : "Alert when it reaches anyone else",
  );
  return h(
    "div",
    { id: "follow" },
    actions(watching, alerting),
    problem("follow-error", follow.error),
  );
}

/** @type {(one: unknown, other: unknown) => boolean} */
const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);

/**
 * The domain that most holders have. The first sender's would be wrong for mail from outside.
 * @param {readonly Holder[]} holders
 */
function homeOf(holders) {
  const domains = holders.flatMap(({ vertex }) => /@([^@*]+)$/.exec(vertex)?.[1] ?? []);
  const groups = [...Map.groupBy(domains, (domain) => domain)];
  return groups.sort(([, a], [, b]) => b.length - a.length).at(0)?.[0];
}
