import { deepEqual, equal, match } from "../../deps/assert.ts";
import { cli, outputOf, tempFolder } from "../../support/cli.ts";
import { type Scenarios, Tab } from "../browser.ts";
import { Site } from "../site.ts";
import { pick } from "./loading.ts";

// The third date is the same in both orders.
const ROWS = ["a,b,03/04/2024", "b,c,01/04/2024", "c,d,04/04/2024", "d,e,02/05/2024"];
const RIGHT_DAYS = ["2024-04-01", "2024-04-03", "2024-04-04", "2024-05-02"];

const table = (...rows: string[]) => ["from,to,time", ...rows].join("\n");

async function heldBy(site: Site): Promise<{ from: string; time: number; tags?: string[] }[]> {
  const text = await (await fetch(`${site.url}events`)).text();
  return text.split("\n").filter(Boolean).map((line) => JSON.parse(line));
}

async function loadAs(site: Site, name: string, body: string, query = ""): Promise<void> {
  const url = `${site.url}events?resumable&name=${encodeURIComponent(name)}${query}`;
  await (await fetch(url, { method: "POST", body })).text();
}

/** Mending a load that was a mistake. */
export const TAKING_BACK: Scenarios = {
  async "dates read month first are replaced by the 4 right events, with ids or without"(browser) {
    await using site = new Site();
    await using tab = await Tab.open(browser, site.url);
    for (const column of ["note", "message_id"]) {
      const file = [`from,to,time,${column}`, ...ROWS.map((row, i) => `${row},m${i}`)].join("\n");
      await pick(tab, [file]);
      await tab.field("Date order").selectOption("month first");
      if (column !== "note") await tab.page.getByLabel("Start afresh").check();
      for (const name of ["Load", "Done"]) await tab.click(name);

      await pick(tab, [file]);
      await tab.field("Date order").selectOption("day first");
      await tab.shows("#sample tr:first-child", "a b 2024-04-03 00:00:00");
      await tab.shows(
        "#load-effect",
        "This very file was loaded before (Date order: month first). Only the new reading stays.",
      );
      await tab.click("Load");
      await tab.shows("#load-state", "Loaded 4 events. The earlier load is taken back.");
      await tab.click("Done");
      const days = (await heldBy(site)).map(({ time }) =>
        new Date(time * 1000).toJSON().slice(0, 10)
      );
      deepEqual(days, RIGHT_DAYS);
    }
  },

  async "the dialog says what is held, and an unrelated file starts afresh"(browser) {
    await using site = new Site();
    await site.monitor.ingest({ from: "x", to: "y", time: 9 });
    await loadAs(site, "old.csv", table("a,b,1", "b,c,3"));
    await site.monitor.watch("w", { sources: "a" });
    await using tab = await Tab.open(browser, site.url);
    await pick(tab, { "new.csv": table("a,b,2") });
    await tab.shows("#held-now", "The monitor already holds 3 events, some from old.csv.");
    await tab.shows("#load-held label", "Add to what is held", "Start afresh");
    await tab.shows("#load-held label:has(:checked)", "Add to what is held");
    await tab.page.getByLabel("Start afresh").check();
    for (const name of ["Load", "Done"]) await tab.click(name);
    await tab.shows("#arrivals td:first-child", "b");
    deepEqual((await heldBy(site)).map(({ time }) => time), [2, 9]);
  },

  async "a load that broke off is replaced, and then again, with subjects that then stay"(browser) {
    await using site = new Site();
    const file = "from,to,time,subject\na,b,1,Plan\nb,c,soon,Plan\n";
    await loadAs(site, "0.csv", file);
    await using tab = await Tab.open(browser, `${site.url}#ask=loads`);
    await tab.shows("#load-list li > div > .notice", "It has not been read to its end.");
    for (const keeps of [false, true, "still"]) {
      await pick(tab, [file]);
      await tab.field("Bad rows").selectOption("leave out");
      if (keeps === true) await tab.field("Keep subjects, attachments and links").check();
      await tab.shows("#load-held label:has(:checked)", "Replace the earlier load");
      for (const name of ["Load", "Done"]) await tab.click(name);
    }
    await tab.shows(
      "#load-list .hint",
      "Bad rows: leave out · Kept: subjects, attachments and links",
    );
    deepEqual((await heldBy(site)).map(({ tags }) => tags), [["subject:plan"]]);
    equal(/held already/.test(await tab.page.locator("#load-list").textContent() ?? ""), false);
  },

  async "the loads are listed, and one is taken back by keyboard"(browser) {
    await using site = new Site();
    await loadAs(site, "<b>one.csv", "a,b,1\nb,c,2\n", "&timeUnit=s");
    await loadAs(site, "two.csv", table("b,c,2", "a,d,3"));
    await site.monitor.watch("w", { sources: "a" });
    await using tab = await Tab.open(browser, site.url);
    await tab.shows("#reached", "3");
    await tab.click("Files", "link");
    await tab.shows("#load-list h2", "<b>one.csv", "two.csv");
    await tab.page.locator("#load-list summary").first().press("Enter");
    const [first] = await tab.texts("#load-list li");
    match(
      first,
      /2 events, loaded .* Unit of time: seconds .* “Sender's column: 1”.* SHA-256 \w{64}/,
    );
    for (const key of ["Shift+Tab", "Enter"]) await tab.page.keyboard.press(key);
    await tab.shows("#take-back-title", "Take back <b>one.csv?");
    for (const key of ["Tab", "Enter"]) await tab.page.keyboard.press(key);
    await tab.shows("#taken-back", "Took back <b>one.csv, and 1 event with it.");
    await tab.shows("#load-list h2, :focus", "Loaded files", "two.csv");
    await tab.click("w", "link");
    await tab.shows("#arrivals td:first-child", "d");
  },

  async "a token that may only read sees the loads, and no way to take one back"(browser) {
    await using site = new Site({ app: { token: "manage", readToken: "read" } });
    const init = {
      method: "POST",
      body: table("a,b,1"),
      headers: { authorization: "Bearer manage" },
    };
    await (await fetch(`${site.url}events?resumable&name=a.csv`, init)).text();
    await using tab = await Tab.open(browser, `${site.url}#ask=loads`);
    await tab.page.getByLabel("Token").fill("read");
    await tab.page.keyboard.press("Enter");
    await tab.shows("#loads :is(h2, button)", "a.csv");
  },

  async "two months' exports with a column ID give the command's answer"(browser) {
    const months = {
      "march.csv": "ID,from,to,time\n1,bob,cy,2024-03-01\n2,ann,bob,2024-03-02\n",
      "april.csv": "ID,from,to,time\n1,bob,cy,2024-04-01\n2,cy,dee,2024-04-02\n",
    };
    await using site = new Site();
    await site.monitor.watch("w", { sources: "ann" });
    await using tab = await Tab.open(browser, site.url);
    await pick(tab, months);
    for (const next of ["Next file", "Done"]) {
      await tab.click("Load");
      await tab.shows("#load-state", "Loaded 2 events.");
      await tab.click(next);
    }
    using folder = tempFolder(months);
    const command = cli(["foremost", ...Object.keys(months), "--source", "ann", "--format", "csv"]);
    const lines = (await outputOf(command, { cwd: folder.path })).trim().split("\n");
    const reached = lines.slice(1).map((line) => line.split(",")[0]);
    deepEqual(reached, ["bob", "cy", "dee"]);
    await tab.shows("#arrivals td:first-child", ...reached);
  },
};
