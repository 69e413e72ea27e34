// @ts-check

import { getOverview } from "../api.js";
import { hint, named } from "../elements.js";
import { h, useState } from "../preact.js";
import { useQuery } from "../query.js";
import { may } from "../store.js";
import { counted, listed } from "../wording.js";
import { getAllLoads } from "./loads.js";
import { optionsText } from "./reading_words.js";

/** @import { Load } from "../../../monitor/contract/load.ts" */
/** @typedef {"add" | "replace" | "afresh"} Way */
/** @typedef {{ way: Way, replaced: string[] }} Plan What becomes of the loads that are held. */
/** @typedef {{ way: Way, title: string, effect: string }} Offer */

/** @type {Offer} */
const ADD = {
  way: "add",
  title: "Add to what is held",
  effect: "Chains can then run through the messages of all the files.",
};

/**
 * What is held already, and the choice of what a new file does to it.
 * @param {File} file
 * @param {import("./findings.js").Findings} findings
 * @returns {{ plan: Plan, view: import("../preact.js").Children }}
 */
export function useHeldChoice(file, { sameFile = [] }) {
  const { answer: { events = 0 } = {} } = useQuery(getOverview, []);
  const { answer: { loads = [], otherEvents = 0 } = {} } = useQuery(getAllLoads, []);
  const [picked, pick] = useState(/** @type {Way | undefined} */ (undefined));
  const earlier = earlierLoads(sameFile, loads.findLast(({ name }) => name === file.name));
  const offers = may("manage")
    ? [earlier && replacing(earlier.text), ADD, loads.length > 0 && afresh(loads, otherEvents)]
      .filter((offer) => !!offer)
    : [ADD];
  const wanted = picked ?? (earlier?.isSame ? "replace" : "add");
  const { way, effect } = offers.find(({ way }) => way === wanted) ?? ADD;
  const plan = { way, replaced: way === "replace" ? earlier?.ids ?? [] : [] };
  if (events === 0 && offers.length === 1) return { plan, view: null };

  const files = loads.length > 0 && named(listed(loads.map(({ name }) => name), "and"));
  const from = files && [otherEvents > 0 ? ", some from " : ", from ", files];
  const unable = !may("manage") && " Your token cannot take a file back.";
  const view = h(
    "fieldset",
    { id: "load-held", "aria-labelledby": "held-now" },
    h("p", { id: "held-now" }, `The monitor already holds ${counted(events, "event")}`, from, "."),
    offers.length > 1
      ? [
        h("div", { class: "choice" }, offers.map((offer) => radio(offer, offer.way === way, pick))),
        h("p", { id: "load-effect", class: "hint" }, effect),
      ]
      : hint(earlier && `${earlier.text} `, "Loading adds to what is held.", unable),
  );
  return { plan, view };
}

/**
 * The loads that a file could replace. One that broke off has no digest, and is known by its name.
 * @param {NonNullable<import("./findings.js").Findings["sameFile"]>} sameFile
 * @param {Load} [namesake]
 */
function earlierLoads(sameFile, namesake) {
  if (sameFile.length > 0) {
    const settings = sameFile.map(({ options }) => optionsText(options)).filter(Boolean).join("; ");
    const text = `This very file was loaded before${settings && ` (${settings})`}.`;
    return { ids: sameFile.map(({ id }) => id), isSame: true, text };
  }
  if (namesake === undefined) return undefined;
  const difference = namesake.complete ? "its content differs" : "not to its end";
  const text = `A file of this name was loaded before, but ${difference}.`;
  return { ids: [namesake.id], isSame: !namesake.complete, text };
}

/** @type {(before: string) => Offer} */
function replacing(before) {
  const effect = `${before} Only the new reading stays.`;
  return { way: "replace", title: "Replace the earlier load", effect };
}

/** @type {(loads: readonly Load[], otherEvents: number) => Offer} */
function afresh({ length }, otherEvents) {
  const all = length === 1 ? "the loaded file" : `all ${counted(length)} loaded files`;
  const others = otherEvents > 0 ? `, and ${counted(otherEvents, "event")} from elsewhere` : "";
  const effect = `First takes back ${all}, for everyone. The watches stay${others}.`;
  return { way: "afresh", title: "Start afresh", effect };
}

/** @type {(offer: Offer, checked: boolean, pick: (way: Way) => void) => import("../preact.js").Children} */
function radio({ way, title }, checked, pick) {
  const props = { name: "way", checked, "aria-describedby": "load-effect" };
  const input = h("input", { type: "radio", ...props, onChange: () => pick(way) });
  return h("label", { key: way, class: "check" }, input, title);
}
