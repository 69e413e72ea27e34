import assert from "node:assert/strict";
import { generateKeyPairSync } from "node:crypto";
import { DEFAULT_LIMITS } from "../../streams/http/options.ts";
import { Ajv2020 } from "../deps/ajv.ts";
import { assertRefused, Client } from "./support/client.ts";
import { EventReader } from "./support/event_reader.ts";
import { edges } from "../support/scenarios.ts";

interface Operation {
  readonly security?: readonly object[];
  readonly parameters?: readonly { readonly name: string; readonly in: string }[];
  readonly responses: Record<string, { readonly content?: Record<string, { schema: object }> }>;
}

const TEXT = await Deno.readTextFile(new URL("../../docs/openapi.json", import.meta.url));
const OPERATIONS = new Map(
  Object.entries<object>(resolved(JSON.parse(TEXT).paths)).flatMap(([path, methods]) =>
    Object.entries(methods).map((
      [method, operation],
    ): [string, Operation] => [`${method.toUpperCase()} ${path}`, operation])
  ),
);
const { publicKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
const sendgrid = String(publicKey.export({ format: "pem", type: "spki" }));
const secrets = { twilio: "t", mailgun: "m", sendgrid, postmark: "p:p" };

/** A part of the document with references filled in, and no room for undocumented fields. */
function resolved(part: object) {
  const { components } = JSON.parse(TEXT);
  return JSON.parse(JSON.stringify(part), (_, value) => {
    if (value?.properties) return { ...value, additionalProperties: false };
    if (value?.$ref === undefined) return value;
    const [, , kind, name] = value.$ref.split("/");
    return resolved(components[kind][name]);
  });
}

function assertFits(value: unknown, schema: object): void {
  const ajv = new Ajv2020({ allowUnionTypes: true });
  assert.ok(ajv.validate(schema, value), `${ajv.errorsText()} in ${JSON.stringify(value)}`);
}

function requestFor(route: string): string {
  return route.replace("{id}", "w").replace(/\{\w+\}/, "b");
}

Deno.test("the document lists exactly the app's routes", async () => {
  await using client = new Client({ secrets });
  const routes = client.app.routes.filter(({ method }) => method !== "ALL").map((
    { method, path },
  ) => `${method} ${path.replace(/:(\w+)(?:\{.*\})?/g, "{$1}")}`);
  assert.deepEqual(new Set(OPERATIONS.keys()), new Set(routes));
});

Deno.test("exactly the routes that say so need the token, and all refuse a foreign host", async () => {
  await using guarded = new Client({ secrets, token: "s3cret" });
  await using local = new Client({ secrets });
  for (const [route, { security }] of OPERATIONS) {
    const challenge = (await guarded.send(requestFor(route))).headers.get("WWW-Authenticate");
    assert.equal(/^Bearer/.test(challenge ?? ""), security === undefined, route);
    const foreign = local.send(requestFor(route), undefined, { Host: "example.com" });
    await assertRefused(foreign, [403, /The host/]);
  }
});

Deno.test("each route takes exactly the query parameters listed", async () => {
  await using client = new Client();
  for (const [route, { security, parameters = [] }] of OPERATIONS) {
    if (security !== undefined) continue;
    const body = route.startsWith("POST") ? "a,b,1" : undefined;
    const { error } = await (await client.send(`${requestFor(route)}?unknown=1`, body)).json();
    const taken = /this route takes (.*)/.exec(error)?.[1].replace(/^none$/, "").match(/\w+/g);
    const listed = parameters.filter((parameter) => parameter.in === "query");
    assert.match(error, /"unknown"/, route);
    assert.deepEqual(new Set(taken), new Set(listed.map(({ name }) => name)), route);
  }
});

Deno.test("every route's answer has a listed status, type and shape", async () => {
  await using client = new Client({ secrets });
  const bodies = new Map<string, object>([
    ["POST /events", [...edges("a>b@1"), { from: "a", to: "b", time: 0, arrival: 1, id: 7 }]],
    ["PUT /watches/{id}", {
      sources: "a",
      since: 0,
      until: 9,
      maxWait: "1h",
      alerts: [{ count: 1 }],
    }],
  ]);
  for (const isWatching of [false, true]) {
    for (const [route, { responses }] of OPERATIONS) {
      if (isWatching) await client.monitor.watch("w", { sources: "a" });
      const response = await client.send(requestFor(route), bodies.get(route));
      const listed = responses[response.status];
      assert.ok(listed, `${route} answered ${response.status}`);
      const type = response.headers.get("Content-Type")?.split(";")[0];
      const schema = type === undefined ? undefined : listed.content?.[type]?.schema;
      assert.equal(schema === undefined, listed.content === undefined, `${route} gave ${type}`);
      if (type === "application/json") assertFits(await response.json(), schema!);
      else await response.body?.cancel();
    }
  }
});

Deno.test("a stream's events have the listed shapes", async () => {
  await using client = new Client();
  await client.monitor.watch("w", { sources: "a", alerts: [{ count: 1 }] });
  const stream = new EventReader(await client.send("GET /watches/w/stream"));
  assertFits((await stream.next()).data, resolved({ $ref: "#/components/schemas/Snapshot" }));
  await client.post("a>b@1");
  const later = [await stream.next(), await stream.next()];
  assert.deepEqual(later.map(({ event }) => event).sort(), ["alert", "change"]);
  for (const { event, data } of later) {
    const name = event === "alert" ? "Alert" : "Change";
    assertFits(data, resolved({ $ref: `#/components/schemas/${name}` }));
  }
});

Deno.test("answers to the optional parameters have the listed shapes", async () => {
  await using client = new Client();
  const watch = {
    sources: ["a", "z"],
    blocked: "nobody",
    alerts: [{ reaches: ["*"], maxHops: 2 }],
  };
  await client.json("PUT /watches/w", watch);
  await client.post("a>b@1 b>c@2");
  const requests = [
    ["POST /events", "?preview&skipBadRows", "a,b,1\na,b,2\na,b,soon\n"],
    ["POST /events", "?resumable", "a,b,1\n"],
    ["POST /events", "?resumable", "a,b,01/02/2024\n"],
    ["GET /watches/{id}", "?maxHops=1&wait=false"],
    ["GET /watches/{id}/gatekeepers", "?vertex=c"],
    ["GET /common-origins", "?target=c&seen=b=1&target=nobody"],
    ["GET /alerts", ""],
    ["GET /vertices", ""],
    ["DELETE /events", "?id=m1"],
  ];
  for (const [route, query, body] of requests) {
    const response = await client.send(requestFor(route) + query, body);
    assert.equal(response.status, body?.includes("/") ? 400 : 200, route);
    const { content } = OPERATIONS.get(route)!.responses[response.status];
    assertFits(await response.json(), content!["application/json"].schema);
  }
});

Deno.test("the reference pages name every route, parameter, limit and metric", async () => {
  const page = ["api", "options", "limits"]
    .map((name) => Deno.readTextFileSync(new URL(`../../docs/${name}.md`, import.meta.url))).join();
  await using client = new Client();
  const metrics = await (await client.send("GET /metrics")).text();
  const documented = [...OPERATIONS].filter(([route]) => !/hooks/.test(route));
  const names = [
    ...documented.map(([route]) => route.replace(/\{(\w+)\}/g, ":$1")),
    ...documented.flatMap(([, { parameters = [] }]) => parameters.map(({ name }) => name)),
    ...Object.keys(DEFAULT_LIMITS),
    ...metrics.match(/(?<=^# TYPE lightcone_)\w+/gm)!,
  ].filter((name) => !["file", "asset"].includes(name));
  assert.deepEqual(names.filter((name) => !page.includes(`\`${name}\``)), []);
});
