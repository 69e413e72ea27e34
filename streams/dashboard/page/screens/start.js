// @ts-check

import { addWatch, getOverview } from "../api.js";
import { clockFor } from "../clock.js";
import { attempt, button, fill, make, moment, named, part } from "../dom.js";
import { offerZones } from "../panels/navigation.js";
import { barRow } from "../panels/rows.js";
import { showNotices, showScreen } from "../panels/status.js";
import { may } from "../request.js";
import { goTo } from "../view.js";
import { counted } from "../wording.js";

/** What is held, and the ways to a first watch. */
export class StartScreen {
  #form;

  /** @param {import("../panels/rules_form.js").RulesForm} form */
  constructor(form) {
    this.#form = form;
  }

  /** @param {import("../view.js").View} view */
  async load(view) {
    const { events, names, span, senders } = await getOverview();
    const clock = clockFor(span?.last);
    part("welcome").hidden = span !== null;
    part("held").hidden = span === null;
    showScreen("start");
    showNotices(view.watch === undefined ? [] : [`There is no watch “${view.watch}”.`]);
    offerZones(clock);
    fill(
      part("new-title"),
      span ? "Or watch anyone" : "Or watch a sender whose messages are to come",
    );
    this.#form.offerNew(clock);
    if (span === null) return;

    fill(
      part("held-figures"),
      make("strong", {}, `${counted(events, "event")} among ${counted(names, "name")}`),
      ...[", from ", moment(span.first, clock), " to ", moment(span.last, clock), "."],
    );
    const rows = senders.map(({ vertex, sent }) =>
      barRow(senderName(vertex), sent / senders[0].sent, `sent ${counted(sent)}`)
    );
    fill(part("senders"), ...rows);
  }
}

/** @param {string} vertex */
function senderName(vertex) {
  if (!may("manage")) return named(vertex);
  const watch = async () => goTo({ watch: await addWatch({ sources: [vertex] }) });
  return button(
    { className: "name", onclick: () => attempt("senders-error", watch) },
    named(vertex),
  );
}
