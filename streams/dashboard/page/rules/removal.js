// @ts-check

import { useAction } from "../action.js";
import { deleteWatch } from "../api.js";
import { actions, button, Dialog, named, problem } from "../elements.js";
import { h, useState } from "../preact.js";
import { goTo } from "../view.js";
import { titleOf } from "./rule_words.js";

/**
 * The button that removes a watch, once that is confirmed.
 * @param {{ watch: { id: string, title?: string } }} props
 */
export function Removal({ watch }) {
  const [isAsking, setAsking] = useState(false);
  const cancel = () => setAsking(false);
  const remove = useAction(async () => {
    await deleteWatch(watch.id);
    goTo({});
    cancel();
  });
  return [
    button({ id: "remove", class: "link", onClick: () => setAsking(true) }, "Remove this watch"),
    isAsking && h(
      Dialog,
      { name: "remove", title: ["Remove the watch ", named(titleOf(watch)), "?"], cancel },
      h(
        "p",
        {},
        "It goes for everyone who uses this monitor, and so do its alerts. The events stay.",
      ),
      problem("remove-error", remove.error),
      actions(
        button({ onClick: cancel }, "Keep it"),
        button({ class: "primary", ...remove.trigger }, "Remove"),
      ),
    ),
  ];
}
