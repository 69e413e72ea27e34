import { Buffer } from "node:buffer";
import { deepEqual, equal, match } from "../../deps/assert.ts";
import { becomes, type Scenarios, Tab } from "../browser.ts";
import { Site } from "../site.ts";

async function pick(tab: Tab, ...texts: string[]): Promise<void> {
  await tab.shows("#connection", "Live");
  const files = texts.map((text, i) => ({
    name: `${i}.csv`,
    mimeType: "",
    buffer: Buffer.from(text),
  }));
  await tab.page.setInputFiles("#files", files);
}

/** Taking files in. */
export const LOADING: Scenarios = {
  async "a dropped file is asked for its date order and zone before it is stored"(browser) {
    await using site = new Site();
    await using tab = await Tab.open(browser, site.url);
    await tab.shows("#connection", "Live");
    const dataTransfer = await tab.page.evaluateHandle(`(() => {
      const dropped = new DataTransfer();
      dropped.items.add(new File(["from,to,time\\nann,bob,05/03/2024 09:00\\n"], "texts.csv"));
      return dropped;
    })()`);
    await tab.page.dispatchEvent("main", "drop", { dataTransfer });
    await tab.shows("#load-next", "Try again");
    match((await tab.texts("#load-error")).join(), /say which with “Date order: day first” or/);
    await tab.field("Date order").selectOption("day first");
    await tab.shows("#sample tr", "ann bob 2024-03-05 09:00:00");
    await tab.field("Time zone").pressSequentially("Asia/Tokyo\n");
    await tab.shows("#sample tr", "ann bob 2024-03-05 00:00:00");
    equal((await site.monitor.overview()).events, 0);
    await tab.click("Load");
    await tab.shows("#load-state", "Loaded 1 event.");
    equal((await site.monitor.overview()).span?.first, Date.parse("2024-03-05T00:00Z") / 1000);
  },

  async "columns are chosen by the first lines, and bad rows can be left out"(browser) {
    await using site = new Site();
    await using tab = await Tab.open(browser, site.url);
    await pick(tab, "x,y,z\n1,ann,bob\n2,bob,cy\nnever,cy,dee\n");
    await tab.shows("#first-lines", "x,y,z 1,ann,bob 2,bob,cy never,cy,dee");
    await tab.field("Sender's column").fill("y");
    await tab.field("Recipient's column").fill("z");
    await tab.field("Time's column").pressSequentially("x\n");
    await tab.field("Bad rows").selectOption("leave out");
    await tab.shows("#sample tr", "ann bob 1", "bob cy 2");
    await tab.click("Load");
    await tab.shows("#load-state", "Loaded 2 events. Left out as bad rows: 1.");
  },

  async "subjects are kept only for a file whose offer was taken"(browser) {
    await using site = new Site();
    await using tab = await Tab.open(browser, site.url);
    await pick(tab, ...["a,b,1,Plan", "c,d,2,Lunch"].map((row) => `from,to,time,subject\n${row}`));
    match(await tab.page.innerText("#tags-stored"), /subject.*never stored/);
    await tab.field("Keep subjects, attachments and links").check();
    for (const name of ["Load", "Next file"]) await tab.click(name);
    await tab.field("Keep subjects, attachments and links").uncheck();
    for (const name of ["Load", "Done"]) await tab.click(name);
    const lines = (await (await fetch(`${site.url}events`)).text()).trim().split("\n");
    deepEqual(lines.map((line) => JSON.parse(line).tags), [["subject:plan"], undefined]);
  },

  async "files come one by one, beyond a request's limits, and count once"(browser) {
    const limits = { bodyBytes: 10_000 };
    await using site = new Site({
      app: { limits },
      monitor: { limits: { eventsPerRequest: 100 } },
    });
    await using tab = await Tab.open(browser, site.url);
    const rows = Array.from({ length: 3000 }, (_, i) => `v${i},v${i + 1},${i}\n`);
    const table = `from,to,time\n${rows.join("")}`;
    await pick(tab, table, table, "from,to,time\na,b,1\n");
    await tab.shows("#load-title", "0.csv, and then 2 other files");
    for (const receipt of ["Loaded 3,000 events.", "Loaded 0 events. Already held: 3,000."]) {
      await tab.click("Load");
      await tab.shows("#load-state", receipt);
      await tab.click("Next file");
    }
    await tab.shows("#sample tr", "a b 1");
    await tab.page.keyboard.press("Escape");
    await tab.shows("dialog");
    await becomes(() => tab.texts("#held-figures strong"), ["3,000 events among 3,001 names"]);
  },
};
