import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium, Tab } from "../dashboard/browser.ts";
import { deepEqual, equal, match, ok } from "../deps/assert.ts";
import { Client, serve } from "../http/support/client.ts";
import { lacks, tempFolder } from "../support/cli.ts";
import { LEAK, LEAK_QUERY, Page } from "./support.ts";

const MARKUP = [
  "<script>alert(1)</script>",
  '"><img src=x onerror=alert(1)>',
  "</title></style></svg><a href=/x>&amp;",
];
const UNSEEN = "red\u001b[31m\u202eevil";
const LONG = ["Wm".repeat(150), "8".repeat(90)];
const NAMES = [...MARKUP, UNSEEN, ...LONG];
const EVENTS = NAMES.slice(1).map((to, i) => ({ from: NAMES[i], to, time: 1.7e9 + i, id: to }));

// Text that runs over the edge of its picture or of the window.
const CUT_OFF = `[...document.querySelectorAll("text, td, p, h1, pre")].filter((node) => {
  const own = node.getBoundingClientRect();
  const frame = (node.closest("svg") ?? document.documentElement).getBoundingClientRect();
  return own.width > 0 && (own.left < frame.left - 2 || own.right > frame.right + 2);
}).map((node) => node.textContent)`;

async function assertInertAndWhole(tab: Tab): Promise<void> {
  const { page } = tab;
  equal(await page.locator("script, img, a, link, iframe, [onerror]").count(), 0);
  // The policy lets the style sheet through.
  equal(await page.evaluate("getComputedStyle(document.body).boxSizing"), "border-box");
  for (const [width, media] of [[1000, "screen"], [360, "screen"], [680, "print"]] as const) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ media });
    deepEqual(await page.evaluate(CUT_OFF), [], `${media} at ${width}`);
    const pictures = await page.locator(".picture").filter({ visible: true }).count();
    equal(pictures, await page.locator("figure").count());
  }
  deepEqual(tab.requested, [page.url()]);
}

async function assertNamesStayText(tab: Tab): Promise<void> {
  const shown = (unseen: string) => [...MARKUP.slice(1), unseen, ...LONG];
  // A name loses its direction marks when it is normalised. An id keeps them.
  deepEqual(await tab.texts(".arrivals .subject:is(td)"), shown("red\\u001b[31mevil"));
  deepEqual(await tab.texts("td.id"), shown("red\\u001b[31m\\u202eevil"));
  equal(await tab.page.title(), `Who could have heard it from ${MARKUP[0]}?`);
}

Deno.test("the report in Chromium", { ignore: lacks("chromium") }, async (test) => {
  using folder = tempFolder();
  const browser = await launchChromium();
  try {
    const profile = await browser.newContext();
    const open = async ({ html }: Page): Promise<Tab> => {
      const path = join(folder.path, "report.html");
      await Deno.writeTextFile(path, html);
      return await Tab.open(profile, pathToFileURL(path).href);
    };

    await test.step("the example fetches nothing, and prints on three sheets", async () => {
      await using tab = await open(await Page.of([LEAK, ...LEAK_QUERY]));
      await assertInertAndWhole(tab);
      const pdf = (await tab.page.pdf({ format: "A4" })).toString("latin1");
      ok(pdf.match(/\/Type \/Page\b/g)!.length <= 3);
    });

    await test.step("a topic is stated whole, and its cascade fits", async () => {
      const digest = `sha256:${"0123456789abcdef".repeat(4)}`;
      const tags = [digest, `subject:${MARKUP[1]}${LONG[0]}`];
      const events = [...EVENTS, { from: "x", to: "y", time: 1.7e9 }].map((e) => ({ ...e, tags }));
      const query = [
        "--source",
        NAMES[0],
        "--about",
        digest,
        "--about",
        tags[1],
        "--target",
        NAMES[1],
      ];
      await using tab = await open(await Page.of(query, { stdin: JSON.stringify(events) }));
      ok((await tab.texts(".rules")).join().includes(digest));
      deepEqual(await tab.texts(".unexplained td.subject"), ["x", "y"]);
      await assertInertAndWhole(tab);
    });

    await test.step("a large spread's curve and chains fit", async () => {
      const rows = Array.from({ length: 3000 }, (_, i) => `v${i >> 2},v${i + 1},${1e9 + i * 999}`);
      for (const query of ["--source v0", "--source v0 --target v1 --target v3000"]) {
        await using tab = await open(await Page.of(query, { stdin: rows.join("\n") }));
        await assertInertAndWhole(tab);
      }
    });

    await test.step("names stay text in a saved file, whose policy stops scripts", async () => {
      const query = ["--source", NAMES[0], "--target", NAMES.at(-1)!];
      const { html } = await Page.of(query, { stdin: JSON.stringify(EVENTS) });
      await using tab = await open(new Page(html));
      await assertNamesStayText(tab);
      await assertInertAndWhole(tab);

      const tampered = await profile.newPage();
      await tampered.setContent(html.replace("<main>", "<script>document.title='ran'</script>"));
      match(await tampered.title(), /^Who could/);
    });

    await test.step("names stay text in a served page", async () => {
      await using client = new Client();
      await using server = serve(client.app);
      await client.monitor.ingest(EVENTS);
      await client.monitor.watch("w", { sources: NAMES[0] });
      const url = `${server.url}/watches/w/report?target=${NAMES.at(-1)}`;
      await using tab = await Tab.open(profile, url);
      await assertNamesStayText(tab);
      await assertInertAndWhole(tab);
    });
  } finally {
    await browser.close();
  }
});
