// @ts-check

import { button } from "../elements.js";
import { chooseFiles } from "../loading/files.js";
import { h } from "../preact.js";
import { may } from "../store.js";

/** What a monitor that holds no tags shows in place of topics. */
export function NoTags() {
  return h(
    "section",
    { id: "no-tags", class: "card narrow" },
    h("h1", { tabIndex: -1 }, "No topics are held"),
    h(
      "p",
      {},
      "A topic is a subject, an attachment or a link. They tell what messages are about, " +
        "so they are kept only when you ask.",
    ),
    h(
      "p",
      {},
      h("strong", {}, "For a file, "),
      "choose to keep subjects, attachments and links when you load it. " +
        "If it is loaded already, load it again that way, and replace the earlier load.",
    ),
    h(
      "p",
      {},
      h("strong", {}, "For live mail, "),
      ["start the monitor with ", h("code", {}, "--tags all"), "."],
    ),
    may("ingest") && button({ class: "primary", onClick: chooseFiles }, "Choose a file"),
  );
}
