import type { CascadeSummary, SomeHolders } from "../../../lib/cascades/summary.ts";
import type { Holder } from "../../../lib/cascades/named_cascade.ts";
import { counted } from "../../values/input_error.ts";
import { type Content, folded, sentence, table, tag } from "../markup.ts";
import type { Report } from "../report.ts";
import { listed, number, type ReportClock, wholeName } from "../wording.ts";

/** A list up to this long is shown whole. A longer one shows its start, and folds the rest away. */
const SHORT_LIST = 40;
const START = 10;
const MEANING =
  "This is who sent or got a message on the topic, whoever began it. An origin sent " +
  "it before any message here had brought it to them.";
const CAUSES = "A list, a blind copy, a missing mailbox or talk outside these messages may be " +
  "why, and so may a limit of the question.";

/** Who had the news: first those whom no chain explains, and then everyone. */
export function cascade({ cascade }: Report, clock: ReportClock): Content {
  if (cascade === undefined || cascade.holders.count === 0) return false;
  const { holders, unexplained } = cascade;
  return [
    unexplained.count > 0 && tag(
      "section.arrivals.unexplained",
      tag("h2", "Who had it, though no chain explains how"),
      tag("p.muted", CAUSES),
      holderList(unexplained, clock),
    ),
    tag(
      "section.arrivals.cascade",
      tag("h2", "The cascade: who had it"),
      tag("p.muted", MEANING, " ", originsOf(cascade)),
      holderList(holders, clock),
    ),
  ];
}

function originsOf({ holders, origins: { count, rows } }: CascadeSummary): Content {
  const names = rows.length === count && [": ", listed(rows.map(({ vertex }) => vertex))];
  return sentence`Among the ${number(holders.count)} there ${count === 1 ? "is" : "are"} ${
    counted(count, "origin")
  }${names}.`;
}

function holderList({ count, rows }: SomeHolders, clock: ReportClock): Content {
  const list = (some: readonly Holder[]) =>
    table(some, [
      ["Who", ".subject", ({ vertex }) => wholeName(vertex)],
      ["Had it by", ".time", ({ arrival }) => clock.time(arrival)],
      ["From", "", ({ via }) => via === null ? tag("span.muted", "an origin") : wholeName(via)],
      ["Generation", ".count", ({ generation }) => number(generation)],
      ["Passed it on", ".time", ({ passedOn }) => passedOn !== null && clock.time(passedOn)],
    ]);
  const shown = count <= SHORT_LIST ? count : START;
  return [
    list(rows.slice(0, shown)),
    shown < count && folded(`The next ${number(rows.length - shown)}`, list(rows.slice(shown))),
    rows.length < count && tag(
      "p.muted",
      sentence`The last ${number(count - rows.length)} are not in this report. The command ${
        tag("code", "cascade")
      } lists everyone.`,
    ),
  ];
}
