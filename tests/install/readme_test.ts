import { equal, ok } from "../deps/assert.ts";
import { serveCheckout } from "../support/checkout_server.ts";
import { CHECKOUT, outputOf, tempFolder } from "../support/cli.ts";

Deno.test("the README's first example runs by URL, from the light entry", async () => {
  await using server = serveCheckout();
  const [, code] = Deno.readTextFileSync(`${CHECKOUT}/README.md`).match(/```ts\n([^]*?)```/);
  using folder = tempFolder({ "script.ts": code.replace("http://localhost:8080/", server.url) });
  const command = [Deno.execPath(), "run", "--allow-import=127.0.0.1", "script.ts"];
  equal(await outputOf(command, { cwd: folder.path }), "bob at 2 via ann.\ndee at 3 via bob.\n");
  ok(server.served.includes("streams/core.ts") && !server.served.includes("mod.ts"));
});
