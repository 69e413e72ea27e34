import { deepEqual, match, ok } from "../../deps/assert.ts";
import { CHECKOUT } from "../../support/cli.ts";
import { type Scenarios, Tab } from "../browser.ts";
import { Site } from "../site.ts";

const [CEO, LEGAL, COMMS] = ["ceo", "legal", "comms"].map((name) => `${name}@example.com`);
const [PRESS, BROKER] = ["tips@press.example", "analyst@broker.example"];

/** The example's leak, followed by contact alone. */
export const WHOLE_CASE: Scenarios = {
  async "a leak is followed from its mbox to a report"(browser) {
    await using site = new Site();
    await using tab = await Tab.open(browser, site.url);

    const choosing = tab.page.waitForEvent("filechooser");
    await tab.click("Choose a file");
    await (await choosing).setFiles(`${CHECKOUT}/examples/leak.mbox`);
    await tab.shows("#load-state", "It has 58 events. Nothing is stored yet.");
    match((await tab.texts("#load-notices")).join(), /1 in drafts/);
    await tab.click("Load");
    await tab.shows("#load-state", "Loaded 58 events.");
    await tab.click("Done");

    await tab.shows("h1", "What is held");
    await tab.complete(tab.field("Sources"), "ce", CEO);
    await tab.click("Start watching");
    await tab.shows("#reached", "24");

    await tab.click("Change the rules");
    await tab.field("Passed on within").fill("1h");
    await tab.click("Apply");
    await tab.shows("#reached, #unlimited", "8", "24");

    await tab.click("Had to go through", "link");
    await tab.shows(
      "#gatekeepers li",
      `${COMMS} cuts off 3 See without`,
      "finance@example.com cuts off 1 See without",
    );
    await tab.click(`See without ${COMMS}`, "link");
    await tab.shows(
      "#trial-text",
      `If ${COMMS} passed nothing on, 5 would be reached instead of 8.`,
    );
    await tab.shows("#arrivals td:first-child", "design@example.com", PRESS, BROKER);
    deepEqual((await site.monitor.watches())[0].blocked, []);
    await tab.click("Block in this watch");
    await tab.shows("#rules", `From the first event · passed on within 1h · ${COMMS} blocked`);
    await tab.shows("#reached", "5");

    await tab.click("Where did it begin?", "link");
    for (const [i, name] of [PRESS, BROKER].entries()) {
      await tab.complete(tab.field("Who", i), name.slice(0, 4), name);
      await tab.field("Knew by", i).fill("2024-03-05 12:00");
    }
    await tab.click("Find origins");
    await tab.shows(
      "#origins-answer",
      `${COMMS} is the last with whom it could all have begun, ` +
        "and had to know by 2024-03-05 10:32:00 UTC.",
    );
    await tab.shows("#origin-list .who", COMMS, PRESS, COMMS, BROKER);

    await tab.click("Alerts", "link");
    await tab.click("Set alerts");
    await tab.field("Names").fill("*@press.example");
    await tab.click("Apply");
    await tab.shows(
      "#alerts-hint",
      "One is raised when the news reaches *@press.example. None has been yet.",
    );
    await tab.click("Change the rules");
    await tab.click(`Remove ${COMMS}`);
    await tab.click("Apply");
    await tab.shows("#toast a", `${PRESS} was reached in 3 hops`);
    await tab.page.locator("#toast a").click();
    await tab.shows("#alerts .who", CEO, LEGAL, COMMS, PRESS);
    await tab.shows("#passed-list .who", COMMS);

    const report = await tab.download("Save a report");
    ok(!report.includes("<script"));
    await using saved = await browser.newPage();
    await saved.setContent(report);
    ok((await saved.locator("h1").innerText()).includes(CEO));
    const chains = (await saved.locator(".chain").allInnerTexts()).join();
    for (const name of [PRESS, BROKER]) ok(chains.includes(name), name);
  },
};
