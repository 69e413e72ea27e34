import { deepEqual, equal, match, ok } from "../../deps/assert.ts";
import { type Scenarios, Tab } from "../browser.ts";
import { messages, PAPER, Site } from "../site.ts";

/** Making watches, and seeing them change. */
export const WATCHING: Scenarios = {
  async "with events but no watch, a busy sender is one click away"(browser) {
    await using site = new Site();
    await using tab = await Tab.open(browser, site.url);
    await tab.shows("h1", "Who could have heard it?");
    await site.post(PAPER);
    await tab.shows(
      "#held-figures",
      "12 events among 6 names, from 1 to 9. See the files, or take one back",
    );
    await tab.shows("#senders li", "a sent 4", "b sent 3", "f sent 3", "c sent 1", "g sent 1");
    await tab.click("f");
    await tab.shows("h1:focus", "Who could have heard it from f?");
    await tab.shows("#connection", "Live");
  },

  async "the form sets every rule, explains refusals, and replaces no watch"(browser) {
    await using site = await Site.ofPaper();
    await using tab = await Tab.open(browser, site.url);
    await tab.click("Add a watch", "link");
    await tab.click("Start watching");
    await tab.shows("#rules-error", "Name a source, or say what the news is about.");
    await tab.field("Sources").pressSequentially("a\n g ");
    await tab.page.getByText("Limits and alerts").click();
    await tab.field("Title").fill("w");
    await tab.field("Since").fill("soon");
    await tab.click("Start watching");
    await tab.shows("#rules-error", "“soon” is not a time. Write a number.");
    await tab.field("Since").fill("2");
    await tab.field("Blocked").fill("f");
    await tab.page.getByLabel("Strict").check();
    await tab.click("Start watching");

    await tab.shows("#rules", "Since 2 · f blocked · strict");
    await tab.shows("#arrivals tr", "f 3 a 1", "b 6 a 1", "c 7 b 2");
    const rules = {
      sources: ["a", "g"],
      blocked: ["f"],
      since: 2,
      strict: true,
      undirected: false,
    };
    const [, { version: _, ...made }] = await site.monitor.watches();
    deepEqual(made, { id: "w 2", title: "w", ...rules });

    await tab.click("Change the rules");
    await tab.click("Remove this watch");
    await tab.click("Remove");
    await tab.shows("#watches a", "w");
    await tab.shows("h1", "Who could have heard it from a?");
    equal((await site.monitor.watches()).length, 1);
  },

  async "posted events arrive, and late ones correct what is shown"(browser) {
    await using site = new Site();
    await site.monitor.watch("w", { sources: "a", since: 2 });
    await using tab = await Tab.open(browser, site.url);
    await tab.shows("#arrivals tr", "Nobody is reached yet.");
    await tab.shows(".figures dd", "0", "0", "0", "None yet");
    deepEqual(await tab.pixels("#spread", "accent"), []);

    await site.post(PAPER);
    await tab.shows("#arrivals tr", "f 3 a 1", "c 5 f 2", "b 6 a 1", "g 8 f 2");
    ok((await tab.pixels("#spread", "accent")).length > 0);
    ok((await tab.pixels("#curve", "accent")).length > 0);
    ok(tab.requested.includes(`${site.url}watches/w/stream`));

    await site.post(messages("a f 2"));
    await tab.shows("#arrivals tr", "f 2 a 1", "h 2 f 2", "c 5 f 2", "b 6 a 1", "g 8 f 2");
    // The stream says nothing of an event that reaches nobody.
    await site.post(messages("x y 20"));
    await tab.shows(".figures dd", "5", "5", "14", "20");

    await site.monitor.unwatch("w");
    await tab.shows("#notices p", "There is no watch “w”.");
    await tab.shows("h1", "What is held");
  },

  async "a lost connection is shown, and recovers by itself"(browser) {
    await using site = await Site.ofPaper();
    await using tab = await Tab.open(browser, site.url);
    await tab.shows("#connection", "Live");
    await site[Symbol.asyncDispose]();
    await tab.shows("#connection", "Reconnecting");
    match((await tab.texts("#notices p")).join(), /may be out of date/);
    await tab.shows("#reached", "4");

    await using restarted = await Site.ofPaper({ port: site.port });
    await restarted.post(messages("g z 10"));
    await tab.shows("#reached", "5");
    await tab.shows("#connection", "Live");
    await tab.shows("#notices p");
  },
};
