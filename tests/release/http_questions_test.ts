import { deepStrictEqual, match, strictEqual } from "../deps/assert.ts";
import { createApp, Monitor } from "../../mod.ts";
import { EventReader } from "../http/support/event_reader.ts";
import { serve } from "../support/serve.ts";
import { assertAsReleased, INPUTS } from "./answers.ts";
import { answersTo, exchange } from "./http_answers.ts";

// The routes, parameters, tokens and metrics that 647a8d0 added.

const input = (name) => Deno.readFileSync(`${INPUTS}/${name}`);
const post = (query, body) => ({ line: `POST /events${query}`, body });
const put = (id, body) => ({ line: `PUT /watches/${id}`, body });
const each = (path, queries) => queries.map((query) => `GET ${path}${query}`);
const RULES = [
  "since=3",
  "until=7",
  "strict",
  "undirected",
  "blocked=b",
  "maxWait=0.5",
  "maxHops=1",
];
const SET_UP = [
  put("w", { sources: "a", until: 8, alerts: [{ reaches: ["d"] }, { count: 2 }] }),
  post("", input("rules.csv")),
];

Deno.test("every route answers as released, under every parameter", async () => {
  await using monitor = new Monitor();
  const answers = await answersTo(createApp(monitor).request, [
    ...SET_UP,
    put("hasty", { sources: ["a", "gg"], maxWait: "1s" }),
    "GET /watches/hasty",
    put("hasty", { sources: ["a", "gg"], maxWait: 0.5 }),
    "GET /watches/hasty",
    "GET /watches",
    ...each("/watches/w", [
      "",
      "?maxHops=1",
      "?wait=false",
      "/vertices/d",
      "/vertices/d?maxHops=2",
    ]),
    ...each("/watches/w/gatekeepers", ["", "?limit=1", "?asOf=4", "?vertex=d", "?vertex=nobody"]),
    ...each("/watches/w/report", ["", "?target=d&asOf=7&maxHops=2"]),
    ...each("/origins/f?", RULES),
    ...each("/common-origins?target=f&seen=d=5&", ["", "limit=1", "target=dd", ...RULES]),
    "GET /common-origins",
    ...each("/alerts", ["", "?limit=1", "?watch=hasty", "?wait=false"]),
    ...each("/vertices", ["", "?search=B", "?limit=2"]),
    "GET /events?since=2&until=5",
    "GET /backup",
    "GET /access",
    "DELETE /events",
    "DELETE /events?id=m1",
    "DELETE /events?id=m1",
    put("ofE", { sources: "e" }),
    "DELETE /vertices/e",
    post("", input("rules.csv")),
    "GET /events",
    "GET /alerts",
  ]);
  assertAsReleased("647a8d0/routes", answers);
});

Deno.test("a posted file is read as released, under every parameter", async () => {
  const posts = [
    ["number.txt", "?format=snap&timeUnit=excel"],
    ["wide.csv", "?columns=time=when&timezone=Europe/Copenhagen&region=US"],
    ["slashes.csv", ""],
    ["slashes.csv", "?dateOrder=mdy"],
    ["mail.log", "?year=2020"],
    ["sms.xml", "?owner=+12025550100"],
    ["cyrillic.csv", "?encoding=windows-1251"],
    ["undelivered.csv", ""],
    ["undelivered.csv", "?keepUndelivered"],
    ["bad_row.csv", ""],
    ["bad_row.csv", "?skipBadRows"],
    ["note.mbox", ""],
    ["unordered.txt", ""],
    ["unordered.txt", "?resumable"],
    ["unordered.txt", "?preview"],
    ["paper.txt", "?resumable"],
  ];
  const answers = {};
  for (const [file, query] of posts) {
    await using monitor = new Monitor();
    const limits = file === "paper.txt" ? { fileBytes: 10 } : {};
    const request = post(query, input(file));
    const { request: send } = createApp(monitor, { limits });
    answers[file + query] = await answersTo(send, [request, request, "GET /events"]);
  }
  assertAsReleased("647a8d0/posts", answers);
});

Deno.test("`next` leads through gatekeepers, common origins, alerts and names", async () => {
  await using monitor = new Monitor();
  const { request } = createApp(monitor);
  await answersTo(request, SET_UP);
  const lists = {
    gatekeepers: "/watches/w/gatekeepers?",
    origins: "/common-origins?target=f&",
    alerts: "/alerts?",
    vertices: "/vertices?",
  };
  for (const [list, path] of Object.entries(lists)) {
    const read = async (query) => await (await request(path + query)).json();
    const first = await read("limit=1");
    const rest = await read(`cursor=${first.next}`);
    deepStrictEqual([...first[list], ...rest[list]], (await read(""))[list]);
  }
});

Deno.test("a stream tells of alerts", async () => {
  await using monitor = new Monitor();
  await monitor.watch("w", { sources: "a", alerts: [{ reaches: ["b"] }] });
  const stream = new EventReader(await createApp(monitor).request("/watches/w/stream"));
  await stream.next();
  await monitor.ingest({ from: "a", to: "b", time: 1 });
  const alert = [await stream.next(), await stream.next()].find(({ event }) => event === "alert");
  deepStrictEqual(
    alert.data,
    (await monitor.listAlerts()).alerts.map(({ delivery: _, ...it }) => it)[0],
  );
});

Deno.test("each token has its released rights, as an option and as a variable", async () => {
  const requests = [
    ...SET_UP,
    ...each("/watches", ["", "/w", "/w/vertices/d", "/w/gatekeepers", "/w/report", "/w/outline"]),
    ...each("/", ["origins/d", "common-origins?target=d", "alerts", "vertices", "events"]),
    ...each("/", ["backup", "metrics", "health", "overview", ""]),
    ...["events?id=none", "vertices/none", "watches/none"].map((path) => `DELETE /${path}`),
  ].map((request) => typeof request === "string" ? { line: request } : request);
  async function rightsAt(send) {
    const answers = {};
    for (const token of ["all", "read", "ingest", "metrics", "wrong"]) {
      const headers = { Authorization: `Bearer ${token}` };
      const access = await exchange(send, { line: "GET /access", headers });
      const rights = JSON.parse(access.text).rights ?? [];
      answers[token] = Object.fromEntries(rights.map((right) => [right, true]));
      for (const request of requests) {
        answers[token][request.line] =
          (await exchange(send, { ...request, headers })).response.status;
      }
    }
    return answers;
  }
  await using monitor = new Monitor();
  const tokens = {
    token: "all",
    readToken: "read",
    ingestToken: "ingest",
    metricsToken: "metrics",
  };
  assertAsReleased("647a8d0/rights", await rightsAt(createApp(monitor, tokens).request));

  const env = {
    LIGHTCONE_TOKEN: "all",
    LIGHTCONE_READ_TOKEN: "read",
    LIGHTCONE_INGEST_TOKEN: "ingest",
    LIGHTCONE_METRICS_TOKEN: "metrics",
  };
  await using server = await serve("--db :memory:", { env });
  assertAsReleased(
    "647a8d0/rights",
    await rightsAt((path, init) => fetch(server.url + path, init)),
  );
});

Deno.test("the metrics of 647a8d0 keep their names, types and labels", async () => {
  const destinations = [{ name: "own", batch: { alerts: 1 }, send: () => Promise.resolve() }];
  await using monitor = new Monitor();
  const { request } = createApp(monitor, { destinations, secrets: { postmark: "a:b" } });
  await answersTo(request, [...SET_UP, "POST /hooks/postmark", "GET /alerts"]);
  const { text } = await exchange(request, "GET /metrics");
  const answers = {};
  for (const [, name, type] of text.matchAll(/^# TYPE (\S+) (\w+)$/gm)) {
    const labels = new RegExp(`^${name}\\{(.*)\\}`, "m").exec(text)?.[1].match(/\w+(?==")/g) ?? [];
    answers[name] = { type, labels: Object.fromEntries(labels.map((label) => [label, true])) };
  }
  assertAsReleased("647a8d0/metrics", answers, { mayAnswerMore: true });
  match(text, /^lightcone_requests_total\{.*route="\/watches\/:id".*status="201".*\} 1$/m);
  strictEqual(text.includes('lightcone_webhook_refusals_total{provider="postmark"} 1'), true);
});
