import { deepEqual, equal, match, ok, rejects, throws } from "../deps/assert.ts";
import { Monitor, readEdges, readGraph } from "../../mod.ts";
import { followInto, microsoft365Trace } from "../../streams/connectors/mod.ts";
import { lastValueFrom, toArray } from "../../streams/deps/rxjs.ts";
import { sqliteStore } from "../../streams/monitor/stores/sqlite_store.ts";
import { cli, outputOf, runProcess, tempFolder } from "../support/cli.ts";
import { until } from "../support/serve.ts";
import { DAY, failure, GraphStandIn, HOUR, MINUTE } from "./graph.ts";

const TENANT = "microsoft365://contoso.example";
const traceOf = (graph, query = "") => microsoft365Trace(TENANT + query, graph.options);
const edgesOf = (input, options = {}) => lastValueFrom(readEdges(input, options).pipe(toArray()));
const localPart = ({ to }) => to.split("@")[0];
const held = async (monitor) => (await Array.fromAsync(monitor.events())).map(localPart).sort();

Deno.test("90 days come in order and once, through pages, throttling and expiring tokens", async () => {
  await using graph = new GraphStandIn();
  Object.assign(graph, { pageRows: 7, tokenUses: 5, throttlesEvery: 4, ahead: -HOUR });
  const names = Array.from({ length: 300 }, (_, i) => `r${i}`);
  names.forEach((name, i) => graph.add(name, 89.9 * DAY * (1 - i / 300)));
  for (const status of ["failed", "pending", "expanded"]) graph.add(status, DAY, { status });
  graph.add("unreadable", DAY, { recipientAddress: null });
  const notices: string[] = [];
  const edges = await edgesOf(traceOf(graph), { onNotice: (text) => notices.push(text) });
  deepEqual(edges.map(localPart), names);
  match(notices.at(-1), /300 edges; 4 records gave no edge/);
  equal(edges[0].tags, undefined);
  const { logins, throttled, invalid } = graph.counts;
  ok(logins > 5 && throttled > 5 && invalid === 0, JSON.stringify(graph.counts));
});

Deno.test("a busy window is asked for in shorter ones, and loses no row at their seams", async () => {
  await using graph = new GraphStandIn();
  for (let i = 0; i < 56_000; i++) graph.add("bob", 2 + i / 4);
  equal((await readGraph(traceOf(graph, "?back=4h"))).edgeCount, 56_000);
});

Deno.test("the command line reads a trace with the released permissions, and waits as told", async () => {
  await using graph = new GraphStandIn();
  Object.assign(graph, { pageRows: 1, throttlesEvery: 2, retryAfter: 1 });
  for (const [to, days] of [["old", 3], ["bob", 1], ["cy", 0.5]]) graph.add(to, days * DAY);
  const args = `edges ${TENANT}?back=2d --tags subject --format jsonl`;
  const printed = await outputOf(cli(args), { env: graph.env });
  const edges = printed.trim().split("\n").map((line) => JSON.parse(line));
  deepEqual(edges.map(localPart), ["bob", "cy"]);
  deepEqual(edges[0].tags, ["subject:the plan"]);
  deepEqual([graph.counts.throttled, graph.counts.tooSoon], [1, 0]);
});

Deno.test("a page that is cut off or fails is asked for again", async () => {
  await using graph = new GraphStandIn();
  graph.add("bob", HOUR);
  const cutOff = new Response('{"value":[', { headers: { "Content-Encoding": "gzip" } });
  const faults = [failure(503, "Down", { "Retry-After": "0" }), cutOff];
  graph.intercept = ({ method }) => method === "GET" ? faults.shift() : undefined;
  deepEqual((await edgesOf(traceOf(graph, "?back=1d"))).map(localPart), ["bob"]);
});

Deno.test("rows that come late or change are found, also days later and after a restart", async () => {
  await using graph = new GraphStandIn();
  using folder = tempFolder();
  const open = () => new Monitor({ store: sqliteStore(`${folder.path}/db`), tags: ["subject"] });
  const follow = (monitor) => followInto(monitor, traceOf(graph, "?every=0.01s"));
  const [recent, days, weeks] = [
    graph.add("recent", 5 * MINUTE, { status: "gettingStatus" }),
    graph.add("days", 2 * DAY, { status: "pending" }),
    graph.add("weeks", 20 * DAY, { status: "quarantined" }),
  ];
  graph.add("never", 20 * DAY, { status: "quarantined" });
  graph.add("first", 20 * DAY, { messageId: null });
  {
    await using monitor = open();
    follow(monitor);
    await until(() => graph.counts.requests > 12);
    deepEqual(await held(monitor), ["first"]);
    recent.status = days.status = "delivered";
    graph.add("late", 50 * MINUTE);
    await until(() => monitor.status().events === 4);
    equal(monitor.status().duplicates, 0);
  }
  graph.ahead = 5 * DAY;
  weeks.status = "delivered";
  graph.add("meanwhile", 3 * DAY);
  await using monitor = open();
  follow(monitor);
  await until(() => monitor.status().events >= 6);
  deepEqual(await held(monitor), ["days", "first", "late", "meanwhile", "recent", "weeks"]);
  for await (const { tags } of monitor.events()) deepEqual(tags, ["subject:the plan"]);
  equal(graph.counts.invalid, 0);
});

Deno.test("neither a next link nor a redirect takes a secret to another origin", async () => {
  await using graph = new GraphStandIn();
  await using other = new GraphStandIn();
  let strays = 0;
  other.intercept = () => void strays++;
  graph.intercept = ({ method }) =>
    method === "GET" ? Response.json({ value: [], "@odata.nextLink": other.url }) : undefined;
  await rejects(edgesOf(traceOf(graph)), /next page is not at/);
  graph.intercept = () => new Response(null, { status: 307, headers: { Location: other.url } });
  await rejects(edgesOf(traceOf(graph)), /refused the login \(307\)/);
  equal(strays, 0);
});

Deno.test("a refusal at the start names its remedy, and no secret", async () => {
  await using graph = new GraphStandIn();
  const env = { ...graph.env, LIGHTCONE_MICROSOFT_CLIENT_SECRET: "hunter2" };
  const args = `serve ${TENANT} --follow --port 0 --db :memory:`;
  const { code, stderr } = await runProcess(cli(args), { env });
  match(stderr, /refused the login \(401, AADSTS7000215.*LIGHTCONE_MICROSOFT_CLIENT_SECRET/);
  deepEqual([code, stderr.includes("hunter2")], [1, false]);

  for (const [status, remedy] of [[401, /service principal/], [403, /Trace.Read.All/]]) {
    graph.intercept = ({ method }) => method === "GET" ? failure(status, "No") : undefined;
    await rejects(edgesOf(traceOf(graph), { follow: true }), remedy);
  }
  for (const query of ["?back=7", "?days=7d", "/x", ":1"]) {
    throws(() => traceOf(graph, query), /must look like/);
  }
  const unencrypted = {
    ...graph.options,
    graphUrl: graph.url.replace("127.0.0.1", "127.1.invalid"),
  };
  throws(() => microsoft365Trace(TENANT, unencrypted), /GRAPH_URL must be an origin with https/);
});
