import { refuseMisspelt } from "../../../lib/option_names.ts";
import { RULE_NAMES, WATCH_RULES } from "../../../lib/rule_table.ts";
import { checked } from "../contract/monitor_error.ts";

export const MONITOR_OPTIONS = [
  "store",
  "retain",
  "retainStrictly",
  "region",
  "timezone",
  "aliases",
  "groups",
  "tags",
  "phrases",
  "destinations",
  "alertSubjects",
  "limits",
];

const PAGE = ["limit", "cursor"];
const WINDOW = ["since", "until"];
// Reading refuses `maxWait`, so a slip in it must not pass either.
const READ = [...PAGE, "asOf", "wait", "maxHops", "maxWait"];

export const WATCH_FIELDS = ["sources", ...WATCH_RULES.map(({ name }) => name), "alerts", "title"];

const METHODS = {
  ingest: { action: "Cannot accept the events", names: ["timeUnit", "skipExpired"] },
  feed: { action: "Cannot feed the monitor", names: ["timeUnit", "resumable"] },
  watch: { action: "Cannot make the watch", names: ["ifVersion"] },
  snapshot: { action: "Cannot read the watch", names: [...READ, "search"] },
  outline: { action: "Cannot read the watch", names: [...READ, ...WINDOW, "vertex", "without"] },
  gatekeepers: { action: "Cannot look for gatekeepers", names: [...READ, "vertex"] },
  vertex: { action: "Cannot read the vertex", names: [...READ, ...WINDOW] },
  origins: { action: "Cannot look for origins", names: [...PAGE, ...RULE_NAMES] },
  cascade: { action: "Cannot follow the news", names: [...PAGE, ...RULE_NAMES, "vertex"] },
  topics: { action: "Cannot list the topics", names: [...PAGE, ...RULE_NAMES, "search", "within"] },
  vertices: { action: "Cannot list the vertices", names: [...PAGE, "search"] },
  listAlerts: { action: "Cannot list the alerts", names: [...PAGE, "watch", "handled", "wait"] },
  events: { action: "Cannot list the events", names: [...WINDOW, "about"] },
};

/** Refuses, as invalid input, a near miss of one of a method's options. */
export function checkOptions(method: keyof typeof METHODS, options: unknown): void {
  const { action, names } = METHODS[method];
  checked(() => refuseMisspelt(options, names, action));
}
