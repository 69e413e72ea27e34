import { createApp, Monitor } from "../../../mod.ts";
import { deepEqual, doesNotMatch, equal, match } from "../../deps/assert.ts";
import { LINK, passedDown, RULE } from "./worms.ts";

async function ask(monitor, path, spec) {
  const headers = { "Content-Type": "application/json" };
  const request = spec && { method: "PUT", headers, body: JSON.stringify(spec) };
  const response = await createApp(monitor).request(`/watches/${path}`, request);
  return { status: response.status, text: await response.text() };
}

const REFUSED = [
  [{}, /"sources"/],
  [{ alerts: [{ count: 3 }] }, /"sources"/],
  [{ alerts: [RULE, { count: 3 }] }, /add "sources" or "about"/],
  [{ about: "x", maxWait: 5 }, /cannot obey "maxWait/],
  [{ alerts: [RULE], blocked: ["a"] }, /cannot obey "blocked/],
  [{ alerts: [{ forwarders: 0 }] }, /whole number from 1/],
  [{ alerts: [{ forwarders: 2, within: "soon" }] }, /within.*such as/],
  [{ alerts: [{ forwarders: 2, ignore: [""] }] }, /ignore.* must be a text/],
  [{ alerts: [{ forwarders: 2, maxHops: 2 }] }, /about outbreaks, got "maxHops/],
  [{ sources: "a", alerts: [{ count: 2, within: 5 }] }, /add "forwarders/],
];

Deno.test("a watch that makes no sense is refused with the cause", async () => {
  await using monitor = new Monitor({ tags: true });
  for (const [spec, cause] of REFUSED) {
    const { status, text } = await ask(monitor, "w", spec);
    equal(status, 400);
    match(JSON.parse(text).error, cause);
  }
});

Deno.test("a rule that needs tags is refused, with the remedy, where none are kept", async () => {
  await using monitor = new Monitor();
  for (const spec of [{ alerts: [RULE] }, { sources: "a", alerts: [RULE] }, { about: "x" }]) {
    const { status, text } = await ask(monitor, "w", spec);
    equal(status, 400);
    match(text, /keeps no tags.*--tags all/);
  }
});

Deno.test("a stored outbreak rule is normal, and can be put back as it is", async () => {
  await using monitor = new Monitor({ tags: true });
  const ignore = ["https://www.Example.com/footer/"];
  const made = await ask(monitor, "w", { alerts: [{ forwarders: 4, ignore }] });
  const { id: _, ...watch } = JSON.parse(made.text);
  deepEqual(watch.alerts, [{ forwarders: 4, within: 3600, ignore: ["example.com/footer"] }]);
  deepEqual(await ask(monitor, "w", watch), { status: 200, text: made.text });
});

Deno.test("every question has an answer or a reason, for a watch with no source", async () => {
  await using monitor = new Monitor({ tags: true });
  await monitor.ingest(passedDown("ann bob cat"));
  await monitor.watch("topic", { about: LINK });
  await monitor.watch("any", { alerts: [RULE] });
  const answers = {
    "topic/vertices/cat": [200, /"fastest":null/],
    "topic/vertices/ann": [404, /starts from/],
    "topic/gatekeepers": [400, /has no source; make one with an origin/],
    "topic/report?target=ann&target=cat": [200, /Who had .*got it, from 1 origin.*is an origin/s],
    "topic/report": [200, /lightcone cascade .*--about/s],
    "any": [200, /"reached":0/],
    "any/vertices/cat": [404, /only looks for outbreaks/],
    "any/report": [400, /only looks for outbreaks/],
  };
  for (const [path, [status, says]] of Object.entries(answers)) {
    const answer = await ask(monitor, path);
    equal(answer.status, status, path);
    match(answer.text, says);
    doesNotMatch(answer.text, /undefined|NaN|refused for as long/);
  }
  const { rows, unlimited } = await monitor.outline("topic", { vertex: "cat" });
  deepEqual([rows.map(({ viaRank }) => viaRank), unlimited], [[0, 1], undefined]);
});
