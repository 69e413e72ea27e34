import { Tab, testInChromium } from "./browser.ts";
import { Site } from "./site.ts";

testInChromium("where it began, on the dashboard", {
  async "the answer changes when one message is deleted and another posted"(browser) {
    await using site = new Site();
    await site.monitor.ingest({ id: "m1", from: "a", to: ["x", "y"], time: 1 });
    await using tab = await Tab.open(browser, `${site.url}#ask=origins&heard=x&heard=y`);
    await tab.shows("#origins-answer strong", "a");
    await site.monitor.deleteMessage("m1");
    await site.monitor.ingest({ id: "m2", from: "b", to: ["x", "y"], time: 1 });
    await tab.shows("#origins-answer strong", "b");
  },
});
