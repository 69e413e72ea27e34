import type { InputContext } from "../parsing/input_context.ts";
import type { Attempts } from "./attempts.ts";
import type { LogLine } from "./log_line.ts";
import { MailQueue } from "./mail_queue.ts";
import { People } from "./people.ts";
import type { SavedServers } from "./saved_log.ts";

/** Reads the lines that one kind of server wrote. */
export abstract class ServerReader {
  protected readonly queue: MailQueue;
  protected readonly people: People;

  constructor(protected readonly context: InputContext, protected readonly attempts: Attempts) {
    this.queue = context.read.shared(MailQueue);
    this.people = context.read.shared(People);
  }

  abstract read(line: LogLine, time: number): void;

  /** What it knows beside the queue. */
  save(): SavedServers {
    return {};
  }

  restore(_saved: SavedServers): void {}
}

/** The source of a pattern for `<address>`. A quoted local part may hold any character. */
export const BRACKETED = String.raw`<([^">]*(?:"(?:[^"\\]|\\.)*"[^">]*)*)>`;

const UNITS: Readonly<Record<string, number>> = { w: 604_800, d: 86_400, h: 3600, m: 60, s: 1 };

/** The seconds of an age written as `1d2h3m4s`. */
export function secondsOf(age = ""): number {
  let seconds = 0;
  for (const [, count, unit] of age.slice(0, 40).matchAll(/(\d+(?:\.\d+)?)([wdhms])/g)) {
    seconds += Number(count) * UNITS[unit];
  }
  return seconds;
}
