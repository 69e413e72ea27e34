import { deepEqual, equal, match } from "../deps/assert.ts";
import { join } from "node:path";
import { WATCH_RULES } from "../../lib/rule_table.ts";
import { haveSameRules } from "../../streams/monitor/watches/definitions.ts";
import { Client } from "../http/support/client.ts";
import { CHECKOUT, runProcess, tempFolder } from "../support/cli.ts";

const LOG = "a>b@1 b>c@1 c>d@5 a>e@7 e>f@20 g>a@21";

/** For each rule, values in turn, and who has then heard it from a. With no rule, it is bcdef. */
const CHANGES = {
  about: [],
  since: [[2, "ef"], [8, ""], [0, "bcdef"]],
  until: [[7, "bcde"], [1, "bc"]],
  maxWait: [["4s", "bcde"], [0, "bce"]],
  blocked: [[["c"], "bcef"], [["c", "e"], "bce"], [["b", "e"], "be"]],
  strict: [[true, "bef"]],
  undirected: [[true, "bcdefg"]],
};

Deno.test("a rule that is missing from the table does not compile", async () => {
  const read = (name) => Deno.readTextFileSync(join(CHECKOUT, "lib", name));
  const table = read("rule_table.ts");
  const grown = table.replace(/interface PathOptions .*\{/, "$&\n  readonly rowless?: number;");
  using folder = tempFolder({ "edge.ts": read("edge.ts"), "whole.ts": table, "grown.ts": grown });
  const check = [Deno.execPath(), "check", "--quiet", "whole.ts", "grown.ts"];
  const { code, stderr } = await runProcess(check, { cwd: folder.path });
  equal(code, 1);
  match(stderr, /Property 'rowless' is missing/);
  deepEqual(stderr.match(/(whole|grown)\.ts/g), ["grown.ts"]);
});

Deno.test("a PUT that sets, changes or drops any rule takes effect", async () => {
  deepEqual(Object.keys(CHANGES), WATCH_RULES.map(({ name }) => name));
  await using client = new Client();
  await client.post(LOG);
  async function heardAfterPut(rules) {
    await client.json("PUT /watches/w", { sources: "a", ...rules });
    const { arrivals } = await client.json("GET /watches/w");
    return arrivals.map(({ vertex }) => vertex).sort().join("");
  }
  equal(await heardAfterPut({}), "bcdef");
  for (const [name, changes] of Object.entries(CHANGES)) {
    for (const [value, heard] of changes) {
      equal(await heardAfterPut({ [name]: value }), heard, `${name} ${value}`);
    }
    equal(await heardAfterPut({}), "bcdef", `without ${name}`);
  }
});

Deno.test("the order of names makes no other watch", () => {
  const watch = { sources: ["a", "b"], blocked: ["c", "d"], strict: false, undirected: false };
  equal(haveSameRules(watch, { ...watch, sources: ["b", "a"], blocked: ["d", "c"] }), true);
  equal(haveSameRules(watch, { ...watch, sources: ["a"], blocked: ["b", "c", "d"] }), false);
});

Deno.test("a watch keeps the fields of the releases, in their order", async () => {
  await using client = new Client();
  const put = async (spec) =>
    JSON.stringify({ ...await client.json("PUT /watches/w", spec), version: undefined });
  equal(
    await put({ sources: "a", since: null, maxWait: null }),
    '{"id":"w","sources":["a"],"blocked":[],"strict":false,"undirected":false}',
  );
  equal(
    await put({ maxWait: 0, until: 0, since: 0, undirected: true, blocked: "b", sources: "a" }),
    '{"id":"w","sources":["a"],"blocked":["b"],"strict":false,"undirected":true,' +
      '"since":0,"until":0,"maxWait":0}',
  );
});

Deno.test("the API's description has every rule", () => {
  const api = JSON.parse(Deno.readTextFileSync(join(CHECKOUT, "docs/openapi.json")));
  const { properties } = api.components.schemas.WatchSpec;
  deepEqual(WATCH_RULES.filter(({ name }) => !(name in properties)), []);
});
