import type { Step } from "../../../lib/batch/spread_summary.ts";
import { subjectIn } from "../../../lib/tags/tag.ts";
import { counted } from "../../values/input_error.ts";
import { type Content, sentence, table, tag } from "../markup.ts";
import type { Report } from "../report.ts";
import { named, number, type ReportClock, wholeName } from "../wording.ts";

const MOST_ON_A_SHEET = 25;

/** The chain to each target that is reached, message by message. */
export function chains({ spread, rules }: Report, clock: ReportClock): Content {
  const reached = spread.targets.flatMap(({ chain }) => chain ? [chain] : []);
  return reached.length > 0 && tag(
    "section",
    tag("h2", reached.length === 1 ? "The chain" : "The chains"),
    tag(
      "p.muted",
      "Shown is a chain that arrives first, and has the fewest messages of those that do. There " +
        "may be others.",
      rules.undirected && " A message may have been sent the other way round than it is shown.",
    ),
    reached.map((chain) => chainTable(chain, clock)),
  );
}

function chainTable(chain: readonly Step[], clock: ReportClock): Content {
  const { to, hop: hops, arrival } = chain.at(-1)!;
  const span = `${counted(hops, "message")} in ${clock.duration(arrival - chain[0].time)}`;
  const hasIds = chain.some(({ id }) => id !== undefined);
  const hasSubjects = chain.some(({ tags }) => subjectIn(tags) !== undefined);
  const hasDurations = chain.some(({ time, arrival }) => arrival !== time);
  const gap = chain.findIndex(({ hop }, i) => hop !== i + 1);
  const list = (steps: readonly Step[]) =>
    table(steps, [
      ["No.", ".hop", ({ hop }) => number(hop)],
      ["From", "", ({ from }) => wholeName(from)],
      ["To", "", ({ to }) => wholeName(to)],
      ["Sent", ".time", ({ time }) => clock.time(time)],
      hasDurations && ["Arrived", ".time", ({ arrival }) => clock.time(arrival)],
      ["Waited", ".time", ({ wait }) => wait !== undefined && clock.duration(wait)],
      hasSubjects && ["Subject", "", ({ tags }) => tag("bdi", subjectIn(tags))],
      hasIds && ["Message id", ".id", ({ id }) => id !== undefined && wholeName(String(id))],
    ]);
  return tag(
    chain.length > MOST_ON_A_SHEET ? "div.chain" : "div.chain.together",
    tag("h3", sentence`To ${named(to)} `, tag("span.muted", hops === 1 ? "1 message" : span)),
    gap === -1 ? list(chain) : [
      list(chain.slice(0, gap)),
      tag("p.gap", `Left out here: ${counted(hops - chain.length, "message")}.`),
      list(chain.slice(gap)),
    ],
    !hasIds && tag("p.muted", "The input gives these messages no ids."),
  );
}
