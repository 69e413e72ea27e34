// @ts-check

import { counted } from "../wording.js";
import { Chart } from "./chart.js";

/** The chosen vertex's DFS-v2 intervals as bars, the earliest end on top. */
export class IntervalChart extends Chart {
  /** @param {HTMLElement} element */
  constructor(element) {
    super(element, ({ outline: { chosen } }) => {
      const intervals = chosen?.intervals ?? [];
      const muted = intervals.filter(({ dominated }) => dominated).length;
      return {
        label: `${counted(intervals.length, "interval")}, ${counted(muted)} dominated`,
        times: [intervals[0]?.start ?? 0, intervals.at(-1)?.end ?? 0],
        levels: [intervals.length, -1],
        axis: { show: false },
        draw(pen) {
          const width = Math.max(1.5, Math.min(8, 0.6 * pen.height / (intervals.length + 1)));
          for (const [level, { start, end, dominated }] of intervals.entries()) {
            const ink = dominated ? { color: "muted", alpha: 0.4 } : { color: "accent" };
            const [left, y] = pen.at(start, level);
            // An instant's bar would have no length at all.
            const right = Math.max(left + 1, pen.at(end, level)[0]);
            pen.line([[left, y], [right, y]], { ...ink, width });
          }
        },
      };
    });
  }
}
