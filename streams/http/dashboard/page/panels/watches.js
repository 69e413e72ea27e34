// @ts-check

import { BASE, hasToken } from "../api.js";
import { fill, make, named, part } from "../dom.js";
import { linkTo } from "../view.js";

/**
 * Lists the watches, and readies the command that sends a first event.
 * @param {readonly { id: string }[]} watches
 * @param {string | undefined} current
 */
export function showWatches(watches, current) {
  const links = watches.map(({ id }) => {
    const ariaCurrent = id === current ? "page" : null;
    return make("a", { href: linkTo({ watch: id }), ariaCurrent }, named(id));
  });
  fill(part("watches"), ...links);
  fill(part("first-event"), firstEvent());
}

function firstEvent() {
  return [
    `curl '${new URL("events", BASE).href.replaceAll("'", "%27")}'`,
    ...hasToken() ? ['-H "Authorization: Bearer $LIGHTCONE_TOKEN"'] : [],
    "-H 'Content-Type: application/json'",
    `-d '{"from": "ann", "to": "bob", "time": "2024-03-05T09:00Z"}'`,
  ].join(" \\\n  ");
}
