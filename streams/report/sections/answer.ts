import { counted } from "../../values/input_error.ts";
import { type Content, sentence, tag } from "../markup.ts";
import type { Report } from "../report.ts";
import { listed, named, number, type ReportClock, roughDuration } from "../wording.ts";

const CAUTION = "A chain shows what could have happened, not what did. It is a run of messages " +
  "in an order that could have carried the news. What they said was not looked at, and talk " +
  "outside them is not seen.";
const TOPIC_CAUTION =
  "A chain shows what could have happened, not what did. It is a run of messages " +
  "on the topic, in an order that could have carried the news. News that was retold in other " +
  "words, or outside these messages, is not seen.";
const LEAST_TO_HALVE = 10;

/** The answer in a few sentences: how many, and for each target whether, when and through whom. */
export function answer(report: Report, clock: ReportClock): Content {
  const verdicts = report.spread.targets.map((_, i) => verdict(report, clock, i));
  return [
    tag(
      "section.answer",
      headline(report, clock),
      unexplained(report),
      verdicts.length > 0 && tag("ul", verdicts),
    ),
    tag("p.caution", report.rules.about.length > 0 ? TOPIC_CAUTION : CAUTION),
  ];
}

function headline(
  { spread, extent, rules, unknown, cascade }: Report,
  clock: ReportClock,
): Content {
  const { reached } = spread;
  if (reached === 0) {
    return tag("p.headline", tag("b", "Nobody"), " is reached by a chain under these rules.");
  }
  if (rules.sources.length === 0) {
    const origins = counted(cascade!.origins.count, "origin");
    return [
      tag("p.headline", tag("b", number(reached)), ` got it, from ${origins}.`),
      tag("p.muted", pace(spread, clock)),
    ];
  }
  const absent = unknown.filter(({ role }) => role === "source").length;
  const others = extent.vertices - rules.sources.length + absent;
  const share = reached === others && others > 1
    ? [tag("b", `All ${number(others)}`), " others"]
    : [tag("b", number(reached)), ` of the ${counted(others, "other")}`];
  return [
    tag("p.headline", share, " could have heard it."),
    tag("p.muted", pace(spread, clock)),
  ];
}

function unexplained({ cascade }: Report): Content {
  const count = cascade?.unexplained.count ?? 0;
  return count > 0 &&
    tag("p", tag("b", counted(count, "other")), " had it, though no chain explains how.");
}

function pace({ reached, curve }: Report["spread"], clock: ReportClock): Content {
  const [first, last] = [curve[0].time, curve.at(-1)!.time];
  if (first === last) return sentence`At ${clock.inProse(first)}.`;
  const half = curve.find((point) => 2 * point.reached >= reached)!.time;
  const middle = reached >= LEAST_TO_HALVE && first < half && half < last &&
    sentence` half within ${roughDuration(half - first)} of that,`;
  const all = sentence`all within ${roughDuration(last - first)}${!middle && " of that"}`;
  return sentence`The first at ${clock.inProse(first)},${middle} and ${all}.`;
}

function verdict(report: Report, clock: ReportClock, index: number): Content {
  const { vertex, chain } = report.spread.targets[index];
  const who = tag("b", named(vertex));
  if (report.rules.sources.includes(vertex)) return tag("li", sentence`${who} is a source.`);
  const origins = report.rules.sources.length === 0 ? report.cascade!.origins.rows : [];
  if (origins.some((row) => row.vertex === vertex)) {
    return tag("li", sentence`${who} is an origin.`);
  }
  if (report.unknown.some((name) => name.vertex === vertex)) {
    return tag("li", sentence`${who} is in no message, so nothing can be said.`);
  }
  if (chain === undefined) {
    const holder = report.cascade?.unexplained.rows.find((row) => row.vertex === vertex);
    return tag(
      "li",
      sentence`${who} is ${tag("b", "not reached")} by any chain under these rules.`,
      holder &&
        sentence` They ${tag("b", "had it")} all the same, by ${clock.inProse(holder.arrival)}.`,
    );
  }
  const { arrival, hop, from } = chain.at(-1)!;
  const how = hop === 1
    ? sentence`It comes directly from ${named(from)}.`
    : sentence`The chain has ${counted(hop, "message")}, the last from ${named(from)}.`;
  const own = report.gatekeepers?.ofTargets[index]?.map(({ vertex }) => vertex);
  const through = own !== undefined && hop > 1 && (
    own.length > 0
      ? sentence` Every chain to them goes through ${listed(own)}.`
      : " No one person is on every chain to them."
  );
  const when = sentence`${who} could have heard it as early as ${clock.inProse(arrival)}.`;
  return tag("li.reached", tag("p", when), " ", tag("p.muted", how, through));
}
