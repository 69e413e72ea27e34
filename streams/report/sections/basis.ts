import type { Load } from "../../monitor/contract/load.ts";
import { counted } from "../../values/input_error.ts";
import { clockFor } from "../../values/clock.ts";
import { VERSION } from "../../values/version.ts";
import { type Content, folded, Markup, sentence, table, tag } from "../markup.ts";
import type { Digest, InputDigest, Report, StoreState } from "../report.ts";
import { shellLines } from "../shell.ts";
import { named, number, type ReportClock, wholeName } from "../wording.ts";

const MOST_FILES = 10_000;
const SHOWN_NOTICES = 20;
const NEW_LINE = new Markup("\n");
const FOLDER_DIGEST = "A folder's SHA-256 is that of the list of its files, as sha256sum prints " +
  "it from inside the folder, sorted by name.";
const NO_SERVER_NOTICES = "The readers have reported nothing since this server started. What " +
  "they said of events that were stored earlier, or through another server, is not known.";
const SERVER_NOTICES = "This covers the loaded files, and what else this server has read since " +
  "it started. What was said of other events is not known.";
const NO_VALUES = "The values that were quoted from the files are left out.";

/** The inputs or the store, and what the readers assumed or left out. */
export function basis(report: Report, clock: ReportClock): Content {
  const { basis, extent: { events, vertices, times } } = report;
  const span = times &&
    sentence`, from ${clock.inProse(times.first)} to ${clock.inProse(times.last)}`;
  return tag(
    "section.basis",
    tag("h2", "What this rests on"),
    tag(
      "p",
      sentence`${counted(events, "event")} among ${counted(vertices, "name")}${span}. `,
      "A message is one event for each recipient.",
      !clock.isDated && " The times are plain numbers, and are taken for seconds.",
    ),
    "inputs" in basis ? inputs(basis.inputs) : store(basis, clock.timezone),
    tag("h3", "What was assumed or left out"),
    notices(report),
  );
}

/** The commands that give the same answer. */
export function repeat({ repeat: { commands, remarks } }: Report): Content {
  const lines = commands.flatMap(shellLines).map((line, i) => [i > 0 && NEW_LINE, line]);
  return tag(
    "section.together",
    tag("h2", "To repeat it"),
    tag("pre", lines),
    tag("p.muted", `This report was made by Lightcone ${VERSION}. `, remarks.join(" ")),
  );
}

function inputs(all: readonly InputDigest[]): Content {
  const folders = all.filter(({ files }) => files !== undefined);
  return [
    digests(all, "Input"),
    folders.length > 0 && tag("p.muted", FOLDER_DIGEST),
    folders.map(({ name, files = [] }) => {
      const which = files.length > MOST_FILES ? `first ${number(MOST_FILES)} of the ` : "";
      const title = `The ${which}${counted(files.length, "file")} of ${name}`;
      return folded(title, digests(files.slice(0, MOST_FILES), "File"));
    }),
  ];
}

function digests(rows: readonly Digest[], heading: string): Content {
  return table(rows, [
    [heading, ".subject", ({ name }) => wholeName(name)],
    ["Bytes", ".count", ({ bytes }) => number(bytes)],
    ["SHA-256", ".digest", ({ sha256 }) => tag("code", sha256)],
  ]);
}

function store({ watch, revision, readAt, loads, otherEvents }: StoreState, zone: string): Content {
  const [state, when] = [tag("b", `revision ${revision}`), clockFor(readAt, zone).time(readAt)];
  return [
    tag("p", sentence`The watch ${named(watch)}, at ${state} of the store, read at ${when}.`),
    loads.length > 0 && table(loads.slice(0, MOST_FILES), [
      ["Loaded file", ".subject", ({ name }) => wholeName(name)],
      ["Options", ".subject", optionsOf],
      ["Events", ".count", ({ events }) => number(events)],
      ["SHA-256", ".digest", ({ sha256 }) => sha256 === null ? "unfinished" : tag("code", sha256)],
    ]),
    loads.length > 0 && otherEvents > 0 &&
    tag("p", `${counted(otherEvents, "event")} came in other ways, such as posts and webhooks.`),
  ];
}

function optionsOf({ options }: Load): string {
  const given = Object.entries(options);
  return given.map(([name, value]) => value === true ? name : `${name}=${value}`).join(", ") ||
    "none";
}

function notices({ notices, basis }: Report): Content {
  const list = (texts: readonly string[]) =>
    tag("ul.notices", texts.map((text) => tag("li", text)));
  const isStore = !("inputs" in basis);
  const isAllKnown = !isStore || (basis.loads.length > 0 && basis.otherEvents === 0);
  const more = notices.length - SHOWN_NOTICES;
  if (notices.length === 0) {
    return tag("p", isAllKnown ? "The readers reported nothing." : NO_SERVER_NOTICES);
  }
  return [
    list(notices.slice(0, SHOWN_NOTICES)),
    more > 0 && folded(`The next ${number(more)}`, list(notices.slice(SHOWN_NOTICES))),
    isStore && tag("p.muted", NO_VALUES, !isAllKnown && ` ${SERVER_NOTICES}`),
  ];
}
