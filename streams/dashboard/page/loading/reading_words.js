// @ts-check

import { listed } from "../wording.js";

/** @typedef {Record<string, string>} Values By parameter, or by `columns` and a role. */
/** @typedef {{ title: string, example?: string, choices?: Record<string, string> }} Kind */

/** @type {Record<string, string>} What each role in the parameter `columns` is called. */
export const ROLES = {
  from: "Sender",
  to: "Recipient",
  time: "Time",
  arrival: "Arrival",
  duration: "Duration",
  id: "Id",
  status: "Status",
  direction: "Direction",
};

/** @type {Record<string, Kind>} The other parameters that have a field. */
export const KINDS = {
  dateOrder: {
    title: "Date order",
    choices: { dmy: "day first", mdy: "month first", ymd: "year first" },
  },
  timezone: { title: "Time zone", example: "such as Europe/Paris" },
  timeUnit: {
    title: "Unit of time",
    choices: {
      s: "seconds",
      ms: "milliseconds",
      us: "microseconds",
      ns: "nanoseconds",
      excel: "Excel's days",
    },
  },
  year: { title: "Year", example: "of the first line" },
  region: { title: "Country", example: "of phone numbers, such as DK" },
  owner: { title: "Owner", example: "of the mailbox or the phone" },
  encoding: { title: "Encoding", example: "such as windows-1251" },
  format: { title: "Format", example: "such as csv or mbox" },
  skipBadRows: { title: "Bad rows", choices: { true: "leave out" } },
  keepUndelivered: { title: "Drafts and failed messages", choices: { true: "keep" } },
};

/** @type {Record<string, (value: string) => string>} The options of a load that have none. */
const OTHER_OPTIONS = {
  tags: (kinds) => `Kept: ${/^true$|subject.*file.*link/.test(kinds) ? ALL_TAGS : kinds}`,
  phrase: (phrases) => `Phrases: ${phrases}`,
  aliases: () => "With aliases",
  groups: () => "With lists' members",
};

const ALL_TAGS = "subjects, attachments and links";
const PICK = "Pick from the lists below.";
/** The readers put what comes from the file between double quotes. */
const QUOTED = /("(?:[^"\\]|\\.)*")/;

/** @type {[RegExp, (...parts: string[]) => string][]} What the readers say, and the page instead. */
const REWORDINGS = [
  [/^The body: /, () => ""],
  [/^The body is empty.*/s, () => "It is empty."],
  [/^"year" must be a whole number from 0/, () => "“Year” must be a year such as 2024"],
  [/^"format" must/, () => "“Format” must"],
  [/^the lists takes .*/, () => "Pick a column for the arrival or for the duration, not both."],
  [/; if such mailboxes .* `aliases`/, () => ""],
  [/\bthis post\b/, () => "this file"],
  [/^The body\b/, () => "The file"],
  [
    /found no column for (.*?) among .*/s,
    (_, roles) => `found no column for ${listed(roles.split(", ").map(roleText), "or")}. ${PICK}`,
  ],
  [/; if it is a table, choose among .*/s, () => `. Is it a table? ${PICK}`],
  [/^using the columns (.*)/s, (_, uses) => `read with ${quoted("columns", uses)}`],
  [/; if the log comes in pieces, .*/, () => ""],
  [/^it has no tags of the kinds .*/, () => `it has no ${ALL_TAGS.replace("and", "or")} to keep`],
  [/add `undirected: true`/, () => "set that in the rules of a watch"],
  // A notice that was stored has lost the option's name.
  [/; "…" overrides$/, () => ""],
  [/^[\d,]+ edges?; /, () => ""],
  [/ overrides$/, () => " can change that"],
];

/**
 * A reader's message in the words of the page: fields in place of parameters, events for edges.
 * @param {string} message
 * @param {import("../request.js").Remedies} [remedies] A notice that was stored has none.
 */
export function inPageWords(message, remedies = {}) {
  for (const [name, values] of Object.entries(remedies)) {
    for (const value of values) {
      message = message.replace(`?${name}=${value}`, () => quoted(name, value));
    }
    message = message.replace(`"${name}"`, name in KINDS ? `“${KINDS[name].title}”` : "the lists");
  }
  for (const [pattern, words] of REWORDINGS) message = message.replace(pattern, words);
  const parts = message.split(QUOTED).map((part, i) =>
    i % 2 === 1 ? part : part
      .replace(/\?(\w+)=(\S*[^\s,;)])/g, (_, name, value) => quoted(name, value))
      .replace(/\bedge(s?)\b/g, "event$1")
  );
  return parts.join("").replace(/^\p{Ll}/u, (first) => first.toUpperCase());
}

/**
 * How a file was read: "Date order: day first · Time zone: Asia/Tokyo". It may be empty.
 * @param {Readonly<Record<string, unknown>>} options
 */
export function optionsText(options) {
  return Object.entries(options).filter(([, value]) => value !== false && String(value) !== "")
    .flatMap(([name, value]) => settingsOf(name, String(value))).join(" · ");
}

/** @type {(name: string, value: string) => string[]} The fields that a parameter's value fills. */
function settingsOf(name, value) {
  if (name === "columns") {
    return value.split(/, ?(?=[a-z]+=)/).map((pair) => {
      const [role, column = ""] = pair.split(/=(.*)/s);
      return `${ROLES[role] ?? role}'s column: ${column.replaceAll("+", " and ")}`;
    });
  }
  const { title = name, choices } = KINDS[name] ?? {};
  return [OTHER_OPTIONS[name]?.(value) ?? `${title}: ${choices?.[value] ?? value}`];
}

/** @type {(name: string, value: string) => string} */
const quoted = (name, value) => settingsOf(name, value).map((text) => `“${text}”`).join(", ");

/** @type {(role: string) => string} */
const roleText = (role) => `the ${(ROLES[role.split("=")[0]] ?? role).toLowerCase()}`;
