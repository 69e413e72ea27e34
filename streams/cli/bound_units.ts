import type { TimeWindow } from "../../lib/rules.ts";
import { looksDated } from "../values/clock.ts";
import { notify } from "./output/terminal.ts";

// A time this many times smaller or larger than the data's must be in another unit.
const FAR = 10;

/** Warns of a bound that is plainly in another unit than data with this typical time. */
export function warnOfBoundUnits({ since, until }: TimeWindow, typical: number): void {
  warnOfUnit("since", since, typical);
  warnOfUnit("until", until, typical);
}

/** Warns if a flag's time is plainly in another unit than data with this typical time. */
export function warnOfUnit(flag: string, time: number | undefined, typical: number): void {
  if (!time || !Number.isFinite(time)) return;
  if (looksDated(typical) && Math.abs(time) * FAR < typical) {
    const year = Number.isInteger(time) && time >= 1970 && time <= 2999 ? time : 2024;
    notify(
      `warning: --${flag} ${time} means second ${time} of Unix time, but the input has ` +
        `dates; write a date such as ${year}-01-01`,
    );
  } else if (looksDated(time) && Math.abs(typical) * FAR < time && !looksDated(typical)) {
    notify(
      `warning: --${flag} is a date, but the input's times are plain numbers such as ` +
        `${typical}; write a number in their unit`,
    );
  }
}
