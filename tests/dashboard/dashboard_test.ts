import { lacks } from "../support/cli.ts";
import { launchChromium } from "./browser.ts";
import { EXPLORING } from "./scenarios/exploring.ts";
import { HOSTING } from "./scenarios/hosting.ts";
import { STRAINING } from "./scenarios/straining.ts";
import { WATCHING } from "./scenarios/watching.ts";

// The scenarios are steps of one test, so that they share a browser.
Deno.test("the dashboard in Chromium", { ignore: lacks("chromium") }, async (test) => {
  const browser = await launchChromium();
  try {
    const profile = await browser.newContext();
    for (
      const [name, run] of Object.entries({ ...WATCHING, ...EXPLORING, ...STRAINING, ...HOSTING })
    ) {
      await test.step(name, () => run(profile));
    }
  } finally {
    await browser.close();
  }
});
