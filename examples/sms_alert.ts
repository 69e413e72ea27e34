// Says so the moment that something from one number could have got to another.
//   tail -n +1 -F sms.csv | deno run examples/sms_alert.ts +12025550101 +12025550199
import { filter, take } from "npm:rxjs@^7.8.2";
import { foremostArrivals, inTimeOrder, readEdges } from "../mod.ts";

const [sender, watched] = Deno.args;
if (watched === undefined) {
  console.error("Usage: sms_alert.ts SENDER WATCHED < sms.csv (numbers as +12025550101)");
  Deno.exit(2);
}

readEdges("-").pipe(
  inTimeOrder({ lateness: 2, onLate: (sms) => console.error("Too late to count:", sms) }),
  foremostArrivals(sender),
  filter(({ vertex }) => vertex === watched),
  take(1),
).subscribe({
  next(arrival) {
    console.log(`ALERT: ${watched} could have heard from ${sender}`);
    for (const { from, to, time } of arrival.path()) {
      console.log(`  ${new Date(1000 * time).toISOString()}  ${from} → ${to}`);
    }
  },
  error(error) {
    console.error(error.message);
    Deno.exit(1);
  },
});
