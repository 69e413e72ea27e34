import { createHash } from "node:crypto";
import { Monitor } from "../../mod.ts";
import { deepEqual, equal, match, ok } from "../deps/assert.ts";
import { csv, heldBy, routesOf } from "./support.ts";

const sha256 = (text: string) => createHash("sha256").update(text).digest("hex");

for (const column of ["note", "id", "message_id"]) {
  Deno.test(`dates read month first are replaced, in a file with the column ${column}`, async () => {
    await using monitor = new Monitor();
    const routes = routesOf(monitor);
    const file = `from,to,time,${column}\na,b,03/04/2024,1\nb,c,04/04/2024,2\nc,d,01/05/2024,3\n`;
    await monitor.watch("w", { sources: "a" });
    const wrong = await routes.load("mail.csv", file, "&dateOrder=mdy");
    equal((await monitor.snapshot("w")).reached, 2);

    const preview = await routes.json("POST /events?preview&resumable&name=x&dateOrder=dmy", file);
    const options = { dateOrder: "mdy" };
    deepEqual(preview.sameFile, [{
      id: wrong.load,
      name: "mail.csv",
      options,
      hasSameOptions: false,
    }]);
    equal(preview.duplicates, column === "message_id" ? 3 : 1);
    const right = await routes.load("mail.csv", file, "&dateOrder=dmy");
    await routes.takeBack(wrong.load);

    const { arrivals } = await monitor.snapshot("w");
    const days = arrivals.map(({ arrival }) => new Date(arrival * 1000).toJSON().slice(0, 10));
    deepEqual([days, monitor.status().events], [["2024-04-03", "2024-04-04", "2024-05-01"], 3]);
    const [{ loaded: _, notices: __, ...load }, ...others] = await routes.loads();
    deepEqual([load, others], [{
      ...{ id: right.load, name: "mail.csv", sha256: sha256(file), bytes: file.length },
      ...{ events: 3, held: 3, options: { dateOrder: "dmy" }, complete: true },
    }, []]);
    equal((await routes.send(`DELETE /loads/${wrong.load}`)).status, 404);
  });
}

Deno.test("row numbers make no duplicates of two loads, and a post's ids count as before", async () => {
  await using monitor = new Monitor();
  const { json, load } = routesOf(monitor);
  const month = (time: number) => `ID,from,to,time\n1,a,b,${time}\n`;
  await json("POST /events?resumable", month(100));
  for (const time of [100, 200, 300, 200]) await load(`${time}.csv`, month(time));
  const retry = JSON.stringify({ from: "a", to: "b", time: 400, id: 1 });
  for (const body of [retry, month(400)]) equal((await json("POST /events", body)).duplicates, 1);
  equal(await heldBy(monitor), "a>b@100 a>b@200 a>b@300");
});

Deno.test("the same file again is the same load, and may come back after it was taken back", async () => {
  await using monitor = new Monitor();
  const routes = routesOf(monitor);
  const { load } = await routes.load("a.csv", csv("a>b@1"));
  deepEqual(await routes.load("a.csv", csv("a>b@1")), {
    accepted: 0,
    duplicates: 1,
    late: 0,
    load,
  });
  equal((await routes.loads()).length, 1);
  deepEqual(await routes.takeBack(load), { deleted: 1 });
  equal((await routes.load("a.csv", csv("a>b@1"))).accepted, 1);
});

Deno.test("a load that breaks off is listed, is a warning in reports, and can be taken back", async () => {
  await using monitor = new Monitor();
  const routes = routesOf(monitor);
  await monitor.watch("w", { sources: "a" });
  const post = (body: string) => routes.send("POST /events?resumable&name=bad.csv", body);
  equal((await (await post("nothing")).json()).load, undefined);
  const { load, taken } = await (await post(csv("a>b@1 b>c@2 c>d@soon"))).json();
  const [{ id, complete, sha256, held }, ...others] = await routes.loads();
  deepEqual([taken, id, complete, sha256, held, others], [2, load, false, null, 2, []]);
  match(await routes.report("w"), /bad\.csv has not been read to its end/);
  deepEqual(await routes.takeBack(load), { deleted: 2 });
});

Deno.test("a load that is taken back while it is read stores no more", async () => {
  await using monitor = new Monitor();
  const routes = routesOf(monitor);
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter();
  const rows = (first: number) =>
    writer.write(new TextEncoder().encode(
      Array.from({ length: 20_000 }, (_, i) => `ann,bob,${first + i}\n`).join(""),
    ));
  const answer = routes.send("POST /events?resumable&name=slow.csv", readable, {
    "Transfer-Encoding": "chunked",
  });
  await rows(0);
  while (monitor.status().events === 0) await new Promise((resolve) => setTimeout(resolve, 5));
  await routes.json("DELETE /loads");
  await rows(20_000).then(() => writer.close());
  match((await (await answer).json()).error, /taken back while/);
  deepEqual([await heldBy(monitor), await routes.loads()], ["", []]);
});

Deno.test("taking back needs the right to manage, and a name needs resumable", async () => {
  await using monitor = new Monitor();
  const tokens = { token: "manage-it", readToken: "read-it", ingestToken: "ingest-it" };
  const { send } = routesOf(monitor, tokens);
  const as = (token: string, line: string, body?) =>
    send(line, body, { Authorization: `Bearer ${token}` });
  equal((await as("ingest-it", "POST /events?name=a.csv", csv("a>b@1"))).status, 400);
  const posted = await as("ingest-it", "POST /events?resumable&name=a.csv", csv("a>b@1"));
  const line = `DELETE /loads/${(await posted.json()).load}`;
  const statuses = [];
  for (const token of ["ingest-it", "read-it", "manage-it"]) {
    statuses.push([(await as(token, "GET /loads")).status, (await as(token, line)).status]);
  }
  deepEqual(statuses, [[403, 403], [200, 403], [200, 200]]);
});

Deno.test("a report lists the loads, and loses a load's notices with it", async () => {
  await using monitor = new Monitor();
  const routes = routesOf(monitor);
  await monitor.watch("w", { sources: "a" });
  const file = csv("a>b@1 a>c@soon");
  const { load } = await routes.load("<b>.csv", file, "&skipBadRows");
  const report = await routes.report("w");
  for (const text of ["&#60;b&#62;.csv", sha256(file), "skipBadRows", "skipped 1 bad row"]) {
    ok(report.includes(text), text);
  }
  await routes.takeBack(load);
  ok(!/bad row|&#60;b&#62;/.test(await routes.report("w")));
});
