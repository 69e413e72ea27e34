import process from "node:process";
import { occurrenceIntervals } from "../../streams/core.ts";
import { equal } from "../deps/assert.ts";
import { report, settle } from "./measure.ts";
import { address, feedByTurns, timed } from "./turns.ts";

const SIZE = { edges: 3e7, vertices: 5000 };
const MARKS = [1e6, 3e6, 1e7, 3e7];
const HOUR = 3600;

/** `occurrenceIntervals` on a long stream: its memory with `forgetAfter`, and its time beside none. */
export function run(): void {
  const rows = [];
  feedByTurns([traced({ forgetAfter: HOUR })], {
    size: SIZE,
    onRound(sent) {
      if (MARKS.includes(sent)) rows.push({ edges: sent, "MB held": megabytesHeld() });
    },
  });

  const [forgetting, keeping] = [{ forgetAfter: HOUR }, {}].map(traced);
  feedByTurns([forgetting, keeping], {
    size: SIZE,
    onRound(sent) {
      if (!MARKS.includes(sent)) return;
      equal(forgetting.tally.digest, keeping.tally.digest);
      Object.assign(rows[MARKS.indexOf(sent)], {
        occurrences: keeping.tally.results,
        "ns an edge": 1e6 * forgetting.ms / sent,
        "multiple of the time without": forgetting.ms / keeping.ms,
      });
    },
  });
  report(rows);
}

// It reads every result, and the path of one in a thousand.
function traced(options) {
  const tally = { results: 0, digest: 0 };
  const subscription = timed(occurrenceIntervals(address(0), options), (row) => {
    const hops = ++tally.results % 1000 === 0 ? row.path().length : 0;
    tally.digest = (31 * tally.digest + row.start + row.end + hops) | 0;
  });
  return Object.assign(subscription, { tally });
}

// The heap and the buffers of the whole process.
function megabytesHeld(): number {
  settle();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}
