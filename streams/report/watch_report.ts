import { rulesInForce } from "../../lib/rule_table.ts";
import type { Rules } from "../../lib/rules.ts";
import type { Load } from "../monitor/contract/load.ts";
import type { WatchSummary } from "../monitor/questions/summary.ts";
import { rulesOf } from "../monitor/watches/definitions.ts";
import { durationText, looksDated } from "../values/clock.ts";
import { exactSeconds, parseDuration, parseTime } from "../values/time.ts";
import type { Repeat, Report } from "./report.ts";
import { shellFlag, shellWord } from "./shell.ts";
import { clockOf } from "./wording.ts";

const EXPORT = "lightcone-events.jsonl";

/** What a report needs beside the monitor's answer. */
export interface ReportRequest {
  /** The address of `GET /events`. */
  readonly exportUrl: string;
  readonly needsToken: boolean;
  readonly timezone?: string;
  /** Of the events that came by no load. */
  readonly notices: readonly string[];
  readonly loads: readonly Load[];
  readonly otherEvents: number;
}

export function watchReport(summary: WatchSummary, request: ReportRequest): Report {
  const { id, revision, watch, asOf = Infinity, maxHops = Infinity, unknown = [] } = summary;
  const own = rulesOf(watch);
  const rules = { ...own, until: Math.min(own.until, asOf), maxHops };
  const { spread, gatekeepers, cascade, extent } = summary;
  const { loads, otherEvents, timezone } = request;
  const notices = [...loads.flatMap(noticesOf), ...request.notices];
  return {
    ...{ rules, spread, gatekeepers, cascade, extent, unknown, notices, timezone },
    warnings: [...warningsOf(summary, timezone), ...loads.flatMap(warningOf)],
    basis: { watch: id, revision, readAt: Math.floor(Date.now() / 1000), loads, otherEvents },
    repeat: repeatOf(summary, rules, request),
  };
}

function noticesOf({ name, notices }: Load): string[] {
  return notices.map((text) => text.startsWith(name) ? text : `${name}: ${text}`);
}

function warningOf({ name, complete }: Load): string[] {
  return complete ? [] : [`${name} has not been read to its end, so only a part of it counts.`];
}

function warningsOf(summary: WatchSummary, timezone?: string): string[] {
  const { halted, horizon, heldOnlyBefore, gatekeepers, revision } = summary;
  const { time } = clockOf(summary.extent, { timezone });
  return [
    halted && `The watch is halted at ${time(halted.at)}. The answer is exact before that time, ` +
      `and has nothing later${
        gatekeepers ? ", though gatekeepers are found over all events" : ""
      }. ` + `${halted.reason}.`,
    horizon !== undefined &&
    `Events before ${time(horizon)} had been dropped, so the answer starts at that time.`,
    heldOnlyBefore !== undefined &&
    `Before ${time(heldOnlyBefore)}, the answer rests only on the events that retention has ` +
      "kept. Others may have heard, or have heard earlier.",
    gatekeepers?.heldOnlyBefore !== undefined &&
    `Retention has dropped events before ${time(gatekeepers.heldOnlyBefore)}. Other ways round ` +
      "may be among them, so some who are listed as gatekeepers may be none.",
    gatekeepers !== undefined && gatekeepers.revision !== revision &&
    `Events kept coming while this report was made. The arrivals and chains are of revision ` +
      `${revision}, and the gatekeepers and the count of events of revision ${gatekeepers.revision}.`,
  ].filter((warning) => typeof warning === "string");
}

// It asks of an export and not of the watch, which may be changed or removed.
function repeatOf(summary: WatchSummary, rules: Rules<string>, request: ReportRequest): Repeat {
  const { since } = rules;
  // Ending at the newest event keeps the traffic that comes later out of the answer.
  const until = Math.min(rules.until, Math.max(since, summary.extent.times?.last ?? Infinity));
  // The command refuses names that the events lack, and they change nothing.
  const unknown = new Set(summary.unknown?.map(({ vertex }) => vertex));
  const known = (names: readonly string[]) => names.filter((name) => !unknown.has(name));
  const sources = known(rules.sources);
  const targets = summary.spread.targets.map(({ vertex }) => vertex);
  const isCascade = rules.sources.length === 0;
  const flags = [
    ...(sources.length > 0 ? sources : rules.sources).map((name) => shellFlag("--source", name)),
    ...known(targets).filter((name) => !sources.includes(name))
      .map((name) => shellFlag("--target", name)),
    ...flagsOf({ ...rules, until }),
  ];
  const token = request.needsToken ? ['-H "Authorization: Bearer $LIGHTCONE_READ_TOKEN"'] : [];
  return {
    commands: [
      ["curl -fsS", ...token, shellWord(request.exportUrl), `-o ${EXPORT}`],
      isCascade
        ? [`lightcone cascade ${EXPORT}`, ...flagsOf({ ...rules, until, maxHops: Infinity })]
        : [`lightcone report ${EXPORT}`, ...flags, "> report.html"],
    ],
    remarks: [
      "The first command exports the store's events, and the second asks the same of them.",
      "Events that come late, or are removed, can change the answer: keep the export with this report.",
      summary.halted && "The command is not held to the limit that halted the watch.",
      !isCascade && sources.length === 0 &&
      "It is refused for as long as no event mentions a source.",
      since > until && "It is refused, since the window ends before it begins.",
    ].filter((remark) => typeof remark === "string"),
  };
}

function flagsOf(rules: Rules<string>): string[] {
  return rulesInForce(rules).flatMap(({ name, kind, cli: [flag] }) => {
    const value = rules[name];
    if (typeof value === "boolean") return flag;
    if (typeof value !== "number") return [value].flat().map((text) => shellFlag(flag, text));
    if (kind === "time") return shellFlag(flag, timeArgument(value));
    return shellFlag(flag, kind === "duration" ? durationArgument(value) : value);
  });
}

// The readable forms of times and durations are used only where they lose nothing.
function timeArgument(time: number): string | number {
  const date = looksDated(time) && new Date(time * 1000).toISOString().replace(".000", "");
  return date && parseTime(date) === time ? date : exactSeconds(time);
}

function durationArgument(seconds: number): string | number {
  const text = durationText(seconds).replaceAll(" ", "");
  return seconds < 1e9 && parseDuration(text) === seconds ? text : seconds;
}
