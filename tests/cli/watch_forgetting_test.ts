import { deepEqual, equal, ok } from "../deps/assert.ts";
import { longestDuration } from "../../streams/cli/live/live_arrivals.ts";
import { INPUT_FORMATS } from "../../streams/readers/options.ts";
import { CHECKOUT } from "../support/cli.ts";
import { assertRefused, csvOf, lightcone, lines, printed } from "./lightcone.ts";

Deno.test("watch --forget-after prints the same chain", async () => {
  const rows = Array.from({ length: 500 }, (_, t) => `v${t % 3},v${t % 2 + 1},${t},${t + 2}`);
  const stdin = lines("from,to,time,arrival", ...rows, "v1,z,502,503");
  const query = "watch - --source v0 --max-wait 9s --target z";
  const chain = await csvOf(`${query} --forget-after 2s`, stdin);
  ok(chain.includes("v1,z,502,503"));
  equal(chain, await csvOf(query, stdin));
});

Deno.test("watch --forget-after refuses a slower edge", async () => {
  const stdin = lines("from,to,time,arrival", "a,b,1,62");
  assertRefused(await lightcone("watch - --source a --forget-after 1m", { stdin }), [
    1,
    /from "a" to "b" took 1m 1s to arrive, which is longer than --forget-after/,
  ]);
});

Deno.test("watch forgets unasked where a format has no durations", async () => {
  const forgetting = INPUT_FORMATS.filter((format) => longestDuration(["-"], format) === 0);
  deepEqual(forgetting.toSorted(), ["android-sms", "eml", "kannel", "mbox", "msg"]);
  equal(longestDuration(["-"]), Infinity);
  const query = ["watch", `${CHECKOUT}examples/leak.mbox`, "--source", "ceo@example.com"]
    .concat("--max-wait", "1h", "--outside", "*@example.com");
  equal(await printed([...query, "--input-format", "mbox"]), await printed(query));
});
