// @ts-check

import { hint, moment, named, remark } from "../elements.js";
import { h } from "../preact.js";
import { linkTo } from "../view.js";
import { counted } from "../wording.js";
import { hopList } from "./rows.js";

/** @import { CommonOriginsReport } from "../../../monitor/contract/answers.ts" */
/** @import { Clock } from "../clock.js" */

// A longer chain is shown by its two ends.
const MOST_HOPS = 100;

/**
 * The first page of common origins in a sentence.
 * @param {CommonOriginsReport} report
 * @param {Clock} clock
 */
export function originsAnswer({ origins, targets, count }, clock) {
  const [first] = origins;
  if (first === undefined) return ["Nobody could have told them."];
  if (targets === 1 && count === 1) return ["Nobody else could have told them."];
  if (targets === 1) return ["Besides that person, these could have told them, the latest first."];
  if (first.reaches < targets) {
    return ["No one person could have told them all. These come nearest."];
  }
  const tied = origins.filter(({ reaches, departure }) =>
    reaches === targets && departure === first.departure
  );
  return [
    h("strong", {}, named(first.vertex)),
    ` is ${tied.length > 1 ? "among " : ""}the last with whom it could all have begun`,
    ...first.departure === null ? [] : [", and had to know by ", moment(first.departure, clock)],
    ".",
  ];
}

/**
 * A row for each origin. The open one, by default the first, shows its chains.
 * @param {CommonOriginsReport} report
 * @param {import("../view.js").View} view
 * @param {Clock} clock
 */
export function originRows({ origins, targets }, view, clock) {
  const open = origins.find(({ vertex }) => vertex === view.origin) ?? origins[0];
  return origins.map(({ vertex, reaches, departure }) => {
    const knew = departure === null
      ? ""
      : ` · had to know by ${clock.time(departure)}${clock.zone}`;
    const isOpen = vertex === open.vertex;
    return h(
      "li",
      { key: vertex, "aria-current": isOpen || undefined },
      h("a", { href: linkTo({ ...view, origin: vertex }) }, named(vertex)),
      remark(`explains ${reaches} of ${targets}${knew}`),
      isOpen && chainsOf(open, clock),
    );
  });
}

/**
 * @param {CommonOriginsReport["origins"][number]} origin
 * @param {Clock} clock
 */
function chainsOf({ paths, reaches }, clock) {
  const chains = paths.filter((path) => path.length > 0).map((path) => {
    const ends = path.filter((_, i) => Math.min(i, path.length - 1 - i) < MOST_HOPS / 2);
    const title = hint("To ", named(path[path.length - 1].to), `, ${counted(path.length, "hop")}`);
    return h("section", { class: "chain" }, title, hopList(ends, clock));
  });
  const itself = chains.length < reaches && hint("One of those who are known to have heard.");
  return h("div", { class: "side-by-side" }, itself, chains);
}
