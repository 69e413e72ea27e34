import { deepEqual, equal, match, ok } from "../../deps/assert.ts";
import { becomes, type Scenarios, Tab } from "../browser.ts";
import { messages, Site } from "../site.ts";

const fanOut = (count: number) =>
  Array.from({ length: count }, (_, i) => ({ from: "a", to: `v${i}`, time: i + 1 }));

/** What someone on duty must not miss. */
export const ON_DUTY: Scenarios = {
  async "open alerts are counted, also in a hidden tab, and one press handles one"(browser) {
    const send = () => Promise.reject(new Error("It is down"));
    await using site = await Site.ofPaper();
    site.monitor.delivery.deliverTo([{ name: "slack", batch: { alerts: 1 }, send }]);
    await site.monitor.watch("w", { sources: "a", alerts: [{ reaches: ["c", "z*"] }] });
    await using tab = await Tab.open(browser, `${site.url}#watch=w&ask=alerts&asOf=1`);
    await tab.shows("#alerts .open > a", "c was reached in 2 hops");
    await tab.shows("#alerts .error", "Not delivered to slack. Trying again.");
    const facts = /^Rule: reaching c Happened at 4 Raised at \d{4}-\d\d-\d\d [\d:]{8} UTC$/;
    match((await tab.texts("#alerts .facts")).join(), facts);
    match((await tab.texts("#alerts-card .notice")).join(), /^Rewind does not apply/);
    await tab.shows(".badge", "1", "1");
    equal(await tab.page.title(), "(1) w · Lightcone");
    await tab.click("Mark handled");
    await tab.shows("#alerts .handled button", "Reopen");
    await tab.shows(".badge");
    equal((await site.monitor.listAlerts()).open, 0);

    await tab.page.evaluate(`Object.defineProperty(document, "hidden", { value: true });
      document.dispatchEvent(new Event("visibilitychange"))`);
    await site.post(messages("c z1 10, c z2 11"));
    await becomes(() => tab.page.title(), "(2) w · Lightcone");
  },

  async "a failing connector shows on every screen, until it is read again"(browser) {
    await using site = await Site.ofPaper();
    const mended = Promise.withResolvers<void>();
    const loading = site.monitor.load({
      name: "imap://mail.example",
      keys: [],
      async *open(signal: AbortSignal) {
        const ended = new Promise((resolve) => signal.addEventListener("abort", resolve));
        yield { messages: [], trouble: "the login is refused" };
        await Promise.race([mended.promise, ended]);
        yield { messages: [], isCaughtUp: true };
        await ended;
      },
    }, {});
    await using tab = await Tab.open(browser, site.url);
    const notice = "imap://mail.example is failing, so new messages may be missing. " +
      "Cause: the login is refused.";
    for (const [ask, screen] of [["", "watch"], ["origins", "origins"], ["start", "start"]]) {
      await tab.page.goto(`${site.url}#watch=w&ask=${ask}`);
      await tab.page.locator(`#${screen}`).waitFor();
      await tab.shows("#inputs p", notice);
    }
    equal(await tab.page.title(), "⚠ Lightcone");
    mended.resolve();
    await tab.click("w", "link");
    await tab.shows("#inputs p");
    await site.monitor.close();
    await Promise.allSettled([loading]);
  },

  async "a link opens its alert or origin on whatever page that lies"(browser) {
    await using site = new Site();
    const chain = Array.from({ length: 12 }, (_, i) => `v${i} v${i + 1} ${i}`).join(", ");
    await site.monitor.ingest(messages(chain));
    await site.monitor.watch("w", { sources: "v0", alerts: [{ reaches: ["v*"] }] });
    const { id, vertex } = (await site.monitor.listAlerts()).alerts[11];
    await using tab = await Tab.open(browser, `${site.url}#watch=w&ask=alerts&alert=${id}`);
    await tab.shows("#alerts > [aria-current] .hops li:last-child .who", vertex);
    await tab.page.goto(`${site.url}#watch=w&ask=alerts&alert=gone`);
    await tab.shows("#alerts-card .notice", "The alert of this link is no longer held.");
    // The list comes before the picture, and a row that goes hands the focus on.
    await tab.page.getByRole("button", { name: "Save a report" }).focus();
    for (const key of ["Tab", "Tab", "Space", "Tab", "Tab", "Enter"]) {
      await tab.page.keyboard.press(key);
    }
    await tab.shows("#alerts-filter strong", "11 open");
    await tab.shows("#alerts > :first-child button:focus", "Mark handled");
    await tab.page.goto(`${site.url}#ask=origins&heard=v12&origin=v1`);
    await tab.shows("#origin-list > [aria-current] > a", "v1");
  },

  async "where it began follows Rewind, and a message that is deleted and replaced"(browser) {
    await using site = new Site();
    await site.monitor.ingest({ id: "m1", from: "a", to: ["x", "y"], time: 1 });
    await site.monitor.ingest({ from: "late", to: ["x", "y"], time: 9 });
    await using tab = await Tab.open(browser, `${site.url}#ask=origins&heard=x&heard=y&asOf=5`);
    await tab.shows("#origins-answer strong", "a");
    await tab.shows("#notices p", "Rewound: only messages up to 5 count. Back to now");
    await site.monitor.deleteMessage("m1");
    await site.monitor.ingest({ id: "m2", from: "b", to: ["x", "y"], time: 1 });
    await tab.shows("#origins-answer strong", "b");
    await tab.click("Back to now");
    await tab.shows("#origins-answer strong", "late");
  },

  async "the outbreaks of one message are one row, which leads to their cascades"(browser) {
    await using site = new Site({ monitor: { tags: ["subject", "file"] } });
    // There are more than a page holds.
    const tags = Array.from({ length: 12 }, (_, i) => `file:${i}.exe`);
    await site.monitor.ingest(messages("a b 1, b c 2, c d 3").map((one) => ({ ...one, tags })));
    await site.monitor.watch("worms", { alerts: [{ forwarders: 2 }] });
    equal((await site.monitor.listAlerts()).open, 12);
    await using tab = await Tab.open(browser, site.url);
    await tab.page.locator("#alerts > li").waitFor();
    match((await tab.texts("#alerts > li > a")).join(), /^2 passed on file:\d+\.exe and 11 more$/);
    await tab.click("Mark handled");
    await tab.shows("#alerts .handled button", "Reopen");
    equal((await site.monitor.listAlerts()).open, 0);
    await tab.click("See the cascade of file:3.exe", "link");
    await tab.page.getByRole("heading", { level: 1, name: "3.exe" }).waitFor();
  },

  async "many watches fit the bar of a phone, where long names are whole"(browser) {
    await using site = new Site();
    const name = "alexandra.featherstonehaugh@subsidiary.example.com";
    await site.monitor.ingest([...fanOut(2), { from: "a", to: name, time: 3 }]);
    for (let i = 10; i < 40; i++) await site.monitor.watch(`watch ${i}`, { sources: "a" });
    await site.monitor.watch("z", { sources: "a", alerts: [{ count: 1 }] });
    await using tab = await Tab.open(browser, site.url);
    await tab.page.setViewportSize({ width: 360, height: 700 });
    await tab.shows("#watches summary", "All 31 watches 1");
    await tab.page.locator("#watches summary").press("Enter");
    for (const key of ["Tab", "Enter"]) await tab.page.keyboard.press(key);
    await tab.shows("#watches a", "z 1");
    await tab.click(name, "link");
    await tab.shows(".foremost .who", "a", name);
    const cutOff = await tab.page.evaluate(`[...document.querySelectorAll("html, td, .who")]
      .filter((element) => element.scrollWidth > element.clientWidth).map((one) => one.tagName)`);
    deepEqual(cutOff, []);
  },

  async "times carry their zone, and the report uses the page's"(browser) {
    await using site = new Site();
    await site.monitor.ingest({ from: "a", to: "b", time: "2024-07-01T10:00:00Z" });
    await site.monitor.ingest({ from: "b", to: "c", time: "2024-07-01T10:30:00Z" });
    await site.monitor.watch("w", { sources: "a" });
    await using tab = await Tab.open(browser, `${site.url}#watch=w&vertex=c`);
    await tab.field("Show times in").selectOption("Europe/Copenhagen");
    await tab.shows("#arrivals-card th:nth-child(2)", "When (Europe/Copenhagen)");
    await tab.shows(".foremost .zone", "Europe/Copenhagen");
    const report = await tab.download("Save a report");
    ok(report.includes("2024-07-01 12:30:00 +02:00"));
    match(report, /class="tick[^>]*>12:30</);
    ok(!report.includes("UTC"));
    const refusal = await fetch(`${site.url}watches/w/report?timezone=Mars`);
    match(`${refusal.status} ${await refusal.text()}`, /^400 .*must be a zone/);
  },
};
