import { deepEqual, ok } from "../deps/assert.ts";
import { serveCheckout } from "../support/checkout_server.ts";
import { CHECKOUT, outputOf } from "../support/cli.ts";
import { assertLibraryRuns, userFolder } from "./outsider.ts";

interface ModuleGraph {
  readonly roots: string[];
  readonly modules: {
    readonly specifier: string;
    readonly dependencies?: { code?: { specifier: string }; isDynamic?: boolean }[];
  }[];
}

const ON_DEMAND = {
  SQLite: /^node:sqlite/,
  NATS: /^npm:\/?@nats-io\//,
  "a mail or XML parser": /^npm:\/?(postal-mime|saxes|@kenjiuno\/msgreader)@/,
  "a dashboard asset": /^npm:\/?uplot@|\.(html|css|svg|js)$/,
  "the CLI": /\/streams\/cli\/|^npm:\/?commander@/,
};

// What loading a module loads at once: no dynamic imports, and no imports of types only.
async function loadedBy(entry: string): Promise<string[]> {
  const info = await outputOf([Deno.execPath(), "info", "--json", entry], { cwd: CHECKOUT });
  const { roots, modules }: ModuleGraph = JSON.parse(info);
  const loaded = new Set(roots);
  for (const specifier of loaded) {
    const { dependencies = [] } = modules.find((module) => module.specifier === specifier) ?? {};
    for (const { code, isDynamic } of dependencies) {
      if (code && !isDynamic) loaded.add(code.specifier);
    }
  }
  return [...loaded];
}

Deno.test("mod.ts runs when imported by URL from a folder without config", async () => {
  await using server = serveCheckout();
  using folder = userFolder();
  const deno = [Deno.execPath(), "run", "--allow-import=127.0.0.1"];
  await assertLibraryRuns(
    [...deno, "script.mjs", `${server.url}mod.ts`, "npm:rxjs@7"],
    folder.path,
  );
  ok(server.served.includes("lib/edge.ts"));
});

Deno.test("importing mod.ts loads nothing that only some users need", async () => {
  const loaded = await loadedBy("mod.ts");
  ok(loaded.some((specifier) => specifier.startsWith("npm:rxjs@")));
  for (const [what, pattern] of Object.entries(ON_DEMAND)) {
    deepEqual(loaded.filter((specifier) => pattern.test(specifier)), [], `it loads ${what}`);
  }
});

Deno.test("the CLI starts without RxJS, the server or any parser", async () => {
  const packages = (await loadedBy("streams/cli/main.ts")).join(" ").match(/(?<=npm:)@?[^@]+/g);
  deepEqual(packages?.sort(), ["commander"]);
});
