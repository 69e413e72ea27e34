/** Taking files in. */
export const LOADING = {
  "loading/files.js": import("../page/loading/files.js", { with: { type: "text" } }),
  "loading/findings.js": import("../page/loading/findings.js", { with: { type: "text" } }),
  "loading/load_dialog.js": import("../page/loading/load_dialog.js", { with: { type: "text" } }),
  "loading/reading_fields.js": import("../page/loading/reading_fields.js", {
    with: { type: "text" },
  }),
  "loading/tag_offer.js": import("../page/loading/tag_offer.js", { with: { type: "text" } }),
  "loading/use_load.js": import("../page/loading/use_load.js", { with: { type: "text" } }),
};
