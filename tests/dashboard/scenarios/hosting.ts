import { deepEqual, ok } from "../../deps/assert.ts";
import { Hono } from "../../../streams/deps/hono.ts";
import { serveCheckout } from "../../support/checkout_server.ts";
import { Running, tempFolder } from "../../support/cli.ts";
import { type Scenarios, Tab } from "../browser.ts";
import { Site } from "../site.ts";

const TOKEN = "correct-horse";

/** The ways in which the page is served. */
export const HOSTING: Scenarios = {
  async "the token is asked for, kept over a reload, and in no URL"(browser) {
    await using site = await Site.ofPaper({ app: { token: TOKEN } });
    await using tab = await Tab.open(browser, site.url);
    const enter = async (token: string) => {
      await tab.page.keyboard.insertText(token);
      await tab.page.keyboard.press("Enter");
    };
    await tab.shows("h1", "This monitor needs its token");
    await enter("wrong");
    await tab.shows("#token-error", "That is not the token.");
    await enter(TOKEN);
    await tab.shows("#reached", "4");
    await tab.page.reload();
    await tab.shows("#reached", "4");
    deepEqual([tab.page.url(), ...tab.requested].filter((url) => url.includes(TOKEN)), []);
  },

  async "a read-only token sees no control that it cannot use"(browser) {
    await using site = await Site.ofPaper({ app: { token: TOKEN, readToken: "just-looking" } });
    await site.monitor.watch("w", { sources: ["a", "ab"], since: 2 });
    await using tab = await Tab.open(browser, `${site.url}#watch=w&ask=alerts&without=f`);
    await tab.page.getByLabel("Token").fill("just-looking");
    await tab.click("Unlock");
    await tab.shows("#reached", "3");
    await tab.shows("button", "Lock", "Limit the hops", "Put back");
    await tab.click("Limit the hops");
    await tab.shows("#rules-form :is(label, button, .name-list)", "Most hops", "Apply", "Cancel");
    await tab.field("Most hops").fill("1");
    await tab.click("Apply");
    await tab.shows("#arrivals td:first-child", "f", "b");
    ok((await tab.download("Save a report")).startsWith("<!"));
    await tab.click("What is held", "link");
    await tab.shows("h1", "What is held");
    await tab.shows("button, input", "Lock");
    await tab.click("Lock");
    await tab.shows("h1", "This monitor needs its token");
  },

  async "it works under a prefix, routed or mounted, with a slash or without"(browser) {
    await using site = await Site.ofPaper({
      wrap: (app) => new Hono().route("/tools/routed", app).mount("/tools/mounted", app.fetch),
    });
    await using tab = await Tab.open(browser, `${site.url}tools/routed`);
    for (const prefix of [`${site.url}tools/routed`, `${site.url}tools/mounted`]) {
      for (const url of [`${prefix}/`, prefix]) {
        await tab.page.goto(url);
        await tab.shows("#reached", "4");
      }
    }
    deepEqual(tab.requested.filter((url) => !/\/tools\/(routed|mounted)\b/.test(url)), []);
  },

  async "the demo works when the CLI is run from a URL"(browser) {
    await using checkout = serveCheckout();
    using empty = tempFolder();
    const main = `${checkout.url}streams/cli/main.ts`;
    const run = [Deno.execPath(), "run", "--quiet", "--allow-all", main];
    await using server = new Running([...run, "serve", "--demo", "--port", "0"], {
      cwd: empty.path,
    });
    const [url] = /http:\S+/.exec(await server.stdout.next())!;
    await using tab = await Tab.open(browser, url);
    await tab.page.locator("#arrivals a").first().click();
    await tab.shows(".foremost .who:first-child >> nth=0", "ada@board.example.com");
    ok(checkout.served.includes("streams/dashboard/page/index.html"));
  },
};
