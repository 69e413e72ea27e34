import type { Arrival } from "../../../lib/tree/rows.ts";
import { type Content, folded, table, tag } from "../markup.ts";
import type { Report } from "../report.ts";
import { named, number, type ReportClock, wholeName } from "../wording.ts";

/** A list up to this long is shown whole. A longer one shows its start, and folds the rest away. */
const SHORT_LIST = 40;
const START = 10;

/** Those who could have heard, earliest first. */
export function arrivals({ spread, rules }: Report, clock: ReportClock): Content {
  const { arrivals, reached } = spread;
  const list = (rows: readonly Arrival[]) =>
    table(rows, [
      ["Who", ".subject", ({ vertex }) => wholeName(vertex)],
      ["At the earliest", ".time", ({ arrival }) => clock.time(arrival)],
      ["From", "", ({ via }) => named(via)],
      rules.sources.length > 1 && ["Source", "", ({ source }) => source && named(source)],
      ["Chain length", ".count", ({ hops }) => number(hops)],
    ]);
  const shown = reached <= SHORT_LIST ? reached : START;
  const unlisted = reached - arrivals.length;
  return reached > 0 && tag(
    "section.arrivals",
    tag("h2", "Who could have heard it"),
    list(arrivals.slice(0, shown)),
    shown < reached &&
      folded(`The next ${number(arrivals.length - shown)}`, list(arrivals.slice(shown))),
    unlisted > 0 && tag(
      "p.muted",
      `The last ${number(unlisted)} are not in this report. `,
      ["To list everyone, run the command at its end with ", tag("code", "foremost")],
      [" for ", tag("code", "report"), ", and no ", tag("code", "--target"), "."],
    ),
  );
}
