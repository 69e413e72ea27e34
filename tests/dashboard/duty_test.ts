import { testInChromium } from "./browser.ts";
import { EDITING } from "./scenarios/editing.ts";
import { ON_DUTY } from "./scenarios/on_duty.ts";

testInChromium("editing and duty on the dashboard", { ...EDITING, ...ON_DUTY });
