// @ts-check

import { hint, make } from "../dom.js";
import { arrivalOf, CHAIN_KINDS, fittedKind } from "../scene.js";
import { linkTo, WHOLE } from "../view.js";
import { counted, durationText } from "../wording.js";
import { hopList, vertexLink } from "./rows.js";

/** @import { Chosen } from "../../../monitor/questions/outline.ts" */
/** @import { Scene } from "../scene.js" */

const TITLES = {
  foremost: ["Foremost", "arrives first"],
  fastest: ["Fastest", "takes least time"],
  shortest: ["Shortest", "fewest hops"],
};

/**
 * A section for each of a vertex's chains, hop by hop. One that repeats another says so.
 * @param {Chosen} chosen
 * @param {Scene} scene
 */
export function chainSections({ chains }, scene) {
  // Under a limit on hops there is no fastest chain.
  return CHAIN_KINDS.filter((kind) => chains[kind].length > 0).map((kind) => {
    const chain = chains[kind];
    const last = chain[chain.length - 1];
    const took = durationText(arrivalOf(last) - chain[0].time);
    const [title, meaning] = TITLES[kind];
    const first = CHAIN_KINDS.find((other) =>
      JSON.stringify(chains[other]) === JSON.stringify(chain)
    );
    const isThinned = chain.length < last.hop;
    const section = make(
      "section",
      { className: `chain ${kind}`, ariaLabel: `${title} chain` },
      make(
        "h3",
        {},
        title,
        make("span", { className: "hint" }, meaning),
        make("span", { className: "total" }, `${counted(last.hop, "hop")} in ${took}`),
      ),
    );
    section.style.setProperty("--ink", `var(--${kind})`);
    if (first !== kind && !isThinned) {
      section.append(hint(`The same as the ${first} chain.`));
      return section;
    }
    section.append(hopList(chain, scene.clock, (vertex) => vertexLink(vertex, scene)));
    if (isThinned) section.append(hint(`Thinned: ${counted(chain.length, "hop")} are shown.`));
    const isFitted = fittedKind(scene) === kind;
    const href = linkTo({ ...scene.view, ...WHOLE, fit: isFitted ? undefined : kind });
    const text = isFitted ? "Show it in the whole spread" : "Fit the picture to it";
    section.append(make("a", { href, className: "fit" }, text));
    return section;
  });
}
