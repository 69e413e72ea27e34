import type { Wording } from "../../../values/wording.ts";
import type { ReadSettings } from "../settings.ts";
import { columnDoubts } from "./columns.ts";
import { doubtAboutNames, doubtAboutSenders } from "./people.ts";
import type { Sample } from "./sample.ts";
import { doubtAboutTimes } from "./times.ts";

/** What looks wrong with a read, whatever its format, each with its remedy and by its topic. */
export function doubtsAbout(sample: Sample, options: ReadSettings): [string, Wording][] {
  const doubts = {
    ...columnDoubts(sample, options),
    names: doubtAboutNames(sample.messages),
    senders: doubtAboutSenders(sample),
    times: doubtAboutTimes(sample.times),
  };
  return Object.entries(doubts).filter((entry): entry is [string, Wording] => !!entry[1]);
}
