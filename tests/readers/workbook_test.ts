import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { zipSync } from "../deps/fflate.ts";
import { readBatches } from "../../streams/readers/sources/batches.ts";
import { deepEqual, match, ok } from "../deps/assert.ts";
import { edgesOf, read, refuses, streamOf, T, utf8 } from "./support.ts";
import { workbook } from "./workbooks.ts";

const HEADER = ["From", "To", "Time"];
const SIMPLE = workbook({ Mail: [HEADER, ["a", "b", 1]] });
/** 2024-03-05 09:15 */
const SERIAL = 45_356 + 9.25 / 24;

Deno.test("date cells are wall-clock times, in either calendar", async () => {
  const rows = (serial) => [HEADER, ["a", "b", { serial }]];
  deepEqual(await edgesOf(workbook({ Mail: rows(SERIAL) })), [`a>b@${T}`]);
  deepEqual(await edgesOf(workbook({ Mail: rows(SERIAL) }), { timezone: "+01:00" }), [
    `a>b@${T - 3600}`,
  ]);
  deepEqual(await edgesOf(workbook({ Mail: rows(SERIAL - 1462) }, { since1904: true })), [
    `a>b@${T}`,
  ]);
  deepEqual(await edgesOf(workbook({ Mail: [HEADER, ["a", "b", SERIAL]] })), [`a>b@${T}`]);
  const bare = workbook({ Mail: [HEADER, ["a", "b", SERIAL - 1462]] }, { since1904: true });
  deepEqual(await edgesOf(bare), [`a>b@${T}`]);
  const apart = [["From", "To", "Date", "Time"], ["a", "b", { serial: 45_356 }, {
    serial: 9.25 / 24,
  }]];
  deepEqual(await edgesOf(workbook({ Mail: apart })), [`a>b@${T}`]);
});

Deno.test("numbers keep their digits, and flags count", async () => {
  const rows = [[...HEADER, "Draft"], [12_025_550_100, "007", 1.5, false], ["a", "b", 2, true]];
  deepEqual(await edgesOf(workbook({ Texts: rows })), ["12025550100>007@1.5"]);
  const row =
    '<row r="1"><c r="A1"><v>1.20255501E10</v></c><c r="B1"><v>9007199254740993</v></c><c r="C1"><v>5</v></c></row>';
  deepEqual(await edgesOf(workbook({ Texts: row }), { format: "snap" }), [
    "12025550100>9007199254740993@5",
  ]);
});

Deno.test("every sheet with a header is read, and the others are named", async () => {
  const sheets = {
    Notes: [["Exported on Monday"]],
    Empty: [],
    March: [HEADER, ["a", "b", 1], HEADER],
    April: [["Title"], [], HEADER, ["b", "c", 2]],
  };
  const { brief, said } = await read(streamOf(workbook(sheets)));
  deepEqual(brief, ["a>b@1", "b>c@2"]);
  match(said, /reading the sheets "March", "April"; found no header .* in "Notes"$/m);
  await refuses(
    workbook({ ...sheets, May: [HEADER, [], ["a", "b", "soon"]] }),
    /sheet "May", line 3: "soon" is not a time/,
  );
});

Deno.test("a workbook may be gzipped, or in a zip", async () => {
  for (const bytes of [gzipSync(SIMPLE), zipSync({ "mail.xlsx": SIMPLE })]) {
    deepEqual(await edgesOf(bytes), ["a>b@1"]);
  }
});

Deno.test("what is no sound workbook of a bearable size is refused", async () => {
  await refuses(SIMPLE.subarray(0, 300), /workbook is damaged or cut short/);
  await refuses(zipSync({ "[Content_Types].xml": utf8("<Types/>") }), /not an .xlsx workbook/);
  const far = `<row>${"<c><v>1</v></c>".repeat(3)}<c r="XFD1"><v>1</v></c></row>`.repeat(2000);
  await refuses(workbook({ Far: far }), /values lie too far apart/, { format: "snap" });
  await refuses(
    workbook({ Far: '<row><c r="ZZZZ1"><v>1</v></c></row>' }),
    /row 1 has a stray cell/,
  );
  await refuses(workbook({ Lost: '<row><c t="s"><v>7</v></c></row>' }), /string that is missing/);
  await refuses(workbook({ Open: "<row><c>" }), /workbook is damaged/);
  const swollen = Buffer.from(zipSync({ "xl/workbook.xml": utf8("<workbook/>") }, { level: 0 }));
  // The part's size, in the zip's list of its files.
  swollen.writeUInt32LE(1 << 30, swollen.lastIndexOf("PK\x01\x02") + 24);
  await refuses(swollen, /take more than 256 MiB/);
});

Deno.test("a sheet's first edges come before its end is read, and timers run meanwhile", async () => {
  const rows = Array.from({ length: 20_000 }, (_, i) => ["a", "b", i]);
  let [batches, edges, ticks] = [0, 0, 0];
  const timer = setInterval(() => batches > 0 && ticks++, 0);
  for await (const batch of readBatches(streamOf(workbook({ Mail: [HEADER, ...rows] })))) {
    batches++;
    edges += batch.length;
  }
  clearInterval(timer);
  deepEqual(edges, rows.length);
  ok(batches > 20 && ticks > 0, `${batches} batches, ${ticks} ticks`);
});
