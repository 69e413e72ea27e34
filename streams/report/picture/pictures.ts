import type { SpreadSummary } from "../../../lib/batch/spread_summary.ts";
import { type Content, element, tag } from "../markup.ts";
import type { Report } from "../report.ts";
import { number, type ReportClock } from "../wording.ts";
import { FRAMES, path } from "./canvas.ts";
import { ChainTree } from "./chain_tree.ts";
import { curvePicture } from "./curve.ts";
import { type Mark, marker, stairsPicture } from "./stairs.ts";

/** As many rows as fit on a sheet of paper. */
const MOST_ROWS = 46;
/** As many as fit on the first sheet, below the curve. */
const SAMPLE_ROWS = 18;
const READING = "Each line is a message, from its sender's row down to its recipient's. ";
const AGAIN = ' "Again" marks a later message to someone who is drawn above.';

/** The chains that are drawn, and what the caption calls them. */
interface Selection {
  readonly tree: ChainTree;
  readonly subject: string;
  readonly remark?: string;
  readonly told?: ReadonlyMap<string, number>;
  readonly isWhole?: boolean;
}

/** A small spread is drawn whole. A large one gets a curve, and the chains that matter by name. */
export function pictures(report: Report, clock: ReportClock): Content {
  const { spread } = report;
  if (spread.reached === 0) return false;
  const selection = everyone(spread) ?? toTargets(spread) ?? mainRoutes(spread) ?? firstFew(spread);
  const unit = clock.isDated
    ? `Times are in ${clock.timezone}.`
    : "The input's times are taken for seconds.";
  return tag(
    "section",
    tag("h2", "How it could have spread"),
    !selection.isWhole && tag(
      "figure",
      caption("How many could have heard it, over time", unit),
      FRAMES.map((frame) => curvePicture(spread, { clock, frame })),
    ),
    selection.tree.stops.length > 0 && stairs(report, selection, clock),
  );
}

function everyone(spread: SpreadSummary): Selection | undefined {
  const { tree, undrawn } = treeOfTargets(spread);
  const isWhole = spread.firstChains.length === spread.reached && undrawn === 0 &&
    spread.firstChains.every((chain) => tree.add(chain));
  return isWhole ? { tree, isWhole, subject: "Everyone who could have heard it" } : undefined;
}

function toTargets(spread: SpreadSummary): Selection | undefined {
  const { tree, drawn, undrawn } = treeOfTargets(spread);
  if (drawn === 0) return undefined;
  const subject = drawn + undrawn === 1 ? "The chain to the target" : "The chains to the targets";
  const remark = undrawn > 0 ? ` There is no room for ${number(undrawn)} of them.` : "";
  return { tree, subject, remark };
}

function mainRoutes({ spreaders, arrivals, reached }: SpreadSummary): Selection | undefined {
  const tree = new ChainTree(SAMPLE_ROWS);
  const drawn = spreaders.filter(({ chain }) => chain && tree.add(chain)).length;
  if (drawn === 0) return undefined;
  const among = arrivals.length < reached ? ` of the first ${number(arrivals.length)}` : "";
  const remark = ` In brackets: how many${among} could have heard it first from that person.`;
  const told = new Map(spreaders.map(({ vertex, told }) => [vertex, told]));
  return { tree, told, remark, subject: "Chains to those who could have told the most" };
}

function firstFew({ firstChains, reached }: SpreadSummary): Selection {
  const tree = new ChainTree(SAMPLE_ROWS);
  const missing = firstChains.findIndex((chain) => !tree.add(chain));
  const drawn = missing === -1 ? firstChains.length : missing;
  return { tree, subject: `The first ${drawn} of the ${number(reached)}` };
}

function treeOfTargets({ targets }: SpreadSummary) {
  const chains = targets.flatMap(({ chain }) => chain ? [chain] : []);
  const tree = new ChainTree(MOST_ROWS);
  const drawn = chains.filter((chain) => tree.add(chain, { toTarget: true })).length;
  return { tree, drawn, undrawn: chains.length - drawn };
}

function stairs(report: Report, selection: Selection, clock: ReportClock): Content {
  const { tree: { stops }, subject, remark, told = new Map() } = selection;
  const hasTargets = stops.some(({ isTarget }) => isTarget);
  const marked = hasTargets
    ? report.gatekeepers?.ofTargets.flatMap((own) => own ?? [])
    : report.gatekeepers?.largest;
  const gatekeepers = new Set(marked?.map(({ vertex }) => vertex));
  const drawings = FRAMES.map((frame) => stairsPicture(stops, { clock, gatekeepers, told, frame }));
  const reading = [
    READING,
    "Time runs to the right",
    FRAMES.map(({ kind }, i) => !drawings[i].isToScale && tag(`span.${kind}`, ", not to scale")),
    ".",
    new Set(stops.map(({ vertex }) => vertex)).size < stops.length && AGAIN,
    remark,
  ];
  const hasGatekeepers = stops.some(({ vertex, isTarget }) => !isTarget && gatekeepers.has(vertex));
  const legend = tag(
    "p.legend",
    key(sign("source"), "source"),
    hasTargets && key(sign("target"), "target"),
    hasTargets && key(path(".link.lead", "M0 8h16"), "chain to a target"),
    hasGatekeepers && key(
      sign("gatekeeper"),
      `gatekeeper: on every chain to ${hasTargets ? "a target" : "someone, and listed below"}`,
    ),
  );
  return tag("figure", caption(subject, reading), drawings.map(({ picture }) => picture), legend);
}

function caption(subject: string, reading: Content): Content {
  return tag("figcaption", tag("b", `${subject}. `), reading);
}

function sign(mark: Mark): Content {
  return marker(mark, { x: 8, y: 8 });
}

function key(sign: Content, meaning: string): Content {
  return tag(
    "span",
    element("svg", { width: 16, height: 16, "aria-hidden": "true" }, sign),
    meaning,
  );
}
