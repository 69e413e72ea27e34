// @ts-check

import { getAlerts } from "../api.js";
import { button, fill, make, named, part } from "../dom.js";
import { currentView } from "../view.js";
import { counted } from "../wording.js";
import { alertLink, alertText } from "./alerts.js";

/** Tells of alerts, on any watch, that are raised while the page is open. */
export class AlertToast {
  /** @type {{ raised: number, count: number } | undefined} The newest when last asked. */
  #known;
  #unread = 0;

  async load() {
    const { alerts: [newest], count } = await getAlerts({ limit: 1, wait: false });
    const known = this.#known;
    this.#known = { raised: newest?.raised ?? 0, count };
    if (newest === undefined) return this.#dismiss();
    if (known === undefined || (newest.raised <= known.raised && count <= known.count)) return;

    this.#unread += Math.max(1, count - known.count);
    const link = make("a", { onclick: () => this.#dismiss() }, ...alertText(newest));
    // The reader may have moved on by the time they follow it.
    const aim = () => {
      const view = currentView();
      link.href = alertLink(newest, view.watch === newest.watch ? view : {});
    };
    for (const type of ["focus", "pointerenter"]) link.addEventListener(type, aim);
    aim();
    const title = this.#unread === 1
      ? "Alert on "
      : `${counted(this.#unread)} alerts, the last on `;
    fill(
      part("toast"),
      make("strong", {}, title, named(newest.watch)),
      button({ className: "link", onclick: () => this.#dismiss() }, "Dismiss"),
      link,
    );
  }

  #dismiss() {
    this.#unread = 0;
    // A link must still be in the page when the browser follows it.
    setTimeout(() => this.#unread === 0 && fill(part("toast")));
  }
}
