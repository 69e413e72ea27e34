/** Topics and their cascades. */
export const NEWS = {
  "styles/news.css": import("../page/styles/news.css", { with: { type: "text" } }),
  "news/cascade_outline.js": import("../page/news/cascade_outline.js", { with: { type: "text" } }),
  "news/follow.js": import("../page/news/follow.js", { with: { type: "text" } }),
  "news/holders.js": import("../page/news/holders.js", { with: { type: "text" } }),
  "news/no_tags.js": import("../page/news/no_tags.js", { with: { type: "text" } }),
  "news/origins.js": import("../page/news/origins.js", { with: { type: "text" } }),
  "news/tag_link.js": import("../page/news/tag_link.js", { with: { type: "text" } }),
  "news/tags.js": import("../page/news/tags.js", { with: { type: "text" } }),
  "screens/cascade.js": import("../page/screens/cascade.js", { with: { type: "text" } }),
  "screens/topics.js": import("../page/screens/topics.js", { with: { type: "text" } }),
};
