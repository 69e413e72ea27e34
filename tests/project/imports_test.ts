import { deepEqual, ok } from "../deps/assert.ts";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { CHECKOUT, outputOf, tempFolder } from "../support/cli.ts";
import { shippedCode } from "./files.ts";

/** The layers inside a folder, from the top. Each is a pattern for how its paths go on. */
function rooms(folder: string, patterns: string[]): RegExp[] {
  return patterns.map((pattern) => new RegExp(`^streams/${folder}/${pattern}`));
}

// A file may import from its own layer and from those below it.
const LAYERS = [
  /^(mod|streams\/core)\.ts$/,
  /^streams\/cli\//,
  /^streams\/http\//,
  /^streams\/dashboard\//,
  /^streams\/report\//,
  /^streams\/destinations\//,
  /^streams\/connectors\//,
  ...rooms("monitor", [
    "nats/",
    "(monitor|setup).ts$",
    "feeds/",
    "engine.ts$",
    "intake/",
    "erasure/",
    "loads/",
    "questions/",
    "alerts/",
    "retention/",
    "stores/",
    "watches/",
    "alert_rules/",
    "writes/",
    "log/",
    "resources/",
    "contract/",
  ]),
  ...rooms("readers", [
    "(?!options)[^/]+$",
    "sources/",
    "pieces/",
    "options.ts$",
    "formats/",
    "android/",
    "logs/",
    "tables/",
    "mail/",
    "parsing/",
    "bytes/",
  ]),
  /^streams\/operators\//,
  /^streams\/values\//,
  /^streams\/deps\//,
  // Packages and built-in modules lie above lib/, so that it cannot import them.
  /^(npm|node):/,
  /^lib\/ranks\//,
  /^lib\/batch\//,
  /^lib\/live\//,
  /^lib\/cascades\//,
  /^lib\/trackers\//,
  /^lib\/((tree|graph|tags|collections)\/|[^/]+$)/,
];

/** What each shipped file imports, as Deno sees it: statically, dynamically or for types alone. */
async function importsIn(root: string): Promise<Map<string, string[]>> {
  const base = pathToFileURL(join(Deno.realPathSync(root), "/")).href;
  const files = shippedCode(root);
  using folder = tempFolder({
    "all.ts": files.map((file) => `import "${base}${file}";`).join("\n"),
  });
  const info = [Deno.execPath(), "info", "--json", "--no-lock", join(folder.path, "all.ts")];
  const { modules } = JSON.parse(await outputOf(info, { cwd: root }));
  return new Map(files.map((file) => {
    const { dependencies = [] } = modules.find(({ specifier }) => specifier === base + file);
    const imported = dependencies.map(({ code, type }) => (code ?? type).specifier);
    return [file, imported.map((url) => url.replace(base, ""))];
  }));
}

function upwardImports(imports: Map<string, string[]>): string[] {
  const layerOf = (path) => LAYERS.findIndex((layer) => layer.test(path));
  return [...imports].flatMap(([file, imported]) =>
    layerOf(file) === -1
      ? [`${file} is in no layer`]
      : imported.filter((path) => layerOf(path) < layerOf(file)).map((path) => `${file} → ${path}`)
  );
}

function circles(imports: Map<string, string[]>): string[] {
  const found: string[] = [];
  const visited = new Set<string>();
  function visit(file: string, trail: string[]): void {
    if (trail.includes(file)) found.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    if (visited.has(file)) return;
    visited.add(file);
    for (const next of imports.get(file) ?? []) visit(next, [...trail, file]);
  }
  for (const file of imports.keys()) visit(file, []);
  return found;
}

Deno.test("imports point down the layers, and never run in a circle", async () => {
  const imports = await importsIn(CHECKOUT);
  ok(imports.get("mod.ts")!.includes("streams/monitor/monitor.ts"));
  deepEqual({ up: upwardImports(imports), circles: circles(imports) }, { up: [], circles: [] });
});

Deno.test("every kind of import that points up or runs in a circle is found", async () => {
  const files = {
    "mod.ts": 'export * from "./streams/cli/top.ts";',
    "streams/cli/top.ts": "export type Top = 1;",
    "streams/http/static.ts": 'import "../cli/top.ts";',
    "streams/monitor/engine.ts": 'export const load = () => import("../cli/top.ts");',
    "streams/monitor/log/inner.ts": 'import "../engine.ts";',
    "streams/monitor/loose.ts": "",
    "streams/readers/parsing/inner.ts": 'import "../typed.ts";',
    "streams/readers/typed.ts": 'import type { Top } from "../cli/top.ts";',
    "streams/stray/file.ts": "",
    "streams/values/a.ts": 'export const load = () => import("./b.ts");',
    "streams/values/b.ts": 'export type Load = typeof import("./a.ts").load;',
    "lib/edge.ts": 'import "node:fs";',
  };
  using project = tempFolder();
  for (const [path, text] of Object.entries(files)) {
    Deno.mkdirSync(dirname(join(project.path, path)), { recursive: true });
    Deno.writeTextFileSync(join(project.path, path), text);
  }
  const imports = await importsIn(project.path);
  deepEqual(upwardImports(imports), [
    "lib/edge.ts → node:fs",
    "streams/http/static.ts → streams/cli/top.ts",
    "streams/monitor/engine.ts → streams/cli/top.ts",
    "streams/monitor/log/inner.ts → streams/monitor/engine.ts",
    "streams/monitor/loose.ts is in no layer",
    "streams/readers/parsing/inner.ts → streams/readers/typed.ts",
    "streams/readers/typed.ts → streams/cli/top.ts",
    "streams/stray/file.ts is in no layer",
  ]);
  deepEqual(circles(imports), ["streams/values/a.ts → streams/values/b.ts → streams/values/a.ts"]);
});
