import { DEMO_OUTBREAKS, demoTicks } from "../../streams/cli/serve/demo.ts";
import { Monitor } from "../../streams/monitor/monitor.ts";
import { deepEqual, equal, match, ok } from "../deps/assert.ts";
import { alertsOf, LINK, passedDown } from "../monitor/outbreaks/worms.ts";
import { CHECKOUT, cli, runProcess, tempFolder } from "../support/cli.ts";
import { serve } from "../support/serve.ts";

Deno.test("serve makes a watch of --forwarders and --about, with no --source", async () => {
  using folder = tempFolder();
  const rules = "--about bait --count 3 --forwarders 2 --within 1m --ignore case:*";
  await using server = await serve(`--tags all ${rules}`, { cwd: folder.path });
  await server.post(passedDown("ann bob cat dan", { tags: [LINK, "case:7"] }));
  const { alerts } = await server.json("GET /alerts");
  deepEqual(alerts.map(({ rule, tag }) => [rule, tag]).sort(), [
    ["count", undefined],
    ["forwarders", LINK],
  ]);
  await server.stop("SIGINT");

  await using untagged = await serve([], { cwd: folder.path });
  match((await untagged.stop("SIGINT")).stderr, /needs tags.*add --tags all.*"default"/);
});

Deno.test("serve refuses --forwarders if it keeps no tags", async () => {
  const { code, stderr } = await runProcess(cli("serve --db :memory: --port 0 --forwarders 2"));
  equal(code, 1);
  match(stderr, /keeps no tags.*--tags all/);
});

Deno.test("the demo's newsletters raise nothing, and its link is caught as it spreads", async () => {
  await using monitor = new Monitor({ tags: true });
  await monitor.watch("w", { alerts: [DEMO_OUTBREAKS] });
  const ticks = demoTicks(0);
  async function play(seconds, step = seconds) {
    for (let played = 0; played < seconds; played += step, await alertsOf(monitor)) {
      await monitor.ingest(Array.from({ length: 4 * step }, () => ticks.next().value).flat());
    }
  }
  await play(9 * 60);
  const [footer] = (await monitor.topics({ search: "link:*" })).topics;
  ok(footer.holders > 100, `only ${footer.holders} had a newsletter`);
  deepEqual(await alertsOf(monitor), []);

  await play(60, 1);
  const [{ tag, spread }] = await alertsOf(monitor);
  equal(tag, "link:parcel-fee.example/track");
  await play(40 * 60, 300);
  equal((await alertsOf(monitor)).length, 1);
  ok(5 * spread.holders < (await monitor.cascade({ about: tag })).count);
});

Deno.test("serve makes a watch of --message, if it keeps the tags for that", async () => {
  const args = "examples/leak.mbox --db :memory: --message memo@example.com";
  await using server = await serve(`${args} --tags all --about lunhc --reaches *@press.example`, {
    cwd: CHECKOUT,
  });
  const [{ path }] = (await server.json("GET /alerts")).alerts;
  deepEqual(path.map(({ from }) => from.split("@")[0]), ["ceo", "finance", "planning", "sales"]);
  match((await server.stop()).stderr, /a text of --about matches no message/);

  const refused = await runProcess(cli(`serve ${args} --port 0 --tags subject`), { cwd: CHECKOUT });
  equal(refused.code, 1);
  match(refused.stderr, /keeps no tags of the kind thread or sha256.*--tags thread,sha256/);
});
