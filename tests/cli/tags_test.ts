import { deepEqual, equal } from "../deps/assert.ts";
import { mail, mbox } from "../readers/mail.ts";
import { inFolder } from "../readers/support.ts";
import { assertRefused, csvOf, jsonOf, lightcone, printed } from "./lightcone.ts";

Deno.test("what edges prints reads back with the same tags", async () => {
  const tagged = [['subject:a; b, "c"', "Case:42"], ["=1+1", "x y"], ["[1]"], undefined]
    .map((tags, time) => ({ from: "a", to: "b", time, ...tags && { tags } }));
  for (const format of ["csv", "jsonl"]) {
    const text = await printed(`edges --tags all --format ${format}`, JSON.stringify(tagged));
    deepEqual(await jsonOf("edges --tags all", text), tagged);
  }
});

Deno.test("--groups, --owner and --phrase reach the readers", () =>
  inFolder(async (folder) => {
    await Deno.writeTextFile(`${folder}/lists`, "# Lists\nbob@example.com: x, y\n");
    const flags = `--groups ${folder}/lists --owner me@example.com --phrase HI`;
    const rows = ["x", "y", "me@example.com"].map((to) =>
      `ann@example.com,${to},1709630100,phrase:hi`
    );
    const csv = await csvOf(`edges ${flags}`, mbox(mail()));
    deepEqual(csv.split(" ").slice(1).sort(), rows.sort());
    equal(csv.split(" ")[0], "from,to,time,tags");
    assertRefused(await lightcone("edges --tags body -"), [2, /It must be all, or a list from/]);
  }));
