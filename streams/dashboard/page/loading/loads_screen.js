// @ts-check

import { useAction } from "../action.js";
import { clockFor } from "../clock.js";
import { focusOn } from "../dom.js";
import { actions, button, Dialog, hint, moment, named, problem } from "../elements.js";
import { usePager } from "../panels/pager.js";
import { refresh } from "../poll.js";
import { h, useState } from "../preact.js";
import { useQuery } from "../query.js";
import { Screen } from "../screens/screen.js";
import { may } from "../store.js";
import { counted } from "../wording.js";
import { DropZone } from "./files.js";
import { getLoads, takeBack } from "./loads.js";
import { inPageWords, optionsText } from "./reading_words.js";

/** @import { Load } from "../../../monitor/contract/load.ts" */

const PAGE_ROWS = 20;
const EFFECTS = "The events that only this file brought go, for everyone who uses this monitor, " +
  "and so do the alerts that no longer hold. Watches stay, and are brought up to date. " +
  "You can load the file again later.";

/** The files that were loaded, each of which can be taken back. */
export function LoadsScreen() {
  const [taken, setTaken] = useState(/** @type {string[]} */ ([]));
  const [asked, setAsked] = useState(/** @type {Load | undefined} */ (undefined));
  const [outcome, setOutcome] = useState("");
  const { cursor, pager } = usePager(taken);
  const { last: list } = useQuery(getLoads, [{ limit: PAGE_ROWS, cursor }]);
  if (list === undefined) return null;
  const loads = list.loads.filter(({ id }) => !taken.includes(id));
  /** @type {(load: Load, deleted: number) => void} */
  const done = ({ id, name }, deleted) => {
    setTaken([...taken, id]);
    setOutcome(`Took back ${name}, and ${counted(deleted, "event")} with it.`);
    setAsked(undefined);
    focusOn("#loads h1");
    refresh();
  };
  const content = h(
    "section",
    { class: "card narrow" },
    h("h1", { tabIndex: -1 }, "Loaded files"),
    h("p", { id: "taken-back", role: "status", hidden: outcome === "" }, outcome),
    loads.length === 0
      ? hint("No file is loaded.")
      : h("ol", { id: "load-list", class: "entries" }, loads.map((load) => row(load, setAsked))),
    pager("loads-pager", list, loads),
    list.otherEvents > 0 && hint(
      `${counted(list.otherEvents, "event")} came in another way, and cannot be taken back here.`,
    ),
    may("ingest") && h(DropZone, {}),
  );
  return h(
    Screen,
    { id: "loads", title: "Loaded files", clock: clockFor(Date.now() / 1000) },
    content,
    asked && h(TakingBack, { load: asked, done, cancel: () => setAsked(undefined) }),
  );
}

/** @type {(load: Load, ask: (load: Load) => void) => import("../preact.js").Children} */
function row(load, ask) {
  const { id, name, events, complete, held, notices, sha256, bytes } = load;
  const options = optionsText(load.options);
  const details = (notices.length > 0 || sha256 !== null) && h(
    "details",
    {},
    h("summary", {}, notices.length > 0 ? counted(notices.length, "notice") : "Fingerprint"),
    notices.map((text) => h("p", { class: "notice" }, inPageWords(text))),
    notices.some((text) => text.includes('"…"')) && hint("What a notice quotes is not kept."),
    sha256 !== null && hint(`SHA-256 ${sha256}, of ${counted(bytes ?? 0, "byte")}`),
  );
  const size = counted(complete ? events : held, "event");
  const about = h(
    "div",
    {},
    h("h2", {}, named(name)),
    h("p", {}, size, ", loaded ", moment(load.loaded, clockFor(load.loaded))),
    !complete && h("p", { class: "notice" }, "It has not been read to its end."),
    options && hint(options),
  );
  const props = { "aria-label": `Take back ${name}`, onClick: () => ask(load) };
  return h("li", { key: id }, about, may("manage") && button(props, "Take back"), details);
}

/** @param {{ load: Load, done: (load: Load, deleted: number) => void, cancel: () => void }} props */
function TakingBack({ load, done, cancel }) {
  const taking = useAction(async () => done(load, await takeBack(load.id)));
  return h(
    Dialog,
    { name: "take-back", title: ["Take back ", named(load.name), "?"], cancel },
    h("p", {}, EFFECTS),
    problem("take-back-error", taking.error),
    actions(
      button({ onClick: cancel }, "Keep it"),
      button({ class: "primary", ...taking.trigger }, "Take it back"),
    ),
  );
}
