import { type Content, tag } from "../markup.ts";
import { number, type ReportClock, shortened, widthOf } from "../wording.ts";
import { AXIS_HEIGHT, timeAxis, TimeScale } from "./axis.ts";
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
  type Point,
} from "./canvas.ts";
import type { Stop } from "./chain_tree.ts";

/** From a dot to its name, and from the sources to the first message. */
const [GAP, LEAD] = [14, 22];
/** Two messages that are closer than this cannot be told apart. */
const LEAST_STEP = 12;
const WIDEST_STEP = 70;
/** A shorter axis has no room for its dates. */
const LEAST_AXIS = 280;
/** A line drops this far left of its dot, so that it misses the message's other recipients. */
const HOOK = 7;
const CORNER = 4;
const ROW_HEIGHT = 19;

/** What a picture says of its stops. */
export interface Notes {
  readonly clock: ReportClock;
  readonly gatekeepers: ReadonlySet<string>;
  /** How many heard it first from a vertex. */
  readonly told: ReadonlyMap<string, number>;
}

/** Where the stops lie from left to right. There is a `scale` if that is true to their times. */
interface Columns {
  readonly xs: readonly number[];
  readonly scale?: TimeScale;
}

/**
 * Chains as a staircase: a row for each stop, in order of time. A line leaves the sender's row and
 * drops to the recipient. Later stops lie below and to the right, so a name has room on the left.
 */
export function stairsPicture(
  stops: readonly Stop[],
  { clock, gatekeepers, told, frame }: Notes & { readonly frame: Frame },
): { picture: Content; isToScale: boolean } {
  const suffixes = stops.map(({ vertex }, i) => {
    if (stops.findIndex((stop) => stop.vertex === vertex) < i) return " again";
    return told.has(vertex) ? ` (+${number(told.get(vertex)!)})` : "";
  });
  // A phone has no room for the times, which the tables give too.
  const times = stops.map(({ step }) =>
    step && frame.kind === "wide" ? clock.time(step.arrival) : ""
  );
  const timesWidth = DIGIT * Math.max(...times.map(({ length }) => length));
  const labelWidths = stops.map(({ vertex }, i) =>
    LETTER * widthOf(shortened(vertex, frame.nameWidth)) + DIGIT * suffixes[i].length + GAP
  );
  const right = frame.width - timesWidth - GAP;
  const { xs, scale } = columnsOf(stops, { labelWidths, right }, clock);
  // A picture that needs more room than it has is shown smaller.
  const width = frame.width + Math.max(0, xs.at(-1)! - right);
  const points = new Map(stops.map((stop, i) => [stop, { x: xs[i], y: ROW_HEIGHT * (i + 0.5) }]));
  const bottom = ROW_HEIGHT * stops.length;

  const links = (toTarget: boolean) =>
    stops.filter((stop) => stop.sender && stop.leadsToTarget === toTarget).map((stop) =>
      path(toTarget ? ".link.lead" : ".link", elbow(points.get(stop.sender!)!, points.get(stop)!))
    );
  const guides = [...points.values()].map(({ x, y }, i) =>
    times[i] !== "" && path(".guide", pathData`M${x} ${y}H${width - timesWidth}`)
  );
  const rows = [...points].map(([stop, { x, y }], i) => {
    const isGatekeeper = gatekeepers.has(stop.vertex);
    const weight = stop.isTarget || isGatekeeper || !stop.step ? ".strong" : "";
    const name = [nameSpan(stop.vertex, frame.nameWidth), tag("tspan.tick", suffixes[i])];
    return [
      marker(markOf(stop, isGatekeeper), { x, y }),
      label(`.end${weight}`, { x: x - GAP, y }, name),
      times[i] !== "" && label(".tick.end", { x: width, y }, times[i]),
    ];
  });
  const height = bottom + (scale ? AXIS_HEIGHT : 0);
  const picture = canvas({ ...frame, width, height }, "Who could have told whom, and when", [
    scale && timeAxis(scale, { top: 0, bottom, mostTicks: 4 }),
    [guides, links(false), links(true), rows],
  ]);
  return { picture, isToScale: scale !== undefined };
}

export type Mark = "source" | "target" | "gatekeeper" | "lead" | "heard";

/** The sign for a kind of stop. Each has its own shape, so that it prints in black and white. */
export function marker(mark: Mark, { x, y }: Point): Content {
  if (mark === "source") return path(".source", pathData`M${x - 4.5} ${y - 4.5}h9v9h-9z`);
  if (mark === "gatekeeper") return path(".gatekeeper", pathData`M${x} ${y - 7}l7 7-7 7-7-7z`);
  if (mark === "target") return [dot(".ring", { x, y }, 6.5), dot(".target", { x, y }, 3.5)];
  return dot(`.${mark}`, { x, y }, 3.5);
}

function markOf({ step, isTarget, leadsToTarget }: Stop, isGatekeeper: boolean): Mark {
  if (step === undefined) return "source";
  if (isTarget) return "target";
  return isGatekeeper ? "gatekeeper" : leadsToTarget ? "lead" : "heard";
}

function elbow(from: Point, to: Point): string {
  const x = to.x - HOOK;
  return pathData`M${from.x} ${from.y}H${x - CORNER}q${CORNER} 0 ${CORNER} ${CORNER}` +
    pathData`V${to.y - CORNER}q0 ${CORNER} ${CORNER} ${CORNER}H${to.x}`;
}

// True to time where that leaves every message in sight, and in even steps otherwise.
function columnsOf(
  stops: readonly Stop[],
  { labelWidths, right }: { labelWidths: readonly number[]; right: number },
  clock: ReportClock,
): Columns {
  const sources = stops.filter(({ step }) => !step);
  const arrived = stops.slice(sources.length);
  const times = arrived.map(({ step }) => step!.arrival);
  const isNew = arrived.map(({ sender }, i) =>
    i > 0 && (sender !== arrived[i - 1].sender || times[i] !== times[i - 1])
  );
  let steps = 0;
  const places = isNew.map((moves) => steps += Number(moves));
  const offsets = (step: number) => [...sources.map(() => -LEAD), ...places.map((n) => n * step)];
  // The first message lies as far left as leaves each name its room.
  const left = Math.max(...offsets(LEAST_STEP).map((offset, i) => labelWidths[i] - offset));

  const scale = new TimeScale({ first: times[0], last: times.at(-1)!, clock }, { left, right });
  const xs = times.map((time) => scale.xOf(time));
  const isClear = xs.every((x, i) => !isNew[i] || x - xs[i - 1] >= LEAST_STEP);
  if (isClear && right - left >= LEAST_AXIS) {
    return { xs: [...sources.map(() => left - LEAD), ...xs], scale };
  }
  const step = Math.max(LEAST_STEP, Math.min(WIDEST_STEP, (right - left) / Math.max(1, steps)));
  return { xs: offsets(step).map((offset) => left + offset) };
}
