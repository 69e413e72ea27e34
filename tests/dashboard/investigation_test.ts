import { testInChromium } from "./browser.ts";
import { LOADING } from "./scenarios/loading.ts";
import { NARROWING } from "./scenarios/narrowing.ts";
import { TAKING_BACK } from "./scenarios/taking_back.ts";
import { WHOLE_CASE } from "./scenarios/whole_case.ts";

testInChromium("an investigation on the dashboard", {
  ...WHOLE_CASE,
  ...LOADING,
  ...TAKING_BACK,
  ...NARROWING,
});
