// @ts-check

import { getCommonOrigins, getOverview } from "../api.js";
import { clockFor } from "../clock.js";
import { fill, part } from "../dom.js";
import { HeardForm } from "../panels/heard_form.js";
import { offerZones } from "../panels/navigation.js";
import { unknownNotice } from "../panels/notices.js";
import { originRows, originsAnswer } from "../panels/origin_list.js";
import { Pager } from "../panels/pager.js";
import { showNotices, showScreen } from "../panels/status.js";
import { ThrottledQuery } from "../throttled_query.js";
import { currentView, goTo, sightingOf } from "../view.js";

/** @import { CommonOriginsReport } from "../../../monitor/contract/answers.ts" */

const PAGE_ROWS = 8;

/** "Where did it begin?" It needs no watch. */
export class OriginsScreen {
  #form = new HeardForm();
  /** @type {ThrottledQuery<CommonOriginsReport>} */
  #origins = new ThrottledQuery();
  #pager;

  /** @param {() => void} changed Called when it needs other rows. */
  constructor(changed) {
    this.#pager = new Pager("origin-pages", changed);
  }

  /** @param {import("../view.js").View} view */
  async load(view) {
    const { heard = [], maxWait, since } = view;
    const { span, events } = await getOverview();
    const clock = clockFor(span?.last);
    showScreen("origins");
    offerZones(clock);
    this.#form.show(view, clock);
    if (heard.length === 0) {
      showNotices([]);
      return this.#clear("Nobody is named yet. Two or three names narrow it down well.");
    }

    const query = {
      target: heard.map(sightingOf).filter(({ by }) => by === undefined).map(({ name }) => name),
      seen: heard.filter((entry) => sightingOf(entry).by !== undefined),
      ...{ maxWait, since, limit: PAGE_ROWS },
      cursor: this.#pager.cursorIn([heard, maxWait, since]),
    };
    const report = await this.#origins.answer([query], events, (isNew) => {
      if (isNew) this.#clear("Looking…");
      return getCommonOrigins(query);
    }).catch((error) => {
      this.#clear("");
      throw error;
    });
    const { origins, count, next, unknown = [], horizon } = report;
    showNotices([
      ...unknown.map((name) => unknownNotice(name, replaceHeard)),
      ...horizon === undefined
        ? []
        : [`The search starts at ${clock.time(horizon)}${clock.zone}: older events are dropped.`],
    ]);
    if (query.cursor === undefined) fill(part("origins-answer"), ...originsAnswer(report, clock));
    else fill(part("origins-answer"));
    fill(part("origin-list"), ...originRows(report, view, clock));
    this.#pager.show({ length: origins.length, next, total: count });
  }

  /** @param {string} text What to say instead of an answer. */
  #clear(text) {
    fill(part("origins-answer"), text);
    fill(part("origin-list"));
    this.#pager.show({ length: 0, next: null });
  }
}

/**
 * @param {string} wrong As the monitor normalised it, which is in lower case for an address.
 * @param {string} right
 */
function replaceHeard(wrong, right) {
  const view = currentView();
  const heard = view.heard?.map((entry) => {
    const { name, by = "" } = sightingOf(entry);
    return name.toLowerCase() === wrong.toLowerCase() ? `${right}=${by}` : entry;
  });
  goTo({ ...view, heard });
}
