import { deepEqual, equal } from "../deps/assert.ts";
import { followedFiles } from "../../streams/connectors/followed_files.ts";
import { readBatches } from "../../streams/readers/sources/batches.ts";
import { tempFolder } from "../support/cli.ts";

Deno.test("each file's place comes after its rows, and again only when it has moved", async () => {
  using folder = tempFolder({ "a.csv": "from,to,time\na,b,1\n", "b.csv": "from,to,time\nb,c,2\n" });
  const [a, b] = ["a.csv", "b.csv"].map((name) => `${folder.path}/${name}`);
  const connector = followedFiles([a, b], readBatches, "1/2");
  deepEqual(connector.keys, [`1/2\n${a}`, `1/2\n${b}`]);
  const batches = connector.open(new AbortController().signal, new Map())[Symbol.asyncIterator]();
  async function untilCaughtUp() {
    const seen: unknown[] = [];
    while (true) {
      const { messages, checkpoints, isCaughtUp } = (await batches.next()).value;
      seen.push(...messages.map(({ time }) => time), ...checkpoints.keys());
      if (isCaughtUp) return seen;
    }
  }
  const first = await untilCaughtUp();
  deepEqual(new Set(first), new Set([1, 2, ...connector.keys]));
  connector.keys.forEach((key, i) => equal(first.indexOf(key) > first.indexOf(i + 1), true));
  deepEqual(await untilCaughtUp(), []);
  Deno.writeTextFileSync(b, "c,d,3\n", { append: true });
  deepEqual(await untilCaughtUp(), [3, connector.keys[1]]);
  await batches.return!();
});
