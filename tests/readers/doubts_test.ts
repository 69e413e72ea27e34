import { readGraph } from "../../streams/readers/read_graph.ts";
import { deepEqual, match, ok } from "../deps/assert.ts";
import { HARD_INPUTS } from "./hard_inputs.ts";
import { fixture, read, streamOf } from "./support.ts";

const DOUBT =
  /is not used, but|kept as two names; if they are one,|is kept as a name|to themselves|system's name|sent all of|years from the rest/;
const said = async (text, options = {}) => (await read(streamOf(text), options)).said;
const rows = (count, row) => Array.from({ length: count }, (_, i) => row(i)).join("\n");

Deno.test("a column that was left gets a notice, whose remedy works", async () => {
  const cases = [
    ["from,to,time,Kopie\na@x.org,b@x.org,1,c@x.org", "to=to+Kopie", [
      "a@x.org>b@x.org@1",
      "a@x.org>c@x.org@1",
    ]],
    ["from,to,time,verdict\na,b,1,clean\na,c,2,blocked", "status=verdict", ["a>b@1"]],
    ["from,to,time,smtp_delivered\na,b,1,true\na,c,2,false", "status=smtp_delivered", ["a>b@1"]],
    ["from,to,time,way\na,b,1,IN\na,c,2,OUT", "direction=way", ["b>a@1", "a>c@2"]],
    ["from,to,time,Author Name\nacme,b,1,Ann\nacme,c,2,Cy", "from=4", ["Ann>b@1", "Cy>c@2"]],
  ];
  for (const [text, remedy, edges] of cases) {
    ok((await said(text)).includes(`--columns ${remedy}`), text);
    const [role, column] = remedy.split("=");
    const mended = await read(streamOf(text), { columns: { [role]: Number(column) || column } });
    deepEqual(mended.brief, edges);
    ok(!DOUBT.test(mended.said), mended.said);
  }
});

Deno.test("odd names, senders and times get a notice", async () => {
  match(await said("from,to,time\n12,13.0,1\n13,14,2"), /"13.0" and "13" are kept as two names/);
  match(await said("from,to,time\n{ann},bob,1"), /"{ann}" is kept as a name/);
  match(await said("from,to,time\n/O=ACME/OU=A,b,1"), /names an organisation/);
  match(await said("from,to,time,call type\na,b,1,MTC\na,c,2,MOC"), /--columns direction=4/);
  match(await said("from,to,time\na,a,1\nb,b,2\na,b,3"), /2 of the first 3 messages go from/);
  match(await said("from,to,time\nMAILER-DAEMON,a,1\nMAILER-DAEMON,b,2"), /a system's name/);
  const dated = rows(30, (i) => `a,b,${i === 7 ? 1980 : 2024}-03-05`);
  match(await said(dated), /1 of the first 30 times, such as 1980-03-05, lies years from the rest/);
  const log = rows(
    3,
    (i) => `2024-03-05 09:00:0${i} 1rhQaa-00000${i}-0a => a@x.org F=<a@x.org> R=r`,
  );
  match(await said(log), /3 of the first 3 messages go from someone to themselves/);
});

Deno.test("a few far-off times get a notice wherever they are, in edges and in a graph", async () => {
  const clock = (i) => new Date(1_709_630_100_000 + i * 1000).toJSON();
  const layouts = [
    (i, odd) => `${i},${i + 1},${Date.parse(odd ?? clock(i)) / 1000}`,
    (i, odd) => `a,"b;c",${odd ?? clock(i)}`,
    (i, odd) => JSON.stringify({ from: "a", to: "b", time: odd ?? clock(i) }),
    (i, odd) =>
      `${(odd ?? clock(i)).slice(0, 19).replace("T", " ")} 1rhQaa-${
        100_000 + i
      }-0a => b@x.org F=<a@x.org> R=r`,
  ];
  for (const row of layouts) {
    for (const day of ["1970-01-02", "2037-03-05", undefined]) {
      const odd = day && `${day}T09:00:00.000Z`;
      const text = `${rows(3000, (i) => row(i, i === 2200 || i === 2900 ? odd : undefined))}\n`;
      const notices = [];
      await readGraph(streamOf(text), { onNotice: (notice) => notices.push(notice) });
      for (const all of [notices.join(), await said(text)]) {
        if (day) match(all, new RegExp(`2 of the first 3000 times, such as ${day}, lie years`));
        else ok(!DOUBT.test(all), all);
      }
    }
  }
  // Years of steady mail, or two long spells of it, are not odd.
  for (const time of [(i) => 1e9 + i * 1e5, (i) => 1e9 + i + (i > 2000 ? 3e8 : 0)]) {
    ok(!DOUBT.test(await said(rows(3000, (i) => `a,b,${time(i)}`))));
  }
});

Deno.test("a graph is judged as edges are, though most of its rows are scanned", async () => {
  const text = `from,to,time,verdict\n${
    rows(5000, (i) => `${i},${i + 1},${i},${i === 400 ? "failed" : "ok"}`)
  }`;
  const notices = [];
  await readGraph(streamOf(text), { onNotice: (notice) => notices.push(notice) });
  deepEqual(notices.length, 1);
  match(notices[0], /"verdict" is not used, but says "failed"/);
});

Deno.test("sound input raises no doubt", async () => {
  const texts = [
    "from,to,time,direction\n+12025550100,+12025550101,1,out\n+12025550102,+12025550100,2,in",
    "from,to,time,subject,contact\na@x.org,b@x.org,1,Failed,Bob\na@x.org,c@x.org,2,Lunch,Cy",
    "from,to,time,ip,parent_id\na@x.org,b@x.org,1,192.168.10.10,<1@x.org>",
    'from,to,time\nAnn (work),"""a b""@x.org",1\n(202) 555-0100,O\'Brien,2',
    rows(30, (i) => `a,b,${1990 + i}-03-05`),
  ];
  for (const text of texts) ok(!DOUBT.test(await said(text)), text);
  const inputs = HARD_INPUTS.filter(({ error }) => !error).map((
    { name, options },
  ) => [`inputs/${name}`, options]);
  for (const { name, isFile } of Deno.readDirSync(fixture(""))) if (isFile) inputs.push([name, {}]);
  for (const [name, options] of inputs) {
    const { said } = await read(fixture(name), options);
    ok(!DOUBT.test(said), said);
  }
});
