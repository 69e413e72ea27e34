import { match, ok } from "../../deps/assert.ts";
import { CHECKOUT } from "../../support/cli.ts";
import { type Scenarios, Tab } from "../browser.ts";
import { Site } from "../site.ts";

const staff = (names: string) => names.split(" ").map((name) => `${name}@example.com`);
const [CEO] = staff("ceo");
const [PRESS, MEMO] = ["tips@press.example", "confidential: the merger"];

/** The steps under "On the page" in docs/walkthrough.md. */
export const WALKTHROUGH: Scenarios = {
  async "the memo is followed as the walkthrough says"(browser) {
    await using site = new Site();
    await using tab = await Tab.open(browser, site.url);
    const choosing = tab.page.waitForEvent("filechooser");
    await tab.click("Choose a file");
    await (await choosing).setFiles(`${CHECKOUT}/examples/leak.mbox`);
    await tab.field("Keep subjects, attachments and links").check();
    for (const name of ["Load", "Done"]) await tab.click(name);

    await tab.complete(tab.field("Sources"), "ce", CEO);
    for (const name of ["Start watching", "Change the rules"]) await tab.click(name);
    await tab.field("Passed on within").fill("1h");
    await tab.click("Apply");
    await tab.click("Had to go through", "link");
    await tab.shows("#gatekeepers .who", ...staff("comms finance"));
    await tab.click(PRESS, "link");
    await tab.shows(".foremost .subject", MEMO, "prepare a statement", "photos for the open day");

    await tab.click("Topics", "link");
    await tab.field("Search the topics").fill("merger");
    await tab.click(MEMO, "link");
    await tab.click("Follow the whole message", "link");
    await tab.shows("#reached", "9");

    await tab.click(PRESS, "link");
    await tab.shows("#chains .who", ...staff("ceo finance planning sales"), PRESS);
    await tab.shows(
      "#chains li:last-child :is(.subject, code)",
      "advert for april",
      "m46@example.com",
    );
    await tab.shows("#unexplained .holder", ...staff("engineering research"));

    await tab.click("Watch it");
    await tab.click("Change the rules");
    await tab.complete(tab.field("Sources"), "ce", CEO);
    await tab.click("Apply");
    await tab.click("Had to go through", "link");
    await tab.shows("#gatekeepers .who", ...staff("finance planning sales"));
    await tab.click("See its cascade", "link");
    await tab.click("Alert when it leaves example.com");
    await tab.shows("#alerts > li > a bdi", PRESS);

    await tab.page.locator("#alerts > li > a").click();
    await tab.shows("#chosen-title bdi", PRESS);
    const report = await tab.download("Save a report");
    match(report, /advert for april/);
    ok(!report.includes("comms@example.com"));

    // What the page is told to press is what this has pressed.
    const source = await Deno.readTextFile(new URL(import.meta.url));
    const doc = await Deno.readTextFile(`${CHECKOUT}/docs/walkthrough.md`);
    for (const [, label] of doc.split("## On the page")[1].matchAll(/\*\*(.+?)\*\*/gs)) {
      ok(source.includes(`"${label.replace(/\s+/g, " ")}"`), label);
    }
  },
};
