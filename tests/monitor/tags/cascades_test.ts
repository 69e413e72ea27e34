import { cascade, createApp, foremostPaths, Monitor, TemporalGraph, topics } from "../../../mod.ts";
import { deepEqual, equal, match, ok } from "../../deps/assert.ts";
import { assertRefused, Client } from "../../http/support/client.ts";
import { cascadeByDefinition, lowerTags, topicByDefinition } from "../../cascades/definition.ts";
import { allPages, graphWith } from "../support.ts";
import { cases, TOPICS } from "./cases.ts";

const isIn = ({ since = -Infinity, until = Infinity }) => ({ time, arrival = time }) =>
  time >= since && arrival <= until;

Deno.test("cascades, topics and the unexplained are those of the final log", async () => {
  for (const { events: all, pick, seed } of cases(150)) {
    const [[about, fits], window] = [pick(TOPICS), pick([{}, { since: 2, until: 9 }])];
    await using monitor = new Monitor({ tags: true });
    await monitor.watch("w", { sources: "a", about, ...window });
    for (const event of all) await monitor.ingest(event);
    await monitor.erase("f");
    const held = all.filter(({ from, to }) => from !== "f" && to !== "f");
    const events = held.filter(({ tags = [] }) => tags.some(fits));
    const label = `seed ${seed}`;

    const expected = cascade(TemporalGraph.from(events), window);
    const read = (page) => monitor.cascade({ about, ...window, ...page });
    const holders = await allPages(read, "holders", 2);
    deepEqual(holders, [...expected], label);
    const literal = cascadeByDefinition(events.filter(isIn(window)));
    equal(holders.length, literal.length, label);
    for (const { vias, ...row } of literal) {
      const { via, ...found } = holders.find(({ vertex }) => vertex === row.vertex);
      deepEqual([found, vias.includes(via)], [row, true], label);
    }
    for (const { vertex } of expected) {
      deepEqual((await read({ vertex })).path, expected.path(vertex));
    }

    const asked = { ...window, within: 2, ...pick([{}, { search: "plan" }, { about: "case:42" }]) };
    const listed = await allPages((page) => monitor.topics({ ...asked, ...page }), "topics", 2);
    deepEqual(listed, topics(TemporalGraph.from(held), asked), label);
    const counted = held.filter(isIn(window))
      .filter((event) => !asked.about || lowerTags(event).includes(asked.about));
    deepEqual(listed, listed.map(({ tag }) => topicByDefinition(counted, tag, 2)), label);

    const early = { ...window, until: 7 };
    const reached = foremostPaths(graphWith(events, ["a"]), "a", early);
    const others = [...cascade(TemporalGraph.from(events), early)]
      .filter(({ vertex }) => vertex !== "a" && !reached.has(vertex));
    deepEqual((await monitor.snapshot("w", { asOf: 7 })).unexplained?.holders ?? [], others, label);
  }
});

Deno.test("a watch's report has the subjects, as text, and those whom no chain explains", async () => {
  await using monitor = new Monitor({ tags: true });
  const subject = "<b>Q3</b>";
  await monitor.ingest([{ from: "ann", to: "bob", time: 1, subject }, {
    from: "xavier",
    to: "yan",
    time: 2,
    subject,
  }]);
  await monitor.watch("w", { sources: "ann", about: "q3" });
  const page =
    await (await createApp(monitor).request("http://localhost/watches/w/report?target=bob")).text();
  const text = page.replace(/<style>[^]*<\/style>/, "").replace(/<[^>]*>/g, " ");
  match(text, /messages[^.]* about +q3/);
  match(text, /Who had it[^]*\byan\b/);
  match(page, /no chain explains[^]*xavier/);
  ok(/(&lt;|&#60;)b(&gt;|&#62;)q3/.test(page) && !page.includes("<b>q3"));
});

Deno.test("whoever loads a file can have its tags kept, and an export gives them back", async () => {
  await using client = new Client();
  const get = async (path) => await (await client.send(`GET ${path}`)).json();
  const mail = (from, to, second) =>
    `From x Mon Jan  1 00:00:00 2024\nFrom: ${from}@example.com\nTo: ${to}@example.com\n` +
    `Date: Mon, 1 Jan 2024 00:00:0${second} +0000\nMessage-ID: <${second}@example.com>\n` +
    "Subject: Re: Q3\n\nProject\n> Heron\n\n";
  await assertRefused(client.send("GET /topics"), [400, /keeps no tags/]);
  await client.send("POST /events?format=mbox", mail("x", "y", 0));
  const file = mail("x", "y", 0) + mail("a", "b", 1) + mail("b", "c", 2);
  const posted = await client.send(
    "POST /events?format=mbox&tags=subject&phrase=project+heron",
    file,
  );
  const { accepted, lackingTags, notices } = await posted.json();
  deepEqual([accepted, lackingTags, /new store/.test(notices.at(-1).text)], [2, 1, true]);
  deepEqual((await get("/topics?within=1h")).topics.map(({ tag }) => tag), [
    "phrase:project heron",
    "subject:q3",
  ]);
  const { holders } = await get("/cascade?about=FW:+Q3");
  deepEqual(holders.map(({ generation }) => generation), [0, 1, 2]);
  equal((await get("/cascade?about=q4")).unknown[0].nearest[0], "subject:q3");
  await assertRefused(client.send("GET /events?about=q4"), [404, /nearest tags.*subject:q3/]);

  await using other = new Client();
  await other.send("POST /events?tags=all", await (await client.send("GET /events")).text());
  deepEqual(
    await Array.fromAsync(other.monitor.events()),
    await Array.fromAsync(client.monitor.events()),
  );
});

Deno.test("a topic that needs tags which are not kept is refused with the remedy", async () => {
  await using monitor = new Monitor({ tags: ["subject"], phrases: ["Heron"] });
  const app = createApp(monitor);
  const send = (method, path, body) => app.request(`http://localhost${path}`, { method, body });
  const put = (about) => send("PUT", "/watches/w", JSON.stringify({ about }));
  await assertRefused(put("file:*.xlsx"), [400, /--tags file too/]);
  await assertRefused(put(["subject:q3", "case:42", "sha256:ab*"]), [400, /--tags own,sha256 too/]);
  await assertRefused(put("phrase:falcon"), [400, /--phrase TEXT/]);
  await assertRefused(send("GET", "/cascade?about=link:a.example"), [400, /--tags link/]);
  deepEqual(await monitor.watches(), []);

  const warningsOf = async (about) => (await monitor.watch("w", { about })).warnings ?? [];
  deepEqual(await warningsOf(["subject:q3", "phrase:her*"]), []);
  match((await warningsOf("plan.xlsx"))[0], /If it is a file or a link, none will/);
  await send("POST", "/events?tags=file", "from,to,time,attachments\na,b,1,other.xlsx\n");
  match((await warningsOf("file:plan.xlsx"))[0], /New events get no tags of the kind file/);
});

Deno.test("a kept ranking of topics pages whole, and yields to a post and a deletion", async () => {
  await using monitor = new Monitor({ tags: true });
  const message = (n) => ({ id: `m${n}`, from: "a", to: "b", time: n, tags: [`case:${n}`] });
  await monitor.ingest(Array.from({ length: 1100 }, (_, n) => message(n)));
  const tags = new Set();
  let cursor;
  while (cursor !== null) {
    const page = await monitor.topics({ limit: 400, cursor });
    for (const { tag } of page.topics) tags.add(tag);
    cursor = page.next;
  }
  equal(tags.size, 1100);
  const first = async () => (await monitor.topics({ limit: 1 })).topics[0].tag;
  await monitor.ingest({ ...message(2000), to: ["b", "c"] });
  equal(await first(), "case:2000");
  await monitor.deleteMessage("m2000");
  equal(await first(), "case:0");
});
