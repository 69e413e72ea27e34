import { show } from "../../lib/edge.ts";
import { InputError } from "./input_error.ts";
import { option, phrase } from "./wording.ts";

export const HOUR = 3600;
const DAY = 24 * HOUR;
const OFFSET = /^(?:UTC|GMT)? ?([+-])(\d\d?):?(\d\d)?$/i;

/** RFC 2822's zones, and others whose abbreviation has one meaning, by hours east of UTC. */
const ABBREVIATIONS = new Map(
  Object.entries({
    "Z UT UTC GMT WET": 0,
    "CET MET MEZ WEST BST": 1,
    "CEST MEST MESZ EET SAST": 2,
    "EEST MSK": 3,
    "HKT SGT AWST": 8,
    "JST KST": 9,
    "AEST": 10,
    "AEDT": 11,
    "NZST": 12,
    "NZDT": 13,
    "EDT": -4,
    "EST CDT": -5,
    "CST MDT": -6,
    "MST PDT": -7,
    "PST AKDT": -8,
    "AKST": -9,
    "HST": -10,
  }).flatMap(([names, hours]) => names.split(" ").map((name) => [name, hours * HOUR])),
);

/** The zones that use one of those abbreviations for another offset. */
const OTHER_USERS: Readonly<Record<string, RegExp | undefined>> = {
  CST:
    /^(?:Asia\/(?:Shanghai|Chongqing|Chungking|Harbin|Taipei|Maca[ou])|PRC|ROC|(?:UTC|GMT)?\+0?8(?::?00)?|America\/Havana|Cuba|Australia\/(?:Adelaide|Darwin|Broken_Hill))$/i,
  CDT: /^(?:America\/Havana|Cuba)$/i,
  EST: /^Australia\/(?:Sydney|Melbourne|Brisbane|Canberra|Hobart)$/i,
  PST: /^Asia\/Manila$/i,
  BST: /^(?:Asia\/(?:Dhaka|Dacca)|Pacific\/Bougainville)$/i,
};

/** Whether `zone` is the abbreviation that `timezone` has for itself, as `CST` is in China. */
export function isOwnAbbreviation(zone: string, timezone: string | undefined): boolean {
  return timezone !== undefined && OTHER_USERS[zone.toUpperCase()]?.test(timezone) === true;
}

/** Seconds east of UTC for `+01:00`, `GMT-5` or `PST`; nothing for any other zone. */
export function fixedOffset(zone: string): number | undefined {
  const match = OFFSET.exec(zone);
  if (!match) return ABBREVIATIONS.get(zone.toUpperCase());
  const [hours, minutes] = [Number(match[2]), Number(match[3] ?? 0)];
  if (hours > 23 || minutes > 59) return undefined;
  return (match[1] === "-" ? -1 : 1) * (hours * HOUR + minutes * 60);
}

/** Turns a wall-clock reading, given as if it were UTC, into Unix seconds. */
export type Zone = (wall: number) => number;

const zones = new Map<string, Zone>();

/** The zone of an IANA name or a fixed offset. Throws for an unknown one. */
export function zoneNamed(name: string): Zone {
  const key = name.toUpperCase();
  let zone = zones.get(key);
  if (zone === undefined) {
    // CET, EET, MET and WET are also IANA zones, which keep summer time.
    const offset = /^[CEMW]ET$/.test(key) ? undefined : fixedOffset(name);
    zone = offset === undefined ? ianaZone(name) : (wall) => wall - offset;
    zones.set(key, zone);
  }
  return zone;
}

function ianaZone(name: string): Zone {
  const format = offsetFormat(name);
  const offsetAt = (instant: number) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT(?:([+-])(\d+):(\d+)(?::(\d+))?)?/.exec(format.format(instant * 1000)) ?? [];
    return (sign === "-" ? -1 : 1) * (+hours * HOUR + +minutes * 60 + +seconds);
  };
  const offsetsByDay = new Map<number, [before: number, after: number]>();
  return (wall) => {
    const day = Math.floor(wall / DAY);
    let offsets = offsetsByDay.get(day);
    if (offsets === undefined) {
      if (offsetsByDay.size > 50_000) offsetsByDay.clear();
      offsetsByDay.set(day, offsets = [offsetAt((day - 1) * DAY), offsetAt((day + 2) * DAY)]);
    }
    // A reading that occurs twice is the earlier; one that is skipped keeps the old offset.
    const [before, after] = offsets;
    if (before === after || offsetAt(wall - before) === before) return wall - before;
    return wall - (offsetAt(wall - after) === after ? after : before);
  };
}

function offsetFormat(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch {
    const needed = "a name such as Europe/Paris or an offset such as +01:00";
    throw new InputError(phrase`${option("timezone")} must be ${needed}, got ${show(timeZone)}`);
  }
}
