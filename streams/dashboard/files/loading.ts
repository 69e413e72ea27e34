/** Taking files in, and taking them back. */
export const LOADING = {
  "loading/column_fields.js": import("../page/loading/column_fields.js", {
    with: { type: "text" },
  }),
  "loading/files.js": import("../page/loading/files.js", { with: { type: "text" } }),
  "loading/findings.js": import("../page/loading/findings.js", { with: { type: "text" } }),
  "loading/held_choice.js": import("../page/loading/held_choice.js", { with: { type: "text" } }),
  "loading/load_dialog.js": import("../page/loading/load_dialog.js", { with: { type: "text" } }),
  "loading/loading.css": import("../page/loading/loading.css", { with: { type: "text" } }),
  "loading/loads.js": import("../page/loading/loads.js", { with: { type: "text" } }),
  "loading/loads_screen.js": import("../page/loading/loads_screen.js", { with: { type: "text" } }),
  "loading/reading_fields.js": import("../page/loading/reading_fields.js", {
    with: { type: "text" },
  }),
  "loading/reading_words.js": import("../page/loading/reading_words.js", {
    with: { type: "text" },
  }),
  "loading/tag_offer.js": import("../page/loading/tag_offer.js", { with: { type: "text" } }),
  "loading/use_load.js": import("../page/loading/use_load.js", { with: { type: "text" } }),
};
