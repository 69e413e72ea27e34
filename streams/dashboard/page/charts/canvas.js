// @ts-check

import { h, useLayoutEffect, useRef } from "../preact.js";

/** @import { Chart } from "./chart.js" */

/**
 * A chart's place in the page. Preact leaves its content to the chart.
 * @param {object} props
 * @param {string} props.id
 * @param {new (element: HTMLElement) => Chart} props.chart
 * @param {import("../scene.js").Scene} props.scene
 * @param {string} [props.keys] The keys that it takes, if any.
 */
export function Canvas({ id, chart: Kind, scene, keys }) {
  const ref = useRef(/** @type {HTMLDivElement | null} */ (null));
  const chart = useRef(/** @type {Chart | null} */ (null));
  useLayoutEffect(() => {
    chart.current = ref.current && new Kind(ref.current);
    return () => chart.current?.end();
  }, []);
  useLayoutEffect(() => chart.current?.show(scene), [scene.outline, scene.clock.zone]);
  const keyboard = keys === undefined ? {} : { tabIndex: 0, "aria-keyshortcuts": keys };
  return h("div", { id, ref, class: "chart", role: "img", ...keyboard });
}
