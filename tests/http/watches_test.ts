import assert from "node:assert/strict";
import { assertRefused, Client, serve } from "./support/client.ts";

Deno.test("a watch is made, replaced, listed and removed", async () => {
  await using client = new Client({}, { limits: { watches: 1 } });
  assert.equal((await client.send("PUT /watches/w", { sources: ["a"] })).status, 201);
  const replaced = await client.send("PUT /watches/w", { sources: "b", until: 9, strict: true });
  const watch = { id: "w", sources: ["b"], blocked: [], until: 9, strict: true, undirected: false };
  const { version, ...answer } = await replaced.json();
  assert.deepEqual([replaced.status, answer], [200, watch]);
  assert.deepEqual(await client.json("GET /watches"), { watches: [{ ...watch, version }] });
  await assertRefused(client.send("PUT /watches/x", { sources: "a" }), [409, /"watches" \(1\)/]);
  assert.equal((await client.send("DELETE /watches/w")).status, 204);
  for (const line of ["DELETE /watches/w", "GET /watches/w", "GET /watches/w/vertices/b"]) {
    await assertRefused(client.send(line), [404, /no watch "w"/]);
  }
});

Deno.test("a bad watch is a 400", async () => {
  await using client = new Client();
  await assertRefused(client.send("PUT /watches/w"), [400, /it is empty/]);
  await assertRefused(client.send("PUT /watches/w", null), [400, /an object such as/]);
  await assertRefused(client.send("PUT /watches/w", { source: "a" }), [400, /got "source"/]);
  await assertRefused(client.send("PUT /watches/a%2Fb", { sources: "a" }), [400, /its id/]);
});

Deno.test("a late event repairs the next snapshot", async () => {
  await using client = new Client();
  await client.json("PUT /watches/w", { sources: "a" });
  await client.post("a>b@8 b>c@5 c>d@6");
  assert.equal((await client.json("GET /watches/w")).reached, 1);
  await client.post("a>b@2");
  assert.deepEqual((await client.json("GET /watches/w")).arrivals, [
    { vertex: "b", arrival: 2, hops: 1, via: "a" },
    { vertex: "c", arrival: 5, hops: 2, via: "b" },
    { vertex: "d", arrival: 6, hops: 3, via: "c" },
  ]);
});

Deno.test("a snapshot takes pages, a search and a time", async () => {
  await using client = new Client();
  await client.post("a>bob@1 a>+15550100001@2 a>15550100002@3");
  await client.json("PUT /watches/w", { sources: "a" });
  const arrivals = async (query: string) =>
    (await client.json(`GET /watches/w?${query}`)).arrivals
      .map(({ arrival }: { arrival: number }) => arrival);
  const { next } = await client.json("GET /watches/w?limit=1");
  assert.deepEqual(await arrivals(`cursor=${next}`), [2, 3]);
  assert.deepEqual(await arrivals("search=BO"), [1]);
  assert.deepEqual(await arrivals("search=+1555"), [2]);
  for (const asOf of ["2", "1970-01-01T00:00:02Z", "1970-01-01T01:00:02+01:00"]) {
    assert.deepEqual(await arrivals(`asOf=${asOf}`), [1, 2]);
  }
});

Deno.test("the paper's example, by vertex", async () => {
  await using client = new Client();
  await client.post("a>b@1 f>h@2 a>f@3 b>c@4 f>c@5 a>b@6 c>b@6 a>f@7 b>c@7 b>a@8 f>g@8 g>a@9");
  await client.json("PUT /watches/w", { sources: "a", since: 2 });
  const { arrival, intervals, paths } = await client.json("GET /watches/w/vertices/c");
  assert.equal(arrival, 5);
  assert.deepEqual(intervals, [
    { start: 3, end: 5, dominated: false },
    { start: 6, end: 7, dominated: false },
  ]);
  assert.deepEqual(paths.fastest.map(({ to }: { to: string }) => to), ["b", "c"]);
  assert.deepEqual((await client.json("GET /watches/w/vertices/c?until=6")).intervals, [
    intervals[0],
  ]);
  await assertRefused(client.send("GET /watches/w/vertices/h"), [404, /has not reached "h"/]);
});

Deno.test("origins follow the rules in the query", async () => {
  await using client = new Client();
  await client.post("a>+15550100001@1 +15550100001>c@2 c>z@2 z>y@3");
  const origins = async (query: string) =>
    (await client.json(`GET /origins/z?${query}`)).origins
      .map(({ vertex }: { vertex: string }) => vertex).sort();
  assert.deepEqual(await origins("strict=false"), ["+15550100001", "a", "c"]);
  assert.deepEqual(await origins("strict"), ["c"]);
  assert.deepEqual(await origins("since=2"), ["+15550100001", "c"]);
  assert.deepEqual(await origins("until=1"), []);
  assert.deepEqual(await origins("blocked=x&blocked=+15550100001"), ["c"]);
  assert.deepEqual(await origins("undirected=true&since=3"), ["y"]);
});

Deno.test("unknown parameters and bad values are a 400", async () => {
  await using client = new Client();
  await client.json("PUT /watches/w", { sources: "a" });
  const cases: [string, RegExp][] = [
    ["/watches/w?asof=1", /no parameter "asof"; this route takes limit, cursor, asOf, .*search/],
    ["/watches/w?constructor=1", /no parameter "constructor"/],
    ["/watches?limit=1", /takes none/],
    ["/watches/w?limit=", /"limit" must be a whole number/],
    ["/watches/w?limit=-1", /"limit" must be a whole number/],
    ["/watches/w?limit=10001", /0 to 10000/],
    ["/watches/w?limit=1&limit=2", /given 2 times/],
    ["/watches/w?cursor=x", /"cursor"/],
    ["/watches/w?asOf=soon", /"asOf": "soon" is not a time/],
    ["/watches/w?asOf=", /"asOf"/],
    ["/origins/a?strict=yes", /one of true, false/],
    ["/origins/a?since=2&until=1", /since/],
  ];
  for (const [path, message] of cases) {
    await assertRefused(client.send(`GET ${path}`), [400, message]);
  }
});

Deno.test("any name can be asked for in a path", async () => {
  await using client = new Client();
  await using server = serve(client.app);
  const names = ["a/b", "a/../b", "a+b@example.com", "100%", "%2F", "%25", "x.json", "...", "å ?#"];
  const segments = new Map(
    [...names, "two\nlines"].map((name) => [name, encodeURIComponent(name)]),
  );
  segments.set("+15550100001", "+15550100001").set(".", ".%20").set("..", "..%20");
  await client.json("POST /events", { from: "s", to: [...segments.keys()], time: 1 });
  await client.json("PUT /watches/my%20w+1", { sources: "s" });
  for (const [name, segment] of segments) {
    const get = async (path: string) => await (await fetch(server.url + path + segment)).json();
    assert.equal((await get("/watches/my%20w+1/vertices/")).vertex, name);
    assert.deepEqual((await get("/origins/")).origins, [{ vertex: "s", departure: 1 }]);
  }
});
