// @ts-check

import { named } from "../elements.js";
import { h, useRef } from "../preact.js";
import { titleOf } from "../rules/rule_words.js";
import { openAlerts, store, viewedWatch } from "../store.js";
import { linkTo } from "../view.js";
import { counted } from "../wording.js";

const MOST_IN_BAR = 3;

/** @type {(count: number) => import("../preact.js").Children} A count of open alerts, if any. */
export const badge = (count) =>
  count > 0 && [" ", h("span", { class: "badge", title: "Open alerts" }, counted(count))];

/** A link to each watch. Beyond a few they are in a menu, those with open alerts first. */
export function WatchList() {
  const menu = useRef(/** @type {HTMLDetailsElement | null} */ (null));
  const { watches } = store;
  const viewed = viewedWatch();
  const props = { id: "watches", "aria-label": "Watches" };
  /** @param {typeof watches[number]} watch */
  const link = (watch) => {
    const current = watch === viewed ? "page" : undefined;
    const href = linkTo({ watch: watch.id });
    const title = named(titleOf(watch));
    return h(
      "a",
      { key: watch.id, href, "aria-current": current },
      title,
      badge(openAlerts(watch)),
    );
  };
  if (watches.length <= MOST_IN_BAR) return h("nav", props, watches.map(link));

  const close = () => {
    menu.current?.removeAttribute("open");
    menu.current?.querySelector("summary")?.focus();
  };
  const sorted = watches.toSorted((a, b) => Math.sign(openAlerts(b)) - Math.sign(openAlerts(a)));
  return h(
    "nav",
    props,
    viewed && link(viewed),
    h(
      "details",
      {
        ref: menu,
        onKeyDown: ({ key }) => key === "Escape" && close(),
        onFocusOut({ currentTarget, relatedTarget }) {
          const stays = relatedTarget instanceof Node && currentTarget.contains(relatedTarget);
          if (!stays && !currentTarget.matches(":hover")) currentTarget.open = false;
        },
      },
      h("summary", {}, `All ${counted(watches.length)} watches`, badge(store.alerts?.open ?? 0)),
      h("div", { class: "menu", onClick: close }, sorted.map(link)),
    ),
  );
}
