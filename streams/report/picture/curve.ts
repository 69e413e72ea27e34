import type { SpreadSummary } from "../../../lib/batch/spread_summary.ts";
import type { Content } from "../markup.ts";
import { number, type ReportClock, shortened, widthOf } from "../wording.ts";
import { AXIS_HEIGHT, roundNumbers, timeAxis, TimeScale } from "./axis.ts";
import {
  canvas,
  DIGIT,
  dot,
  type Frame,
  label,
  LETTER,
  nameSpan,
  path,
  pathData,
} from "./canvas.ts";

const HEIGHT = 120;
/** Half the width of a date, since one may be centred below the plot's edge. */
const MARGIN = 38;
const MOST_FLAGS = 6;
const FLAG_HEIGHT = 16;

/** How many could have heard it by when, with a flag where each target comes in. */
export function curvePicture(
  { curve, reached, targets }: SpreadSummary,
  { clock, frame }: { clock: ReportClock; frame: Frame },
): Content {
  const { width, nameWidth, mostTicks } = frame;
  const plot = {
    left: Math.max(MARGIN, DIGIT * number(reached).length + 10),
    right: width - MARGIN,
  };
  const flags = targets.flatMap(({ chain }) => chain?.at(-1) ?? []).slice(0, MOST_FLAGS)
    .sort((a, b) => a.arrival - b.arrival);
  const top = 12 + FLAG_HEIGHT * flags.length;
  const bottom = top + HEIGHT;
  const times = { first: curve[0].time, last: curve.at(-1)!.time, clock };
  const scale = new TimeScale(times, plot);
  const yOf = (count: number) => bottom - HEIGHT * count / reached;

  const steps = curve.map(({ time, reached }) => pathData`H${scale.xOf(time)}V${yOf(reached)}`);
  const line = pathData`M${plot.left} ${bottom}` + steps.join("") + pathData`H${plot.right}`;
  const counts = roundNumbers(0, reached, Math.max(1, reached / 5)).filter((count) =>
    yOf(count) > top + 12
  );
  const levels = [...counts, reached].map((count) => [
    path(".grid", pathData`M${plot.left} ${yOf(count)}H${plot.right}`),
    label(".tick.end", { x: plot.left - 8, y: yOf(count) }, number(count)),
  ]);
  // Each flag stands lower than those on its left, so no pole crosses a name that points right.
  const poles = flags.map(({ to, arrival }, i): Content => {
    const [x, y] = [scale.xOf(arrival), 8 + FLAG_HEIGHT * i];
    const foot = { x, y: yOf(curve.findLast(({ time }) => time <= arrival)!.reached) };
    const needed = LETTER * widthOf(shortened(to, nameWidth));
    const fits = x + 6 + needed <= width || x < width / 2;
    const room = Math.min(nameWidth, ((fits ? width - x : x) - 6) / LETTER);
    const place = { x: fits ? x + 6 : x - 6, y };
    return [
      path(".pole", pathData`M${x} ${y - 6}V${foot.y}`),
      dot(".target", foot, 4.5),
      label(fits ? ".strong" : ".strong.end", place, nameSpan(to, room)),
    ];
  });
  const description = `A curve that rises to ${number(reached)} over time`;
  return canvas({ ...frame, height: bottom + AXIS_HEIGHT }, description, [
    timeAxis(scale, { top, bottom, mostTicks }),
    levels,
    path(".area", line + pathData`V${bottom}Z`),
    path(".curve", line),
    poles,
  ]);
}
