import { deepEqual, equal, match, ok } from "../../deps/assert.ts";
import { becomes, type Scenarios, Tab } from "../browser.ts";
import { messages, Site } from "../site.ts";

const PLAN = "subject:the *plan* <b>";
const CASCADE = `#${new URLSearchParams({ ask: "cascade", about: "subject:the \\*plan\\* <b>" })}`;

function tagged(text: string, tag: string) {
  return messages(text).map((message) => ({ ...message, id: `m${message.time}`, tags: [tag] }));
}

/** The design's example of a cascade, beside a newsletter and a subject that a loose `*` would fit. */
async function newsSite(options = {}): Promise<Site> {
  const site = new Site({ monitor: { tags: true }, ...options });
  await site.monitor.ingest([
    ...tagged("a b 1, b c 2, c a 3, x y 4, y c 5", PLAN),
    ...tagged("n a 6, n b 7, n c 8", "file:news.pdf"),
    ...tagged("p q 9", "subject:the other plan <b>"),
  ]);
  return site;
}

/** Presses Tab until the focus is on an element with this text, and then Enter. */
async function pressByKeyboard({ page }: Tab, text: string): Promise<void> {
  for (
    let presses = 0;
    await page.evaluate("document.activeElement.innerText") !== text;
    presses++
  ) {
    ok(presses < 40, `Tab does not lead to ${text}`);
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("Enter");
}

export const NEWS: Scenarios = {
  async "a monitor without tags says how to get them"(browser) {
    await using site = await Site.ofPaper();
    await using tab = await Tab.open(browser, site.url + CASCADE);
    await tab.shows("h1", "No topics are held");
    await tab.click("Topics", "link");
    await tab.page.locator("#topics").waitFor();
    match(await tab.page.innerText("#no-tags"), /when you load it.*--tags all/s);
    await tab.shows("#notices");
  },

  async "topics are ranked and searched with no watch, and asked again only after a change"(
    browser,
  ) {
    await using site = await newsSite();
    await using tab = await Tab.open(browser, site.url);
    await tab.click("Topics", "link");
    await tab.shows(
      "#topic-list tr",
      "Subject the *plan* <b> 5 1 1 2 2",
      "Attachment news.pdf 4 0 0 1 1",
      "Subject the other plan <b> 2 0 0 1 1",
    );
    const asked = (route) => tab.requested.filter((url) => url.includes(route)).length;
    const polls = asked("/overview");
    await becomes(() => asked("/overview") > polls, true);
    equal(asked("/topics?"), 1);

    await tab.field("Kind").selectOption("Attachment");
    await tab.shows("#topic-list a", "news.pdf");
    await tab.field("Search the topics").fill("OTHER");
    await tab.shows("#topics-count", "No topic matches.");
    await tab.field("Kind").selectOption("Any");
    await tab.shows("#topic-list a", "the other plan <b>");
    await site.post(tagged("q r 10", "subject:another"));
    await tab.shows("#topic-list a", "another", "the other plan <b>");
  },

  async "a period leaves out older messages, also in the cascade that it leads to"(browser) {
    await using site = new Site({ monitor: { tags: true } });
    await site.monitor.ingest(tagged("a b 1700000000, b c 1701000000", "subject:q3"));
    await using tab = await Tab.open(browser, `${site.url}#ask=topics`);
    await tab.shows("#topic-list .holders", "3");
    await tab.field("Period").selectOption("The latest week");
    await tab.shows("#topic-list .holders", "2");
    await tab.click("q3", "link");
    await tab.shows("#beginning strong", "b");
    await tab.click("From the start", "link");
    await tab.shows("#beginning strong", "a");
  },

  async "a cascade is drawn with its origins, and is opened and watched by keyboard"(browser) {
    await using site = await newsSite();
    await using tab = await Tab.open(browser, `${site.url}#ask=topics`);
    await tab.shows("#topics-count", "3 topics");
    await pressByKeyboard(tab, "the *plan* <b>");
    await tab.shows("h1:focus", "Who had “the *plan* <b>”?");
    await tab.shows(".figures dd", "5", "1", "2");
    await tab.shows("#beginning strong, #unexplained .holder", "a", "x", "y");
    // What no chain explains begins at 4, and so lies right of all the rest.
    await becomes(async () => (await tab.pixels("#spread", "bad")).length > 0, true);
    const [blue, red] = [await tab.pixels("#spread", "accent"), await tab.pixels("#spread", "bad")];
    ok(blue.length > 0 && blue.every(({ x }) => x < red[0].x));

    await pressByKeyboard(tab, "c");
    await tab.shows("#chains .who", "a", "b", "c");
    await tab.shows("#chains .message", "the *plan* <b> m1", "the *plan* <b> m2");
    await tab.page.locator("#chains code").first().click();
    equal(await tab.page.evaluate("getSelection().toString()"), "m1");
    await tab.field("Rewind").press("Home");
    await tab.shows("#connection, .figures dd", "Rewound", "2", "0", "1");

    await pressByKeyboard(tab, "Watch it");
    await tab.shows("h1", "Who has had “the *plan* <b>”?");
    await tab.shows("#arrivals td:first-child", "b", "c", "y");
    await tab.shows("#beginning strong, #unexplained .holder", "a", "x");
    await tab.click("y", "link");
    await tab.shows("#chains .who", "x", "y");
    await tab.shows("#notices, #passed");
    ok(!(await tab.texts("#questions a")).includes("Had to go through"));
  },

  async "a misspelt topic is no all-clear, and a reader cannot watch one"(browser) {
    await using site = await newsSite({
      app: { token: "the-managers-token", readToken: "the-readers-token" },
    });
    await using tab = await Tab.open(browser, `${site.url}#ask=cascade&about=file:newz.pdf`);
    await tab.page.locator("input[type=password]").fill("the-readers-token");
    await tab.page.keyboard.press("Enter");
    await tab.click("file:news.pdf");
    await tab.shows("#reached", "4");
    await tab.shows("#follow button");
  },

  async "an alert for leaving joins the topic's watch once, and names newcomers"(browser) {
    await using site = await newsSite();
    await using tab = await Tab.open(browser, site.url + CASCADE);
    await tab.click("Watch it");
    for (let presses = 0; presses < 2; presses++) {
      await tab.click("See its cascade", "link");
      await tab.shows("#follow a", "Open its watch");
      await tab.click("Alert when it reaches anyone else");
      await tab.shows("h1", "Alerts on “the *plan* <b>”");
    }
    deepEqual((await site.monitor.watches()).map(({ alerts }) => alerts.length), [1]);
    await site.post([...tagged("c z 11", PLAN), ...tagged("c w 12", "file:news.pdf")]);
    await becomes(async () => (await site.monitor.listAlerts()).alerts.map((a) => a.vertex), ["z"]);
  },

  async "a watch with a source names the unexplained, and one for outbreaks leads to topics"(
    browser,
  ) {
    await using site = await newsSite();
    await site.monitor.watch("w", { sources: "a", about: "*plan*" });
    await site.monitor.watch("worms", { alerts: [{ forwarders: 4 }] });
    await using tab = await Tab.open(browser, `${site.url}#watch=w`);
    await tab.shows("h1", "Who had “*plan*” from a?");
    await tab.shows("#reached, #unexplained .holder", "2", "x", "y");
    await tab.click("worms", "link");
    await tab.shows("h1", "Is anything spreading fast?");
    await tab.shows("#spread, #notices");
    await tab.click("what is being passed on", "link");
    await tab.shows("#topics-count", "3 topics");
  },
};
