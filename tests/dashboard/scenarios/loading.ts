import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { deepEqual, equal, match } from "../../deps/assert.ts";
import { becomes, type Scenarios, Tab } from "../browser.ts";
import { Site } from "../site.ts";

/** Picks files in the browser's dialog. Texts in a list are named 0.csv, 1.csv and so on. */
export async function pick(tab: Tab, given: string[] | Record<string, string | Uint8Array>) {
  await tab.shows("#connection", "Live");
  const files = Object.entries(given).map(([name, content]) => ({
    name: name.includes(".") ? name : `${name}.csv`,
    mimeType: "",
    buffer: Buffer.from(content),
  }));
  await tab.page.setInputFiles("#files", files);
}

/** Clicks as a hand does, which takes long enough for the page to change under it. */
async function pressSlowly(tab: Tab, selector: string): Promise<void> {
  const { x, y, width, height } = (await tab.page.locator(selector).boundingBox())!;
  await tab.page.mouse.click(x + width / 2, y + height / 2, { delay: 250 });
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

  async "columns are picked from lists, and bad rows can be left out"(browser) {
    await using site = new Site();
    await using tab = await Tab.open(browser, site.url);
    await pick(tab, ["x,y,z\n1,ann,bob\n2,bob,cy\nnever,cy,dee\n"]);
    await tab.shows("#first-lines", "x,y,z 1,ann,bob 2,bob,cy never,cy,dee");
    await tab.shows(
      "#load-error",
      "Line 1: found no column for the sender, the recipient or the time. Pick from the lists below.",
    );
    await tab.field("Sender's column").selectOption("2: y");
    await tab.field("Recipient's column").selectOption("3: z");
    await tab.field("Time's column").selectOption("1: x");
    await tab.field("Bad rows").selectOption("leave out");
    await tab.shows("#sample tr", "ann bob 1", "bob cy 2");
    await tab.click("Load");
    await tab.shows("#load-state", "Loaded 2 events. Left out as bad rows: 1.");
  },

  async "the lists have the columns of a packed table, and the fields of nested JSON"(browser) {
    await using site = new Site();
    await using tab = await Tab.open(browser, site.url);
    await pick(tab, {
      "a.gz": gzipSync("from;rcpt one;rcpt two;day;at\nann;bob;cy;2024-03-05;09:00\n"),
      "b.json": JSON.stringify({ head: { by: "dee", for: "eve" }, time: 7 }),
    });
    await tab.field("Recipient's column").selectOption("2: rcpt one");
    await tab.field("More recipients").selectOption("3: rcpt two");
    await tab.field("Time's column").selectOption("4: day");
    await tab.field("Time of day, if apart").selectOption("5: at");
    await tab.shows("#sample tr", "ann bob 2024-03-05 09:00:00", "ann cy 2024-03-05 09:00:00");
    await tab.click("Skip this file");
    await tab.field("Sender's column").selectOption("head.by");
    await tab.field("Recipient's column").selectOption("head.for");
    await tab.shows("#sample tr", "dee eve 7");
  },

  async "the first click on Load counts just after typing a zone, unless that is wrong"(browser) {
    await using site = new Site();
    await using tab = await Tab.open(browser, site.url);
    await pick(tab, ["a,b", "c,d"].map((pair) => `from,to,time\n${pair},2024-03-05 09:00\n`));
    await tab.field("Time zone").pressSequentially("Asia/Tokyo");
    await pressSlowly(tab, "#load-next");
    await tab.shows("#load-state", "Loaded 1 event.");
    await tab.click("Next file");
    await tab.field("Time zone").pressSequentially("Atlantis");
    await tab.click("Load");
    await becomes(
      async () => /“Time zone” must/.test((await tab.texts("#load-error")).join()),
      true,
    );
    const { events, span } = await site.monitor.overview();
    deepEqual([events, span?.first], [1, Date.parse("2024-03-05T00:00Z") / 1000]);
  },

  async "an unreadable file among several is skipped, and all is said in plain words"(browser) {
    await using site = new Site();
    await using tab = await Tab.open(browser, site.url);
    await pick(tab, [
      "ann,bob,1\nbob,cy,2\n",
      "from,to,time,status\nedge,b,1,failed\n",
      "Sender,Recipient,time,status\ncy,dee,3,sent\ncy,eve,4,failed\n",
    ]);
    await tab.shows(
      "#load-notices p",
      "No header, so assuming “Sender's column: 1”, “Recipient's column: 2”, “Time's column: 3”",
    );
    for (const name of ["Load", "Next file"]) await tab.click(name);
    await tab.shows("#load-next", "Try again");
    match((await tab.texts("#load-error")).join(), /^Found no event \(1 record gave no event/);
    await tab.click("Skip this file");
    await tab.shows(
      "#load-notices p",
      "Read with “Sender's column: Sender”, “Recipient's column: Recipient”, “Time's column: time”",
      "1 record gave no event: 1 failed",
    );
    for (const name of ["Load", "Done"]) await tab.click(name);
    await tab.shows("#held-figures strong", "3 events among 4 names");
    await tab.shows(":focus", "What is held");
  },

  async "subjects are kept only for a file whose offer was taken"(browser) {
    await using site = new Site();
    await using tab = await Tab.open(browser, site.url);
    await pick(tab, ["a,b,1,Plan", "c,d,2,Lunch"].map((row) => `from,to,time,subject\n${row}`));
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
    await pick(tab, [table, table, "from,to,time\na,b,1\n"]);
    await tab.shows("#load-title", "0.csv, and then 2 other files");
    for (const receipt of ["Loaded 3,000 events.", "Loaded 0 events. Already held: 3,000."]) {
      if (receipt.includes("held")) await tab.page.getByLabel("Add to what is held").check();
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
