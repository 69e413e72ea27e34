// @ts-check

import { h } from "../preact.js";

const STORED = "This lets you follow one piece of news. It stores each message's subject, thread " +
  "and links, its attachments' names and fingerprints, and a table's own tags. Everyone who can " +
  "read this monitor sees them. Texts and attachments themselves are never stored.";
const KEPT_ANYWAY = "This monitor is set to keep some of them in any case. ";

/**
 * The offer to keep what messages carry, and what that stores.
 * @param {{ isTaken: boolean, hasTags: boolean, set: (isTaken: boolean) => void }} props
 */
export function TagOffer({ isTaken, hasTags, set }) {
  const box = h("input", {
    ...{ type: "checkbox", checked: isTaken, "aria-describedby": "tags-stored" },
    onChange: (event) => set(event.currentTarget.checked),
  });
  return h(
    "div",
    { class: "choice" },
    h("label", { class: "check" }, box, "Keep subjects, attachments and links"),
    h("p", { id: "tags-stored", class: "hint" }, !isTaken && hasTags && KEPT_ANYWAY, STORED),
  );
}
