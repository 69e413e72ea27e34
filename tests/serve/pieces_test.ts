import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { deepEqual, equal } from "../deps/assert.ts";
import { heldOfWhole, mail } from "../http/pieces/support.ts";
import { tempFolder } from "../support/cli.ts";
import { seededRandom } from "../support/random.ts";
import { serve } from "../support/serve.ts";

Deno.test("a busy log in pieces loses and doubles nothing through kill -9", async () => {
  const mails = Array.from({ length: 300 }, (_, i) => mail(`A${100 + i}`, { from: `p${i % 7}` }));
  // Each mail is delivered thirty mails after it came, and every third has no id.
  const log = mails.map((one, i) => {
    const old = mails[i - 30];
    return (i % 3 ? one.start : one.sender) + (old ? old.to(`q${i % 2}`) + old.removed : "");
  }).join("");
  using folder = tempFolder();
  await using stack = new AsyncDisposableStack();
  const start = async () => stack.use(await serve(["--db", join(folder.path, "l.db")]));
  let server = await start();
  const post = (body) =>
    fetch(`${server.url}/events?stream=mx&year=2024`, { method: "POST", body })
      .then(async (response) => (await response.text(), response.status));

  const random = seededRandom(1);
  for (const [i, piece] of log.match(/[^]{1,7001}/g)!.entries()) {
    if (i % 5 === 2) {
      const cutShort = post(piece).catch(() => {});
      await sleep(random() * 15);
      await server.stop("SIGKILL");
      await cutShort;
      server = await start();
    }
    equal(await post(piece), 200);
  }
  const lines = (await (await server.send("GET /events")).text()).trimEnd().split("\n");
  const fieldsOf = (line) => (({ from, to, time, id }) => [from, to, time, id])(JSON.parse(line));
  equal(lines.length, 270);
  deepEqual(lines.map(fieldsOf).sort(), (await heldOfWhole(log)).map(fieldsOf).sort());
});
