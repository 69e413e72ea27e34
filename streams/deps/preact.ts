// Preact runs in the browser, so the server takes only its text and its types.
import core from "npm:preact@^10.27.2" with { type: "text" };
import hooks from "npm:preact@^10.27.2/hooks" with { type: "text" };

export type * as Preact from "npm:preact@^10.27.2";
export type * as Hooks from "npm:preact@^10.27.2/hooks";

/** Preact's two modules, by file name. The page's policy allows no import map to join them. */
export const PREACT_MODULES: Readonly<Record<string, string>> = {
  "preact/core.js": core,
  "preact/hooks.js": hooks.replace(/from\s*"preact"/, 'from "./core.js"'),
};
