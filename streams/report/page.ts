import { createHash } from "node:crypto";
import { element, Markup, tag } from "./markup.ts";
import { pictures } from "./picture/pictures.ts";
import type { Report } from "./report.ts";
import { answer } from "./sections/answer.ts";
import { arrivals } from "./sections/arrivals.ts";
import { basis, repeat } from "./sections/basis.ts";
import { cascade } from "./sections/cascade.ts";
import { chains } from "./sections/chains.ts";
import { gatekeepers } from "./sections/gatekeepers.ts";
import { question, warnings } from "./sections/question.ts";
import { STYLE } from "./style.ts";
import { clockOf, shortened } from "./wording.ts";

/** The page's Content-Security-Policy, which allows its own style sheet and nothing else. */
export const POLICY: string = [
  "default-src 'none'",
  `style-src 'sha256-${createHash("sha256").update(STYLE).digest("base64")}'`,
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

const SECTIONS = [
  question,
  warnings,
  answer,
  pictures,
  chains,
  gatekeepers,
  arrivals,
  cascade,
  basis,
  repeat,
];

// With no source, the cascade lists everyone, and there are no other ways round to weigh.
const ABOUT_SOURCES: typeof SECTIONS = [gatekeepers, arrivals];

/** A report as one HTML page. Equal reports give equal bytes. */
export function reportPage(report: Report): string {
  const { sources, about, since, until } = report.rules;
  const fallback = [since, until].find(Number.isFinite);
  const clock = clockOf(report.extent, { fallback, timezone: report.timezone });
  const title = sources.length > 0
    ? `Who could have heard it from ${shortened(sources.join(", "), 60)}?`
    : `Who had ${shortened(about.join(", "), 60)}?`;
  const head = tag(
    "head",
    element("meta", { charset: "utf-8" }),
    element("meta", { "http-equiv": "Content-Security-Policy", content: POLICY }),
    element("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    tag("title", title),
    tag("style", new Markup(STYLE)),
  );
  const shown = SECTIONS.filter((section) =>
    sources.length > 0 || !ABOUT_SOURCES.includes(section)
  );
  const sections = shown.map((section) => [section(report, clock), new Markup("\n")]);
  const body = tag("body", tag("main", sections));
  return `<!DOCTYPE html>\n${element("html", { lang: "en" }, head, body).html}\n`;
}
