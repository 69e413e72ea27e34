// @ts-check

import { BASE, hasToken } from "../api.js";
import { fill, make, named, part } from "../dom.js";
import { linkTo } from "../view.js";

// A time long past would be refused by a monitor that drops old events.
const OPENED = `${new Date().toISOString().slice(0, 16)}Z`;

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
    `-d '{"from": "ann", "to": "bob", "time": "${OPENED}"}'`,
  ].join(" \\\n  ");
}
