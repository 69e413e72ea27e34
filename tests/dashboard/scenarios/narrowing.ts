import { deepEqual, equal } from "../../deps/assert.ts";
import { type Scenarios, Tab } from "../browser.ts";
import { messages, Site } from "../site.ts";

/** Changing a watch, and the questions beside it. */
export const NARROWING: Scenarios = {
  async "a misspelt name is said to be unknown, and mended at a click"(browser) {
    await using site = new Site();
    await site.monitor.ingest(messages("annabel robert 1, robert catherine 2"));
    await site.monitor.watch("w", { sources: "anabel", blocked: "robrt", maxWait: 5 });
    await using tab = await Tab.open(browser, site.url);
    await tab.shows(
      "#notices p",
      "No event mentions the source “anabel”. Did you mean annabel?",
      "No event mentions the blocked name “robrt”. Did you mean robert?",
    );
    await tab.click("annabel");
    await tab.shows("#reached", "2");
    await tab.click("robert");
    await tab.shows("#rules", "From the first event · passed on within 5s · robert blocked");
    await tab.shows("#notices p");

    await tab.click("Where did it begin?", "link");
    await tab.field("Who").fill("Catherin");
    await tab.field("Who").press("Enter");
    await tab.click("catherine");
    await tab.shows("#origin-list a", "catherine", "robert", "annabel");
    await tab.click("annabel", "link");
    await tab.shows("#origin-list .hops li", "annabel", "robert 1", "catherine 2");
  },

  async "a misspelt pick is no all-clear, and a trial still offers near names"(browser) {
    await using site = new Site();
    await site.monitor.ingest(messages("annabel robert 1, robert catherine 2"));
    await site.monitor.watch("w", { sources: ["annabel", "robrt"] });
    await using tab = await Tab.open(browser, `${site.url}#watch=w&vertex=catherin`);
    await tab.shows("#chosen-hint", "No event mentions “catherin”. Did you mean catherine?");
    await tab.page.locator("#chosen-hint button").click();
    await tab.shows(".foremost .who", "annabel", "robert", "catherine");
    await tab.page.goto(`${site.url}#watch=w&without=catherine`);
    await tab.page.getByText("passed nothing on").waitFor();
    await tab.shows("#notices p", "No event mentions the source “robrt”. Did you mean robert?");
  },

  async "changing one rule keeps all the others exactly"(browser) {
    await using site = new Site();
    await site.monitor.ingest({ from: "a", to: "b", time: 1.7e9 + 5 });
    await site.monitor.watch("w", {
      ...{ sources: ["a", "z"], blocked: "y", since: 1.7e9 + 0.25, maxWait: 90_061 },
      ...{ strict: true, undirected: true },
      alerts: [{ outside: ["b", "c*"], maxHops: 2 }, { count: 7 }, { reaches: ["x"] }],
    });
    const [before] = await site.monitor.watches();
    await using tab = await Tab.open(browser, site.url);
    await tab.click("Change the rules");
    await tab.field("Until").fill("1700000001");
    await tab.click("Apply");
    await tab.shows("#reached, #unlimited", "0", "1");
    const after = await site.monitor.watches();
    deepEqual(after, [{ ...before, until: 1.7e9 + 1, version: after[0].version }]);
  },

  async "a limit on hops holds for the picture, the table and the CSV"(browser) {
    await using site = new Site();
    await site.monitor.ingest(messages("a b 1, b c 2, c d 3, a c 4"));
    await site.monitor.watch("w", { sources: "a" });
    await using tab = await Tab.open(browser, `${site.url}#watch=w&vertex=c&maxHops=1`);
    await tab.shows("#reached, #unlimited", "2", "3");
    await tab.shows(".chain .total", "1 hop in 0s", "1 hop in 0s");
    equal(await tab.download("Download CSV"), "vertex,arrival,hops,via\nb,1,1,a\nc,4,1,a\n");
  },

  async "with several sources, the CSV names each chain's"(browser) {
    await using site = new Site();
    await site.monitor.ingest(messages("a b 1, z y 2"));
    await site.monitor.watch("w", { sources: ["a", "z"] });
    await using tab = await Tab.open(browser, site.url);
    await tab.shows("#reached", "2");
    const csv = await tab.download("Download CSV");
    equal(csv, "vertex,arrival,hops,via,source\nb,1,1,a,a\ny,2,1,z,z\n");
  },

  async "the open rules take in a mended source and a block"(browser) {
    await using site = new Site();
    await site.monitor.ingest(messages("ann b 1, b c 2, c d 3"));
    await site.monitor.watch("w", { sources: "anne" });
    await using tab = await Tab.open(browser, `${site.url}#watch=w&ask=gatekeepers`);
    await tab.click("Change the rules");
    await tab.field("Blocked").fill("c");
    await tab.field("Blocked").press("Enter");
    await tab.click("ann");
    await tab.shows("#sources .chip bdi", "ann");
    await tab.click("See without b", "link");
    await tab.click("Block in this watch");
    await tab.shows("#blocked .chip bdi", "c", "b");
    await tab.click("Apply");
    await tab.shows("#rules", "From the first event · c and b blocked");
    await tab.shows("#reached", "1");
  },

  async "one person whom nobody could have told is their own origin"(browser) {
    await using site = new Site();
    await site.monitor.ingest(messages("a b 1"));
    await using tab = await Tab.open(browser, `${site.url}#ask=origins&heard=a`);
    await tab.shows("#origins-answer", "Nobody else could have told them.");
  },

  async "the picked vertex's gatekeepers follow a late event"(browser) {
    await using site = new Site();
    await site.monitor.ingest(messages("a b 1, b c 2, c d 3"));
    await site.monitor.watch("w", { sources: "a" });
    await using tab = await Tab.open(browser, `${site.url}#watch=w&vertex=d`);
    await tab.shows("#passed-list li", "b cuts off 2 See without", "c cuts off 1 See without");
    await site.post(messages("a c 2"));
    await tab.shows("#passed-list li", "c cuts off 1 See without");
    await tab.click("See without c", "link");
    await tab.shows("#chosen-hint", "No chain leads here without c.");
    await tab.click("Put back");
    await tab.shows("#reached", "3");
  },

  async "a new alert on another watch shows, and leads to its chain"(browser) {
    await using site = await Site.ofPaper();
    await site.monitor.watch("x", { sources: "f", alerts: [{ reaches: ["h", "z"] }] });
    await site.monitor.listAlerts();
    await using tab = await Tab.open(browser, site.url);
    await tab.shows("#connection", "Live");
    await tab.shows("#toast > *");
    await site.post(messages("h z 10"));
    await tab.shows("#toast strong", "Alert on x");
    await tab.click("z was reached in 2 hops", "link");
    await tab.shows("#alerts .hops li", "f", "h 2", "z 10");
    await tab.shows("#questions .badge", "2");
    await tab.shows("#toast > *");
  },
};
