import type { NamedEdge } from "../../../lib/edge.ts";
import type { Traceable } from "../../../lib/live/traced_rows.ts";
import type { Arrival } from "../../../lib/tree/rows.ts";
import { type Observable, tap } from "../../deps/rxjs.ts";
import { foremostArrivals } from "../../operators/foremost_arrivals.ts";
import { isWatermark } from "../../operators/watermark.ts";
import type { InputFormat } from "../../readers/formats/list.ts";
import { durationText } from "../../values/clock.ts";
import { quoted } from "../../values/escape.ts";
import { isDatabase } from "../database_input.ts";
import { type LiveInput, orderedEdges } from "./live_input.ts";

// These give a message one time. A table or a mail server's log may hold a slow one anywhere.
const WITHOUT_DURATIONS: readonly (InputFormat | undefined)[] = [
  "mbox",
  "eml",
  "msg",
  "android-sms",
  "kannel",
];

export interface ArrivalsQuery extends LiveInput {
  /** The longest that an edge takes to arrive, in seconds, if the user knows. */
  readonly forgetAfter?: number;
}

/** The first arrivals in some inputs. A path must be read at once. */
export function liveArrivals(
  inputs: readonly string[],
  query: ArrivalsQuery,
): Observable<Arrival & Traceable> {
  const forgetAfter = query.forgetAfter ?? longestDuration(inputs, query.reading.format);
  return orderedEdges(inputs, query).pipe(
    tap((item) => isWatermark(item) || refuseSlower(item, forgetAfter)),
    foremostArrivals(query.sources, { ...query.rules, forgetAfter }),
  );
}

/** The longest that an edge of these inputs can take to arrive. */
export function longestDuration(inputs: readonly string[], format?: InputFormat): number {
  return WITHOUT_DURATIONS.includes(format) && !inputs.some(isDatabase) ? 0 : Infinity;
}

// The operator would refuse it too, but in the library's words.
function refuseSlower({ from, to, time, arrival = time }: NamedEdge, forgetAfter: number): void {
  if (time + forgetAfter >= arrival) return;
  throw new RangeError(
    `the edge from ${quoted(from)} to ${quoted(to)} took ${durationText(arrival - time)} to ` +
      "arrive, which is longer than --forget-after; raise that, or drop it",
  );
}
