import { deepEqual, equal, match } from "../../deps/assert.ts";
import { tempFolder } from "../../support/cli.ts";
import { serve } from "../../support/serve.ts";
import { becomes, type Scenarios, Tab } from "../browser.ts";
import { messages, Site } from "../site.ts";

const seconds = (date: string) => Date.parse(date) / 1000;

/** The rules form: what it keeps, what it warns of, and how it speaks. */
export const EDITING: Scenarios = {
  async "a colleague's edit is shown as a conflict, and both edits are kept"(browser) {
    await using site = await Site.ofPaper();
    await using tab = await Tab.open(browser, `${site.url}#watch=w&ask=alerts`);
    await tab.click("Set alerts");
    await tab.field("Names").fill("g");
    await site.monitor.watch("w", { sources: "a", since: 2, alerts: [{ count: 9 }] });
    await tab.click("Apply");
    await tab.shows("#conflict li", "Added: an alert when the news reaches 9 in all");
    deepEqual((await site.monitor.watches())[0].alerts, [{ count: 9 }]);
    equal(await tab.field("How many").inputValue(), "9");
    await tab.click("Apply");
    await tab.shows("#rules-form");
    deepEqual((await site.monitor.watches())[0].alerts, [{ reaches: ["g"] }, { count: 9 }]);
  },

  async "what was set on the page outlasts a restart with the same flags"(browser) {
    using folder = tempFolder({ "a.txt": "a b 1\nb c 2\n" });
    const start = () => serve("a.txt --source a --count 9", { cwd: folder.path });
    await using first = await start();
    {
      await using tab = await Tab.open(browser, first.url);
      await tab.click("Change the rules");
      await tab.field("Since").fill("2");
      await tab.click("Apply");
      await tab.shows("#rules", "Since 2");
    }
    await first.stop();
    await using second = await start();
    await using tab = await Tab.open(browser, second.url);
    await tab.shows("#rules", "Since 2");
  },

  async "an edit that drops alerts or sends them again is asked about first"(browser) {
    await using site = await Site.ofPaper();
    await site.monitor.watch("w", { sources: "a", since: 2, alerts: [{ reaches: ["c", "g"] }] });
    await using tab = await Tab.open(browser, site.url);
    await tab.click("Change the rules");
    await tab.field("Within hops").fill("3");
    await tab.click("Apply");
    await tab.page.getByText("may be raised and sent again").waitFor();
    await tab.click("Go back");
    await tab.field("Since").fill("7");
    await tab.click("Apply");
    await tab.page.getByText("That drops its 2 alerts (2 open)").waitFor();
    equal((await site.monitor.watches())[0].since, 2);
    await tab.click("Change it anyway");
    await tab.shows("#rules", "Since 7");
  },

  async "times are echoed as understood, and refusals speak of the form"(browser) {
    await using site = new Site();
    await site.monitor.ingest({ from: "a", to: "b", time: "2024-03-05T10:00:00Z" });
    await site.monitor.watch("w", { sources: "a" });
    await using tab = await Tab.open(browser, site.url);
    const refuses = async (label: string, text: string, reason: string) => {
      await tab.field(label).fill(text);
      await tab.click("Apply");
      await tab.shows("#rules-error", reason);
    };
    await tab.click("Change the rules");
    const examples = "Write one such as 30m, 1h or 2d.";
    await refuses("Passed on within", "soon", `“soon” is not a length of time. ${examples}`);
    await tab.field("Passed on within").fill("01:00");
    await refuses("Since", "5", "“5” is not a time. Write one such as 2024-03-05 09:00.");
    await tab.field("Since").fill("2024");
    await refuses("Until", "2023-02", "“Until” is earlier than “Since”, so nothing would count.");
    await tab.shows(".echo", "2024-01-01 00:00:00 UTC", "2023-02-28 23:59:59 UTC", "1 hour");
    for (const end of ["Since", "Until"]) await tab.field(end).fill("2024-03-05");
    const noTags = "This monitor keeps no subjects, attachments or links, so it knows no topics.";
    await refuses("About", "memo", `${noTags} Choose to keep them when you load a file.`);
    await tab.field("About").fill("");
    await tab.click("Add an alert");
    await tab.field("Names").fill("press.example");
    await tab.click("Apply");
    await tab.page.getByText(/^Saved, but "press.example".*write "\*@press.example"\.$/).waitFor();
    await tab.shows("#reached", "1");
    const [{ since, until, maxWait }] = await site.monitor.watches();
    const day = [seconds("2024-03-05T00:00Z"), seconds("2024-03-05T23:59:59.999Z")];
    deepEqual([since, until, maxWait], [...day, 3600]);

    await tab.page.goto(`${site.url}#ask=origins&heard=b&maxWait=soon`);
    await tab.page.getByText("Passed on within”").waitFor();
    match((await tab.texts("#notices")).join(), /^(?!.*maxWait)/);
  },

  async "a double click makes one watch, which takes any title and keeps its search"(browser) {
    await using site = new Site();
    await site.monitor.ingest(messages("a b 1, b c 2"));
    await site.monitor.watch("other", { sources: "b" });
    await using tab = await Tab.open(browser, `${site.url}#ask=start`);
    await tab.shows("h1", "What is held");
    // The screen stays until the next poll is answered, so the second click finds the button.
    const { promise: clicked, resolve } = Promise.withResolvers<void>();
    await tab.page.route("**/access", (route) => clicked.then(() => route.continue()));
    await tab.click("a");
    await becomes(() => tab.page.url().endsWith("#watch=a"), true);
    await tab.click("a");
    resolve();
    await tab.click("Change the rules");
    const title = "Who leaked Q3/“final”? <b>100%</b>";
    await tab.field("Title").fill(title);
    await tab.click("Apply");
    await tab.shows("#watches a", title, "other");
    equal(await tab.page.title(), `${title} · Lightcone`);
    await tab.field("Search names").fill("b");
    await tab.shows("#arrivals td:first-child", "b");
    await tab.click("other", "link");
    await tab.shows("#arrivals td:first-child", "c");
  },

  async "a watch may have a topic and no source, and a row for outbreaks"(browser) {
    await using site = new Site({ monitor: { tags: ["subject"] } });
    const subject = "Merger *terms*";
    await site.monitor.ingest(messages("a b 1, b c 2, x y 3").map((one) => ({ ...one, subject })));
    await using tab = await Tab.open(browser, site.url);
    await tab.complete(tab.field("About"), "merg", "subject:merger \\*terms\\*");
    await tab.page.getByText("Limits and alerts").click();
    await tab.field("Blocked").fill("b");
    await tab.click("Start watching");
    await tab.shows("#rules-error", "“Blocked” needs a source. Name one, or clear it.");
    await tab.field("Blocked").fill("");
    await tab.click("Start watching");
    await tab.shows("#arrivals td:first-child", "b", "c", "y");
    await tab.click("c", "link");
    await tab.shows(".foremost .who", "a", "b", "c");
    await tab.click("Change the rules");
    await tab.click("Add an alert");
    await tab.field("Alert on").selectOption("an outbreak");
    await tab.field("Passed on by").fill("2");
    await tab.field("Within").fill("10 min");
    await tab.field("Ignore").fill("lunch");
    await tab.click("Apply");
    await tab.shows("#rules-form, #notices p");
    const [{ sources, alerts }] = await site.monitor.watches();
    deepEqual([sources, alerts], [[], [{ forwarders: 2, within: 600, ignore: ["lunch"] }]]);
  },
};
