import { testInChromium } from "./browser.ts";
import { EXPLORING } from "./scenarios/exploring.ts";
import { HOSTING } from "./scenarios/hosting.ts";
import { NEWS } from "./scenarios/news.ts";
import { STRAINING } from "./scenarios/straining.ts";
import { WALKTHROUGH } from "./scenarios/walkthrough.ts";
import { WATCHING } from "./scenarios/watching.ts";

testInChromium("the dashboard", {
  ...WATCHING,
  ...EXPLORING,
  ...STRAINING,
  ...HOSTING,
  ...NEWS,
  ...WALKTHROUGH,
});
