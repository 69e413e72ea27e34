// @ts-check

import { RULES } from "../api.js";
import { fill, make, named, part } from "../dom.js";
import { counted, exactDuration, listed } from "../wording.js";

/** @import { Scene } from "../scene.js" */

/** The words before and after the sources. */
const QUESTIONS = new Map([
  ["gatekeepers", ["Whom did news from ", " have to go through?"]],
  ["alerts", ["Alerts on news from ", ""]],
]);
const FIRST_QUESTION = ["Who could have heard it from ", "?"];

/**
 * Shows the question, the watch's rules and its figures.
 * @param {Scene} scene
 */
export function showHeadline(scene) {
  const { view, watch, outline: { reached, unlimited, events, latest }, clock } = scene;
  const [before, after] = QUESTIONS.get(view.ask ?? "") ?? FIRST_QUESTION;
  fill(part("question"), before, named(listed(watch.sources, "or")), after);
  fill(part("rules"), ...rulesOf(scene).flatMap((rule) => [" · ", named(rule)]).slice(1));
  fill(part("reached"), counted(reached));
  fill(part("unlimited"), counted(unlimited ?? reached));
  part("unlimited-figure").hidden = unlimited === undefined;
  fill(part("events"), counted(events));
  if (latest === null) fill(part("latest"), "None yet");
  else fill(part("latest"), clock.time(latest), make("small", {}, clock.zone));
}

/** @param {Scene} scene */
function rulesOf({ view: { maxHops }, watch, clock }) {
  const values = { ...watch, maxHops };
  return RULES.flatMap(({ name, kind, page: { says, otherwise } }) => {
    const value = values[name] ?? false;
    if (value === false || (Array.isArray(value) && value.length === 0)) return otherwise ?? [];
    const words = {
      time: () => clock.time(Number(value)) + clock.zone,
      duration: () => exactDuration(Number(value)),
      count: () => counted(Number(value), "hop"),
      switch: () => "",
      names: () => listed([value].flat().map(String), "and"),
      texts: () => listed([value].flat().map(String), "or"),
    };
    return says.replace("{}", words[kind]);
  });
}
