// @ts-check

import { fill, make, named, part } from "../dom.js";
import { counted, listed } from "../wording.js";

/** @import { Scene } from "../scene.js" */

/**
 * Shows the watch's question, its rules and its figures.
 * @param {Scene} scene
 */
export function showHeadline(scene) {
  const { watch, outline: { reached, events, latest }, clock } = scene;
  document.title = `${watch.id} · Lightcone`;
  fill(part("question"), "Who could have heard it from ", named(listed(watch.sources, "or")), "?");
  fill(part("rules"), ...rulesOf(scene).flatMap((rule) => [named(rule), " · "]));
  fill(part("reached"), counted(reached));
  fill(part("events"), counted(events));
  if (latest === null) fill(part("latest"), "None yet");
  else fill(part("latest"), clock.time(latest), make("small", {}, clock.zone));
}

/** @param {Scene} scene */
function rulesOf({ watch: { since, until, blocked, strict, undirected }, clock }) {
  return [
    since === undefined ? "From the first event" : `Since ${clock.time(since)}${clock.zone}`,
    ...until === undefined ? [] : [`until ${clock.time(until)}${clock.zone}`],
    ...blocked.length === 0 ? [] : [`${listed(blocked, "and")} blocked`],
    ...strict ? ["strict"] : [],
    ...undirected ? ["undirected"] : [],
  ];
}
