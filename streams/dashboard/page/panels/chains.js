// @ts-check

import { hint, remark } from "../elements.js";
import { h } from "../preact.js";
import { arrivalOf, CHAIN_KINDS, chainKindsOf, fittedKind } from "../scene.js";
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
  return chainKindsOf(scene).filter((kind) => chains[kind].length > 0).map((kind) => {
    const chain = chains[kind];
    const last = chain[chain.length - 1];
    const took = durationText(arrivalOf(last) - chain[0].time);
    const [title, meaning] = TITLES[kind];
    const first = CHAIN_KINDS.find((other) =>
      JSON.stringify(chains[other]) === JSON.stringify(chain)
    );
    const isThinned = chain.length < last.hop;
    const isFitted = fittedKind(scene) === kind;
    const href = linkTo({ ...scene.view, ...WHOLE, fit: isFitted ? undefined : kind });
    const fit = isFitted ? "Show it in the whole spread" : "Fit the picture to it";
    const total = h("span", { class: "total" }, `${counted(last.hop, "hop")} in ${took}`);
    const style = { "--ink": `var(--${kind})` };
    return h(
      "section",
      { key: kind, class: `chain ${kind}`, "aria-label": `${title} chain`, style },
      h("h3", {}, title, remark(meaning), total),
      first !== kind && !isThinned ? hint(`The same as the ${first} chain.`) : [
        hopList(chain, scene.clock, (vertex) => vertexLink(vertex, scene)),
        isThinned && hint(`Thinned: ${counted(chain.length, "hop")} are shown.`),
        h("a", { href, class: "fit" }, fit),
      ],
    );
  });
}
