import { type Rule, type RuleKind, RULES, rulesInForce } from "../../../lib/rule_table.ts";
import { counted } from "../../values/input_error.ts";
import type { UnknownName } from "../../monitor/contract/answers.ts";
import { type Content, sentence, tag } from "../markup.ts";
import type { Report } from "../report.ts";
import { listed, named, type ReportClock, wholeName } from "../wording.ts";

const MOST_UNKNOWN = 10;
const MOST_IN_HEADING = 3;
const ROLES = { source: "source", blocked: "blocked name", target: "target" };
const EMPTY_WINDOW = "All messages lie outside the time that was asked about.";
const BACKWARD_WINDOW = "The time that was asked about ends before it begins.";

/** The question in words, with every rule that is in force. */
export function question({ rules }: Report, clock: ReportClock): Content {
  const { sources } = rules;
  const inForce = rulesInForce(rules);
  const writers: Record<RuleKind, (value: never) => Content> = {
    time: clock.inProse,
    duration: (seconds: number) => tag("b", clock.duration(seconds)),
    count: (count: number) => tag("b", counted(count, "message")),
    switch: () => "",
    names: (names: string[]) => listed(names, "and", 20),
    // No table repeats the topic, and half a digest identifies no file.
    texts: (texts: string[]) => listed(texts, "or", 20, wholeName),
  };
  const worded = (rule: Rule): Content => {
    if (!inForce.includes(rule)) return rule.report.otherwise;
    const [before, after] = rule.report.says.split("{}");
    return [before, writers[rule.kind](rules[rule.name] as never), after];
  };
  // The ends of the window share a sentence.
  const ends = inForce.filter(({ kind }) => kind === "time");
  const bounds = ends.map((end, i) => [i > 0 && " and ", worded(end)]);
  const conditions = [
    sources.length > MOST_IN_HEADING && sentence`It may begin with ${listed(sources, "or", 20)}.`,
    ends.length > 0 && sentence`The question is limited to messages that ${bounds}.`,
    ...RULES.filter(({ kind }) => kind !== "time").map(worded),
  ];
  const heading = sources.length > 0
    ? sentence`Who could have heard it from ${listed(sources, "or", MOST_IN_HEADING)}?`
    : sentence`Who had ${listed(rules.about, "or", MOST_IN_HEADING)}?`;
  return tag(
    "header",
    tag("p.kind", "Lightcone report"),
    tag("h1", heading),
    tag("p.rules", conditions.filter(Boolean).map((condition) => [condition, " "])),
  );
}

/** What a reader must know before believing the answer. */
export function warnings({ unknown, warnings, rules, extent }: Report): Content {
  const more = unknown.length - MOST_UNKNOWN;
  const all = [
    ...unknown.slice(0, MOST_UNKNOWN).map(doubtAbout),
    ...more > 0 ? [`The same holds for ${counted(more, "more name")}.`] : [],
    ...doubtsAboutWindow(rules, extent),
    ...warnings,
  ];
  return all.length > 0 && tag("aside.warnings", all.map((warning) => tag("p", warning)));
}

function doubtsAboutWindow({ since, until }: Report["rules"], { times }: Report["extent"]) {
  if (since > until) return [BACKWARD_WINDOW];
  return times && (since > times.last || until < times.first) ? [EMPTY_WINDOW] : [];
}

function doubtAbout({ vertex, role, nearest }: UnknownName): Content {
  if (role === "about") {
    const tags = nearest.length > 0 && sentence` Known tags like it: ${listed(nearest)}.`;
    return sentence`No message is about ${named(vertex)}. It may be misspelt.${tags}`;
  }
  const hint = nearest.length > 0 && sentence` Known names like it: ${listed(nearest)}.`;
  return sentence`No message mentions the ${ROLES[role]} ${
    named(vertex)
  }. It may be misspelt.${hint}`;
}
