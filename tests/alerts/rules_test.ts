import { Monitor } from "../../mod.ts";
import { PatternSet } from "../../streams/monitor/alert_rules/patterns.ts";
import { deepEqual, equal, ok } from "../deps/assert.ts";
import { fc } from "../deps/fast_check.ts";
import { assertRefused, Client } from "../http/support/client.ts";
import { forAll } from "../support/scenarios.ts";

const textOf = (letters, maxLength) =>
  fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength });

Deno.test("a set of patterns matches just what their regular expressions do", async () => {
  const patterns = fc.array(textOf("aab**@", 8), { maxLength: 6 });
  await forAll(fc.tuple(patterns, textOf("aab@", 9)), ([patterns, name]) => {
    const matching = patterns.filter((pattern) =>
      new RegExp(`^${pattern.replaceAll("*", ".*")}$`).test(name)
    );
    const found = new PatternSet(patterns).match(name);
    ok(found === undefined ? matching.length === 0 : matching.includes(found));
  }, 10_000);
});

Deno.test("a pattern that would stall a regular expression is answered", () => {
  equal(new PatternSet([`${"*a".repeat(400)}*b*`]).match("a".repeat(1000)), undefined);
});

Deno.test("patterns are normalised as names are, and only * is special", async () => {
  await using monitor = new Monitor({ region: "GB" });
  const reached = {
    "Chief <CEO@Example.com>": "ceo@example.com",
    " *@Press.Example ": "cy@press.example",
    "020 7946 0001": "+442079460001",
    "+44 (0)161 *": "+441614960001",
    "CFO*": "cfo@example.com",
    "Desk*": "Desk7",
    "a?c*": "a?c",
  };
  const others = ["desk8", "abc", "cy@press.example.org", "+442079460002"];
  await monitor.watch("w", { sources: "s", alerts: [{ reaches: Object.keys(reached) }] });
  await monitor.ingest({ from: "s", to: [...Object.values(reached), ...others], time: 1 });
  const { alerts } = await monitor.listAlerts();
  deepEqual(alerts.map(({ vertex }) => vertex).sort(), Object.values(reached).sort());
});

Deno.test("a bad rule or pattern is a 400 that says what to change", async () => {
  await using client = new Client({}, { region: "GB" });
  const refusals = [
    [{ reaches: ["x"] }, /"alerts" must be a list of rules such as/],
    [["x"], /alert 1 must be a rule such as/],
    [[{ count: 1 }, {}], /alert 2 must have one of reaches, outside, count; write it as/],
    [[{ count: 1, reaches: ["x"] }], /make a rule of each/],
    [[{ reach: ["x"] }], /must be one of reaches, outside, count, maxHops, got "reach"/],
    [[{ count: 1, webhook: "http://127.0.0.1:1" }], /got "webhook"/],
    [[{ reaches: "x" }], /"reaches" of alert 1 must be a list of one or more patterns/],
    [[{ outside: [] }], /"outside" of alert 1 must be a list of one or more/],
    [[{ reaches: [null] }], /each pattern in "reaches" of alert 1 must be text/],
    [[{ reaches: [" "] }], /a pattern must be a name/],
    [[{ reaches: [".*@press\\.example"] }], /not a regular expression; write \*/],
    [[{ outside: ["@example.com"] }], /put \* before the @/],
    [[{ reaches: ["a@x.example, b@x.example"] }], /a pattern of its own/],
    [[{ reaches: ["020 7*"] }], /must be international/],
    [[{ reaches: ["x".repeat(1001)] }], /idLength/],
    [[{ count: 0 }], /"count" of alert 1 must be a whole number from 1/],
    [[{ count: "5" }], /whole number/],
    [[{ count: 5, maxHops: 1.5 }], /"maxHops" of alert 1 must be a whole number from 1/],
    [Array(101).fill({ count: 1 }), /at most 100 rules/],
    [[{ reaches: Array(10_001).fill("x") }], /at most 10000 patterns/],
  ];
  for (const [alerts, message] of refusals) {
    await assertRefused(client.send("PUT /watches/w", { sources: "a", alerts }), [400, message]);
  }
  deepEqual(await client.monitor.watches(), []);
});

Deno.test("a person with aliases matches by any of their names", async () => {
  const aliases = { bob: ["bob@example.com"], cy: ["cy@press.example", "+12025550101"] };
  await using monitor = new Monitor({ aliases });
  const rules = [{ reaches: ["*@press.example"] }, { outside: ["*@example.com"] }];
  await monitor.watch("w", { sources: "s", alerts: rules });
  await monitor.ingest({ from: "s", to: ["bob@example.com", "+12025550101"], time: 1 });
  const { alerts } = await monitor.listAlerts();
  deepEqual(alerts.map(({ rule, vertex }) => `${rule} ${vertex}`), ["outside cy", "reaches cy"]);
});
