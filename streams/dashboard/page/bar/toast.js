// @ts-check

import { button, named } from "../elements.js";
import { alertLink, alertText } from "../panels/alert_row.js";
import { h, useLayoutEffect, useRef, useState } from "../preact.js";
import { titleOf } from "../rules/rule_words.js";
import { store } from "../store.js";
import { counted } from "../wording.js";

/** Tells of alerts, on any watch, that are raised while the page is open. */
export function AlertToast() {
  const { view, alerts: { alerts = [], count = 0, open = 0 } = {} } = store;
  const newest = alerts.at(0);
  const raised = newest?.raised ?? 0;
  const known = useRef({ raised, count });
  const [unread, setUnread] = useState(0);
  useLayoutEffect(() => {
    const before = known.current;
    known.current = { raised, count };
    if (open === 0) setUnread(0);
    else if (raised > before.raised || count > before.count) {
      setUnread(unread + Math.max(1, count - before.count));
    }
  }, [raised, count, open]);

  // A link must still be in the page when the browser follows it.
  const onClick = () => void setTimeout(() => setUnread(0));
  const title = unread === 1 ? "Alert on " : `${counted(unread)} alerts, the last on `;
  const kept = view.watch === newest?.watch ? view : {};
  const watch = store.watches.find(({ id }) => id === newest?.watch);
  const content = newest && unread > 0 && [
    h("strong", {}, title, named(watch ? titleOf(watch) : newest.watch)),
    button({ class: "link", onClick }, "Dismiss"),
    h("a", { href: alertLink(newest, kept), onClick }, alertText(newest)),
  ];
  return h("div", { id: "toast", role: "status" }, content);
}
