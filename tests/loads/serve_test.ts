import { createHash } from "node:crypto";
import { join } from "node:path";
import { deepEqual, equal, match, ok } from "../deps/assert.ts";
import { tempFolder } from "../support/cli.ts";
import { serve } from "../support/serve.ts";
import { csv } from "./support.ts";

const sha256 = (text: string) => createHash("sha256").update(text).digest("hex");
const mail = (id: string, from: string, to: string) =>
  `From x Mon Jan  1 00:00:00 2024\nMessage-ID: <${id}@x>\nFrom: ${from}@x.example\n` +
  `To: ${to}@x.example\nDate: Mon, 1 Jan 2024 00:00:0${id} +0000\n\nText\n\n`;

Deno.test("serve records each file once, however often it starts, and reports rest on them", async () => {
  const files = { "a.csv": csv("a>b@1 a>c@soon"), "b.csv": csv("b>c@2") };
  using folder = tempFolder(files);
  async function start(args: string) {
    await using server = await serve(`--skip-bad-rows --source a ${args}`.trim(), {
      cwd: folder.path,
    });
    const { loads } = await server.json("GET /loads");
    const report = await (await server.send("GET /watches/default/report")).text();
    return { loads, report, log: (await server.stop()).stderr };
  }
  const { loads } = await start("a.csv b.csv");
  deepEqual(
    loads.map((
      { name, sha256, options, events, notices },
    ) => [name, sha256, options, events, notices.length > 0]).sort(),
    Object.entries(files).map((
      [name, text],
    ) => [name, sha256(text), { skipBadRows: true }, 1, name === "a.csv"]),
  );
  deepEqual((await start("a.csv b.csv")).loads, loads);
  const { report } = await start("");
  match(report, /a\.csv: 1 edge; skipped 1 bad row/);
  ok(report.includes(sha256(files["b.csv"])));

  Deno.writeTextFileSync(join(folder.path, "a.csv"), csv("a>z@9"));
  Deno.writeTextFileSync(join(folder.path, "b.csv"), csv("b>c@2 c>d@3"));
  const { loads: changed, log } = await start("a.csv b.csv");
  deepEqual(log.match(/\S+(?= was loaded before)/g), ["a.csv"]);
  deepEqual(changed.map(({ name, held }) => `${name} ${held}`).sort(), [
    "a.csv 1",
    "a.csv 1",
    "b.csv 2",
  ]);
});

Deno.test("a mail in two of serve's files stays when one is taken back", async () => {
  using folder = tempFolder({
    "ann.mbox": mail("1", "ann", "bob") + mail("2", "ann", "cy"),
    "bob.mbox": mail("1", "ann", "bob") + mail("3", "bob", "di"),
  });
  await using server = await serve("ann.mbox bob.mbox --db :memory:", { cwd: folder.path });
  const { loads } = await server.json("GET /loads");
  const { id } = loads.find(({ name }) => name === "ann.mbox");
  deepEqual(await server.json(`DELETE /loads/${id}`), { deleted: 1 });
  equal(await server.metric("held_events"), 2);
});
