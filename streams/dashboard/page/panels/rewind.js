// @ts-check

import { focusOn } from "../dom.js";
import { button } from "../elements.js";
import { h, useRef } from "../preact.js";
import { amend, currentView } from "../view.js";

/** @import { Scene } from "../scene.js" */

const FINEST = 1000;

/**
 * The slider that sets `asOf`. Its right end is now.
 * @param {{ scene: Scene }} props
 */
export function RewindSlider({ scene }) {
  const { view, clock } = scene;
  // New events would move the scale under the reader's hand.
  const held = useRef(/** @type {ReturnType<typeof scaleOf> | null} */ (null));
  const scale = held.current ?? scaleOf(scene);
  const { first, step, steps, isEmpty } = scale;
  const { asOf } = currentView();
  const text = view.asOf === undefined
    ? "showing now"
    : `as of ${clock.time(view.asOf)}${clock.zone}`;
  const toNow = () => {
    amend({ asOf: undefined });
    focusOn("#rewind");
  };
  const release = () => held.current = null;
  return h(
    "div",
    { class: "rewind" },
    h("label", { for: "rewind" }, "Rewind"),
    h("span", { id: "as-of", class: "hint" }, text),
    view.asOf !== undefined && button({ class: "link", onClick: toNow }, "Back to now"),
    h("input", {
      id: "rewind",
      type: "range",
      max: steps,
      disabled: isEmpty,
      "aria-valuetext": text,
      value: asOf === undefined || isEmpty
        ? steps
        : Math.min(steps - 1, Math.round((asOf - first) / step)),
      onInput({ currentTarget: { valueAsNumber: at } }) {
        amend({ asOf: at === steps ? undefined : Number((first + step * at).toPrecision(15)) });
      },
      onPointerDown: () => held.current = scale,
      onPointerUp: release,
      onPointerCancel: release,
    }),
  );
}

/** @param {Scene} scene */
function scaleOf({ watch, outline: { span } }) {
  const first = Math.max(span?.first ?? 0, watch.since ?? -Infinity);
  const length = Math.max(0, (span?.last ?? first) - first);
  // Whole times get whole steps, so that a key press moves from 3 to 4 and not to 3.008.
  const isWhole = length >= FINEST || (Number.isInteger(first) && Number.isInteger(length));
  const step = isWhole ? Math.max(1, Math.ceil(length / FINEST)) : length / FINEST;
  return { first, step, steps: length === 0 ? 1 : Math.ceil(length / step), isEmpty: length === 0 };
}
