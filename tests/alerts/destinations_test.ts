import { join } from "node:path";
import { alertDestinations, Monitor } from "../../mod.ts";
import { sqliteStore } from "../../streams/monitor/stores/sqlite_store.ts";
import { deepEqual, doesNotMatch, equal, match } from "../deps/assert.ts";
import { lacks, Running, tempFolder } from "../support/cli.ts";
import { until } from "../support/serve.ts";
import { ANYONE, flood, Receiver, SECRET, status } from "./receiver.ts";

const NEEDS_ALERTMANAGER = { ignore: lacks("prometheus-alertmanager") };

async function watching(options) {
  const monitor = new Monitor(options);
  const said = [];
  monitor.notices.subscribe(({ message }) => said.push(message));
  await monitor.watch("w", ANYONE);
  return Object.assign(monitor, { said });
}

function repeatingOften(alertmanager, changes = {}) {
  const [one] = alertDestinations({ alertmanager });
  return [{ ...one, firing: { ...one.firing, repeatMs: 100, ...changes } }];
}

async function startAlertmanager(cwd, address = "127.0.0.1:0") {
  const running = new Running([
    ...["prometheus-alertmanager", "--config.file=config.yml", "--storage.path=."],
    ...["--cluster.listen-address=", `--web.listen-address=${address}`],
  ], { cwd });
  let at;
  while (!at) at = /Listening on.*(127\.0\.0\.1:\d+)/.exec(await running.stderr.next())?.[1];
  const shown = async () => await (await fetch(`http://${at}/api/v2/alerts`)).json();
  return Object.assign(running, { at, shown });
}

Deno.test(
  "every Alertmanager has the alerts, also after restarts",
  NEEDS_ALERTMANAGER,
  async () => {
    using folder = tempFolder({ "config.yml": "route: { receiver: r }\nreceivers: [{ name: r }]" });
    await using steady = await startAlertmanager(folder.path);
    const open = (at) =>
      watching({
        store: sqliteStore(join(folder.path, "events.db")),
        destinations: repeatingOften(`http://${at} http://${steady.at}`),
      });
    let address;
    {
      await using first = await startAlertmanager(folder.path);
      await using monitor = await open(address = first.at);
      await monitor.ingest(flood(70));
      for (const one of [first, steady]) await until(async () => (await one.shown()).length === 70);
    }
    await using monitor = await open(address);
    await until(() => monitor.said.length > 0);
    match(monitor.said[0], /^Cannot repeat alerts to alertmanager 1 of 2: /);
    await monitor.ingest(flood(1, "late"));
    await until(async () =>
      (await monitor.listAlerts()).alerts[0].delivery.alertmanager === "sent"
    );

    await using again = await startAlertmanager(folder.path, address);
    await until(async () => (await again.shown()).length === 71);
    const ends = async (one) =>
      (await one.shown()).map(({ labels, endsAt }) => `${labels.id} ${endsAt}`).sort();
    await until(async () => `${await ends(again)}` === `${await ends(steady)}`);
  },
);

Deno.test("repeats leave out an erased person, and stop when an alert ends", async () => {
  await using receiver = new Receiver();
  const destinations = repeatingOften(receiver.url);
  await using monitor = await watching({ destinations });
  await monitor.ingest(flood(2));
  await until(() => receiver.requests.length > 1);
  await monitor.erase("v0");
  const seen = receiver.requests.length + 1;
  await until(() => receiver.requests.length > seen);
  deepEqual(receiver.requests[seen].json.map(({ labels }) => labels.vertex), ["v1"]);
  destinations[0].firing.lastsMs = 1;
  const last = receiver.requests.length + 1;
  await new Promise((resolve) => setTimeout(resolve, 400));
  equal(receiver.requests[last], undefined);
});

Deno.test("Slack's cause is shown, and a permanent one is not soon tried again", async () => {
  const answers = [
    [404, "no_service", /404 \(no_service\); 1 wait, and the next try is in 3600 s$/],
    [400, "user_not_found", /400 \(user_not_found\); .* in 3600 s$/],
    [410, "channel_is_archived", /410 \(channel_is_archived\); .* in 86400 s$/],
    [500, "rollup_error", /500 \(rollup_error\); .* in 1 s$/],
    [429, "rate_limited", /429 \(rate_limited\); .* in 1 s$/],
    [403, "<p>No way to /private-path</p>".repeat(999), /answered 403; .* in 1 s$/],
  ];
  for (const [code, body, expected] of answers) {
    await using receiver = new Receiver();
    receiver.answer = () => new Response(body, { status: code });
    await using monitor = await watching({
      destinations: alertDestinations({ slack: receiver.url }),
    });
    await monitor.ingest(flood(1));
    await until(() => monitor.said.length > 0);
    match(monitor.said[0], expected);
  }
});

Deno.test("an alert that Slack cannot take rests, and the next goes out", async () => {
  await using receiver = new Receiver();
  receiver.answer = ({ body }) =>
    body.includes("v0") ? new Response("invalid_blocks", { status: 400 }) : status(200);
  await using monitor = await watching({
    destinations: alertDestinations({ slack: receiver.url }),
  });
  await monitor.ingest(flood(1));
  await until(() => monitor.said.length > 0);
  match(monitor.said[0], /\(invalid_blocks\); its next try is in an hour/);
  await monitor.ingest(flood(1, "next"));
  const states = async () => (await monitor.listAlerts()).alerts.map((one) => one.delivery.slack);
  await until(async () => `${await states()}` === "sent,retrying");
  equal(receiver.requests.length, 2);
});

Deno.test("an orderly stop waits for a slow receiver, and so repeats nothing", async () => {
  await using receiver = new Receiver();
  receiver.answer = () => new Promise((resolve) => setTimeout(resolve, 2500, status(200)));
  using folder = tempFolder();
  const destinations = alertDestinations({ webhook: receiver.url, secret: SECRET });
  for (const events of [flood(1), []]) {
    const store = sqliteStore(join(folder.path, "events.db"));
    await using monitor = await watching({ store, destinations });
    await monitor.ingest(events);
  }
  equal(receiver.requests.length, 1);
});

Deno.test("a signing key outside 24 to 64 bytes gets a warning", async () => {
  for (const [bytes, warnings] of [[23, 1], [24, 0], [64, 0], [65, 1]]) {
    const secret = `${SECRET} whsec_${btoa("k".repeat(bytes))}`;
    const destinations = alertDestinations({ webhook: "http://127.0.0.1:1", secret });
    await using monitor = await watching({ destinations });
    equal(monitor.said.filter((text) => text.includes(`key of ${bytes} bytes`)).length, warnings);
    doesNotMatch(monitor.said.join(), /whsec/);
  }
});
