import { deepStrictEqual, strictEqual } from "../deps/assert.ts";
import { Webhook } from "../deps/standardwebhooks.ts";
import { alertDestinations, Monitor, readGraph } from "../../mod.ts";
import { cli, runProcess } from "../support/cli.ts";
import { serve, until } from "../support/serve.ts";
import { assertAsReleased, INPUTS } from "./answers.ts";
import { receiver, SECRET } from "./receiver.ts";

const EVENTS = [...await readGraph(`${INPUTS}/rules.csv`)];
const DESTINATIONS = ["webhook", "slack", "alertmanager"];

const timeless = (alert) => ({ ...alert, raised: typeof alert.raised });
const byId = (alerts) => alerts.map(timeless).sort((a, b) => a.id < b.id ? -1 : 1);

/** What the first post to each destination held, but for the clock and the wording. */
function payloadsAt(destinations) {
  const [[webhook], [slack], [alertmanager]] = DESTINATIONS.map(destinations.postsTo);
  const { type, timestamp, data } = new Webhook(SECRET).verify(webhook.text, webhook.headers);
  const isDate = (text) => Date.parse(text) > 0;
  return {
    types: [webhook, slack, alertmanager].map(({ headers }) => headers["content-type"]),
    webhook: { type, timestamp: isDate(timestamp), alerts: byId(data.alerts) },
    slack: { text: typeof slack.body.text, blocks: slack.body.blocks.length > 0 },
    path: alertmanager.pathname,
    alertmanager: alertmanager.body.map(({ labels, annotations, endsAt }) => ({
      labels,
      annotations: [typeof annotations.summary, typeof annotations.description],
      endsAt: isDate(endsAt),
    })),
  };
}

// Receivers tell repeats by an alert's id, so it must outlast an upgrade.
Deno.test("every rule raises its released alerts, with their ids", async () => {
  const watches = {
    reaches: { alerts: [{ reaches: ["d", "f*"] }] },
    outside: { alerts: [{ outside: ["b", "c", "e"] }] },
    count: { alerts: [{ count: 2 }, { count: 3 }] },
    maxHops: { alerts: [{ reaches: ["*"], maxHops: 1 }, { count: 2, maxHops: 1 }] },
    since: { since: 3, alerts: [{ reaches: ["b"] }] },
    sources: { sources: ["z", "g"], alerts: [{ reaches: ["e"] }] },
    ruled: {
      until: 9,
      strict: true,
      undirected: true,
      blocked: "e",
      maxWait: 5,
      alerts: [{ count: 1 }],
    },
    limit: { alerts: [{ reaches: ["*"] }] },
  };
  const answers = {};
  for (const [id, spec] of Object.entries(watches)) {
    await using monitor = new Monitor({ limits: id === "limit" ? { alertsPerRule: 1 } : {} });
    const heard = [];
    monitor.alerts(id).subscribe((alert) => heard.push(alert));
    await monitor.watch(id, { sources: "a", ...spec });
    await monitor.ingest(EVENTS);
    const { count, alerts } = await monitor.listAlerts({ watch: id });
    await until(() => heard.length === count);
    deepStrictEqual(byId(heard), byId(alerts.map(({ delivery: _, ...alert }) => alert)));
    answers[id] = byId(alerts);
  }
  assertAsReleased("647a8d0/alerts", answers);
});

Deno.test("each destination gets its released payload, from a script and from serve", async () => {
  const allGotOne = (destinations) => DESTINATIONS.every((to) => destinations.postsTo(to).length);
  {
    await using destinations = receiver();
    const urls = Object.fromEntries(DESTINATIONS.map((to) => [to, destinations.url(to)]));
    await using monitor = new Monitor({
      destinations: alertDestinations({ ...urls, secret: SECRET }),
    });
    await monitor.watch("default", { sources: "a", alerts: [{ reaches: ["d"] }] });
    await monitor.ingest(EVENTS);
    await until(() => allGotOne(destinations));
    assertAsReleased("647a8d0/payloads", payloadsAt(destinations));
  }
  await using destinations = receiver();
  const options = { cwd: INPUTS, env: destinations.env(...DESTINATIONS) };
  await using _ = await serve("rules.csv --db :memory: --source a --reaches d", options);
  await until(() => allGotOne(destinations));
  assertAsReleased("647a8d0/payloads", payloadsAt(destinations));
});

Deno.test("test-alert sends to each destination, and exits with 1 if one fails", async () => {
  await using destinations = receiver();
  const env = destinations.env(...DESTINATIONS);
  strictEqual((await runProcess(cli("test-alert"), { env })).code, 0);
  const { webhook: { type, alerts: [{ rule }] } } = payloadsAt(destinations);
  deepStrictEqual([type, rule], ["lightcone.test", "test"]);
  destinations.refusing.add("slack");
  strictEqual((await runProcess(cli("test-alert"), { env })).code, 1);
});
