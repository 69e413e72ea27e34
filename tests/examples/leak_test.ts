import { deepEqual, equal } from "../deps/assert.ts";
import { commonOrigins, foremostPaths, gatekeepers, readGraph } from "../../mod.ts";
import { CHECKOUT } from "../support/cli.ts";

Deno.test("the made-up leak has the answers that the docs quote", async () => {
  const graph = await readGraph(`${CHECKOUT}/examples/leak.mbox`, { onNotice: () => {} });
  const [source, press] = ["ceo@example.com", "tips@press.example"];
  const promptly = { maxWait: 3600 };
  equal(foremostPaths(graph, source).size, 24);
  equal(foremostPaths(graph, source, promptly).size, 8);
  deepEqual([...gatekeepers(graph, source, promptly)], [
    { vertex: "comms@example.com", cutOff: 3 },
    { vertex: "finance@example.com", cutOff: 1 },
  ]);
  const [latest] = commonOrigins(graph, [press, "analyst@broker.example"], promptly);
  deepEqual([latest.vertex, latest.reaches], ["comms@example.com", 2]);
});

Deno.test("a waiting limit loses the memo's own chain, and only its bytes reach the press", async () => {
  const options = { tags: true, onNotice: () => {} };
  const graph = await readGraph(`${CHECKOUT}/examples/leak.mbox`, options);
  const leaks = (rules) => foremostPaths(graph, "ceo@example.com", rules).has("tips@press.example");
  equal(leaks({ about: "sha256:*" }), true);
  equal(leaks({ about: "sha256:*", maxWait: 86_400 }), false);
  equal(leaks({ about: "merger" }), false);
});
