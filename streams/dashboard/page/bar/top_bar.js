// @ts-check

import { chooseZone, VIEWER_ZONE } from "../clock.js";
import { actions, button } from "../elements.js";
import { chooseFiles } from "../loading/files.js";
import { h } from "../preact.js";
import { forgetToken, hasToken } from "../request.js";
import { failure } from "../screens/screen.js";
import { may, store, update } from "../store.js";
import { WatchList } from "./watch_list.js";

/** The watches, what can be added, and the state of the connection. */
export function TopBar() {
  const icon = h("img", { src: "?asset=icon.svg", alt: "", width: 22, height: 22 });
  const start = may("manage") ? "Add a watch" : "What is held";
  const state = connection();
  return h(
    "header",
    { class: "bar" },
    h("span", { class: "brand" }, icon, "Lightcone"),
    h(WatchList, {}),
    may("read") && actions(
      h("a", { class: "button", href: "#ask=topics" }, "Topics"),
      h("a", { class: "button", href: "#ask=start" }, start),
      may("ingest") && button({ id: "load", onClick: chooseFiles }, "Load a file"),
      h("a", { class: "button", href: "#ask=loads" }, "Files"),
    ),
    h(
      "div",
      { class: "state" },
      h(ZoneChoice, {}),
      hasToken() && button({ class: "link", onClick: lock }, "Lock"),
      h("span", { id: "connection", class: state.toLowerCase(), role: "status" }, state),
    ),
  );
}

function connection() {
  const failed = failure();
  if (store.locked !== undefined) return "Locked";
  if (failed !== undefined) return failed.isLost ? "Reconnecting" : "Refused";
  if (store.clock === undefined) return "Connecting";
  return store.view.asOf === undefined ? "Live" : "Rewound";
}

function lock() {
  forgetToken();
  // Nothing that was read with it stays in the page.
  location.reload();
}

/** Offers the viewer's zone, where it would make a difference. */
function ZoneChoice() {
  if (store.clock?.kind !== "dates" || VIEWER_ZONE === "UTC") return null;
  return h("select", {
    id: "zone",
    "aria-label": "Show times in",
    value: store.clock.isLocal ? VIEWER_ZONE : "UTC",
    onChange(event) {
      chooseZone(event.currentTarget.value === VIEWER_ZONE);
      update();
    },
  }, ["UTC", VIEWER_ZONE].map((zone) => h("option", {}, zone)));
}
