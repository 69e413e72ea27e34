import type { ColumnChoices, Role } from "../parsing/settings.ts";
import {
  CLOCK_KEYS,
  COMMON_CLOCK_KEYS,
  COPY_KEYS,
  DATE_KEYS,
  DRAFT_KEYS,
  isUsualName,
  keyOf,
  OUTCOME_KEYS,
  PAIRS,
  RELEASE_KEYS,
  ROLE_KEYS,
  STATUS_KEYS,
  ZONE_KEYS,
} from "./column_names.ts";
import { columnsOf, fits, type Preset } from "./preset.ts";
import type { TableRules } from "./table_rules.ts";
import { zonedName } from "./zones.ts";

/** The columns that make up a row's time. */
export interface TimeColumns {
  readonly time: number;
  /** The time of day, where `time` may hold only the date. */
  readonly clock: number;
  /** The one of those two that the user chose. The other joins it only if plainly meant to. */
  readonly chosen?: "time" | "clock";
}

/** Which cells of a row hold what. Indices count from 0; -1 is "none". */
export interface ColumnLayout extends TimeColumns {
  readonly from: number;
  readonly to: readonly number[];
  /** Cc and Bcc. */
  readonly copies: readonly number[];
  readonly zone: number;
  readonly arrival: number;
  readonly duration: number;
  readonly id: number;
  readonly statuses: readonly number[];
  /** Flags, actions and events, which tell of delivery in more ways than a status does. */
  readonly outcomes: readonly number[];
  /** Says whether mail was let out of quarantine. */
  readonly release: number;
  /** They may mark calls as incoming, where the first party may be the subscriber. */
  readonly directions: readonly number[];
  readonly draft: number;
  /** A whole mail with its headers, which then stands for all other columns. */
  readonly mail: number;
  /** The header's cells, if there is a header. */
  readonly names?: readonly string[];
  /** Those names as `keyOf` writes them. */
  readonly keys: readonly string[];
  /** The zones that the header gives for the time and the arrival. */
  readonly timeZone?: string;
  readonly arrivalZone?: string;
  readonly preset?: Preset;
}

export const NO_COLUMNS: ColumnLayout = {
  ...{ from: -1, time: -1, clock: -1, zone: -1, arrival: -1, duration: -1, id: -1, draft: -1 },
  ...{ mail: -1, to: [], copies: [], statuses: [], keys: [] },
  ...{ release: -1, outcomes: [], directions: [] },
};

/** The indices of the cells that an edge is made of. */
export function edgeColumns(layout: ColumnLayout): number[] {
  const { from, to, copies, time, clock, arrival, duration, id, mail } = layout;
  return [from, ...to, ...copies, time, clock, arrival, duration, id, mail].filter((at) => at >= 0);
}

/** The layout that a header gives, with -1 for each column it does not show. */
export function namedLayout(names: readonly string[], rules: TableRules): ColumnLayout {
  const keys = keysOf(names);
  const preset = rules.presets.find((each) => fits(each, keys, rules.namedPresets.includes(each)));
  const asked: ColumnChoices = { ...(preset && columnsOf(preset, keys)), ...rules.columns };
  const chosen = (role: Role) => indicesOf(asked[role], names, keys);
  // `Call Type` tells of missed calls too, so as the direction it stays free.
  const roles = (Object.keys(asked) as Role[]).filter((role) => role !== "direction");
  const taken = new Set(roles.flatMap(chosen));
  const free = new Map(
    keys.map((key, i) => [key, i] as const).filter(([, i]) => !taken.has(i)).reverse(),
  );
  const usual = (candidates: string[]) =>
    free.get(candidates.find((key) => free.has(key)) ?? "-") ?? -1;
  const find = (role: Role) =>
    asked[role] === undefined ? usual(ROLE_KEYS[role]) : chosen(role)[0] ?? -1;

  const times = timeColumns(asked.time === undefined ? undefined : chosen("time"), keys, usual);
  const arrival = asked.duration === undefined ? find("arrival") : -1;
  const timeZone = zonedName(names[times.clock]).zone ?? zonedName(names[times.time]).zone;
  const lone = [find("from"), find("to")];
  const [from, to] = asked.from ?? asked.to ? lone : pairOutranking(lone, keys, usual);
  const maySwap = !preset && asked.from === undefined &&
    /^(?:aparty|partya|anumber|target)/.test(keys[from]);
  const each = (candidates: string[]) => present(candidates.map((key) => usual([key])));
  return {
    from,
    to: asked.to === undefined ? present([to]) : chosen("to"),
    copies: rules.columns.to === undefined ? present(COPY_KEYS.map(usual)) : [],
    ...times,
    zone: timeZone === undefined ? usual(ZONE_KEYS) : -1,
    arrival,
    duration: find("duration"),
    id: find("id"),
    statuses: preset?.refusal ? [] : each(STATUS_KEYS),
    outcomes: asked.status === undefined && !preset ? each(OUTCOME_KEYS) : chosen("status"),
    release: usual(RELEASE_KEYS),
    directions: asked.direction === undefined && maySwap
      ? each(ROLE_KEYS.direction)
      : chosen("direction"),
    draft: usual(DRAFT_KEYS),
    mail: -1,
    names,
    keys,
    timeZone,
    arrivalZone: zonedName(names[arrival]).zone ?? timeZone,
    preset,
  };
}

/** A lone `Target` may be whose records these are, and a lone `Source` where they came from. */
function pairOutranking(
  found: number[],
  keys: readonly string[],
  usual: (candidates: string[]) => number,
): number[] {
  const [from, to] = found.map((index) => keys[index] ?? "");
  const isLone = from.startsWith("source")
    ? !/^(?:target|dest|dst)/.test(to)
    : to.startsWith("target");
  const pairs = isLone || from === "" ? PAIRS.map((pair) => pair.map(usual)) : [];
  return pairs.find((pair) => !pair.includes(-1)) ?? found;
}

/** The roles that a layout needs and lacks: the three of every edge, and any that was asked for. */
export function missingRoles(layout: ColumnLayout, asked: ColumnChoices = {}): Role[] {
  const indices = {
    ...layout,
    to: layout.to[0] ?? -1,
    status: layout.outcomes[0] ?? -1,
    direction: layout.directions[0] ?? -1,
  };
  const needed = new Set<Role>(["from", "to", "time"]);
  for (const role of Object.keys(asked) as Role[]) if (asked[role] !== undefined) needed.add(role);
  return [...needed].filter((role) => indices[role] < 0);
}

/** `Date (PST)` goes by `date`, unless another column does. */
function keysOf(names: readonly string[]): string[] {
  const keys = names.map(keyOf);
  return keys.map((key, i) => {
    const { name, zone } = zonedName(names[i]);
    if (zone === undefined || isUsualName(key)) return key;
    const bare = keyOf(name);
    const isTime = ROLE_KEYS.time.includes(bare) || ROLE_KEYS.arrival.includes(bare);
    return isTime && !keys.includes(bare) ? bare : key;
  });
}

/** The columns that a choice names: one, several as in `Date+Time`, or none if any is absent. */
export function indicesOf(
  choice: string | number | undefined,
  names: readonly string[],
  keys: readonly string[],
): number[] {
  if (typeof choice !== "string") return choice && choice <= names.length ? [choice - 1] : [];
  const exact = names.findIndex((name) => name.trim() === choice);
  const key = keyOf(choice);
  const index = exact >= 0 || key === "" ? exact : keys.indexOf(key);
  if (index >= 0 || !choice.includes("+")) return present([index]);
  const parts = choice.split("+").map((part) =>
    indicesOf(/^\s*\d+\s*$/.test(part) ? Number(part) : part.trim(), names, keys)
  );
  return parts.every((part) => part.length > 0) ? parts.flat() : [];
}

function timeColumns(
  asked: number[] | undefined,
  keys: readonly string[],
  usual: (candidates: string[]) => number,
): TimeColumns {
  // `Received Date` goes with `Received Time`, before any other clock.
  const clockOf = (date = "") =>
    /^(?!.*time).*date|^(?:day|datum|fecha)$/.test(date)
      ? usual([date.replace("date", "time"), ...CLOCK_KEYS].filter((key) => key !== date))
      : -1;
  const dateOf = (clock = "") =>
    /time(?!stamp)/.test(clock) ? usual([clock.replace("time", "date")]) : -1;

  if (asked !== undefined) {
    const [time = -1, clock] = asked;
    if (clock !== undefined) return { time, clock };
    const date = dateOf(keys[time]);
    if (date >= 0) return { time: date, clock: time, chosen: "clock" };
    return { time, clock: clockOf(keys[time]), chosen: "time" };
  }
  const date = usual(DATE_KEYS);
  const time = usual(ROLE_KEYS.time);
  // A column such as `timestamp` outranks a date whose clock has a rare name.
  const isPart = time === date || CLOCK_KEYS.includes(keys[time]);
  const clock = date < 0 ? -1 : isPart ? clockOf(keys[date]) : usual(COMMON_CLOCK_KEYS);
  if (clock >= 0) return { time: date, clock };
  if (dateOf(keys[time]) >= 0) return { time: dateOf(keys[time]), clock: time };
  return { time, clock: clockOf(keys[time]) };
}

function present(indices: number[]): number[] {
  return indices.filter((index) => index >= 0);
}
