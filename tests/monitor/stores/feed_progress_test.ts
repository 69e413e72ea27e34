import { deepEqual } from "../../deps/assert.ts";
import { Subject } from "../../../streams/deps/rxjs.ts";
import { Monitor } from "../../../streams/monitor/monitor.ts";
import type { Message } from "../../../streams/monitor/contract/requests.ts";

Deno.test("a feed tells how many messages are stored, once they are", async () => {
  await using monitor = new Monitor();
  const messages = new Subject<Message[]>();
  const told: [messages: number, events: number][] = [];
  const first = Promise.withResolvers<void>();
  const feeding = monitor.load(messages, {
    onStored(count) {
      told.push([count, monitor.status().events]);
      first.resolve();
    },
  });
  messages.next([{ from: "a", to: ["b", "c"], time: 1 }, { from: "b", to: "c", time: 2 }]);
  await first.promise;
  messages.next([{ from: "c", to: "d", time: 3 }]);
  messages.complete();
  await feeding;
  deepEqual(told, [[2, 3], [3, 4]]);
});
