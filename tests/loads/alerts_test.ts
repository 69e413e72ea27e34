import { join } from "node:path";
import { Monitor } from "../../mod.ts";
import { sqliteStore } from "../../streams/monitor/stores/sqlite_store.ts";
import { deepEqual } from "../deps/assert.ts";
import { tempFolder } from "../support/cli.ts";
import { until } from "../support/serve.ts";
import { csv, routesOf } from "./support.ts";

async function chainsOf(monitor) {
  const { alerts } = await monitor.listAlerts();
  return alerts.map(({ rule, path }) => `${rule} ${path.map(({ to }) => to).join("")}`).sort();
}

for (const restarts of [false, true]) {
  Deno.test(`alerts go with their load, or get the chain that is left${restarts ? ", across a restart" : ""}`, async () => {
    using folder = tempFolder();
    const sent = [];
    const send = (alerts) => Promise.resolve(void sent.push(...alerts.map(({ id }) => id)));
    const destinations = [{ name: "test", batch: { alerts: 10 }, send }];
    const open = () => new Monitor({ store: sqliteStore(join(folder.path, "db")), destinations });
    let monitor = open();
    try {
      await monitor.watch("w", {
        sources: "a",
        alerts: [{ reaches: ["x", "y", "z"] }, { count: 5 }],
      });
      await routesOf(monitor).load("right.csv", csv("a>z@1"));
      const wrong = csv("a>b@1 b>x@2 b>y@3 b>e@4");
      const { load } = await routesOf(monitor).load("wrong.csv", wrong);
      await monitor.ingest([{ from: "a", to: "c", time: 5 }, { from: "c", to: "x", time: 6 }]);
      deepEqual(await chainsOf(monitor), ["count be", "reaches bx", "reaches by", "reaches z"]);
      await until(() => sent.length === 4);

      await routesOf(monitor).takeBack(load);
      if (restarts) monitor = await monitor.close().then(open);
      deepEqual(await chainsOf(monitor), ["reaches cx", "reaches z"]);
      await until(() => monitor.delivery.outboxes[0].waiting === 0);
      deepEqual(sent.length, 4);

      await routesOf(monitor).load("again.csv", wrong);
      deepEqual((await chainsOf(monitor)).length, 4);
    } finally {
      await monitor.close();
    }
  });
}

Deno.test("an outbreak's alert goes with its load", async () => {
  await using monitor = new Monitor({ tags: true });
  const routes = routesOf(monitor);
  await monitor.watch("w", { alerts: [{ forwarders: 2, within: 100 }] });
  const file = "from,to,time,subject\na,b,1,Plan\nb,c,2,Plan\nc,d,3,Plan\n";
  const loads = [await routes.load("one.csv", file), await routes.load("two.csv", file)];
  for (const { load } of loads) {
    deepEqual(await chainsOf(monitor), ["forwarders bcd"]);
    await routes.takeBack(load);
  }
  deepEqual(await chainsOf(monitor), []);
});
