import { TagMatcher } from "../../../lib/tags/about.ts";
import { kindOf } from "../../../lib/tags/tag.ts";
import { askedKindOf, type TagChoice } from "../../values/tags/choice.ts";
import { kindsAbout } from "../../values/tags/typed_about.ts";
import { MonitorError } from "../contract/monitor_error.ts";
import type { StoredWatch } from "../contract/store.ts";
import type { EventTags } from "../log/event_tags.ts";
import { needsTags } from "../watches/definitions.ts";

const KEEPS_NO_TAGS = "This monitor keeps no tags, so it knows no topics. Start it with --tags " +
  'all (the option "tags"), or load a file with ?tags=all';
const USUAL_KINDS = ["subject", "file", "link"] as const;

/** Throws if neither a held event nor a new one can match a topic: that would be a false all-clear. */
export function refuseUnkept(about: readonly string[], choice: TagChoice, held: EventTags): void {
  if (!choice.wantsAny && held.size === 0) throw new MonitorError("invalid", KEEPS_NO_TAGS);
  const unheld = about.filter((text) => lacks(text, choice) && !holdsLike(text, held));
  if (unheld.length === 0) return;
  const { what, option, value } = lackOf(unheld);
  throw new MonitorError(
    "invalid",
    `This monitor keeps no ${what}, which the topic needs. Start it with --${option} ${value} ` +
      `too, or load a file with ?${option}=${value}`,
  );
}

/** Says what a watch will miss for want of tags. The log gets it too, so it quotes no topic. */
export function tagWarnings(watch: StoredWatch, choice: TagChoice, held: EventTags): string[] {
  // Whoever only asks about a loaded file is waiting for no new event.
  if (!needsTags(watch) || (!choice.wantsAny && watch.alerts === undefined)) return [];
  if (!choice.wantsAny) {
    return ["The watch needs tags, and none are kept of new events; add --tags all"];
  }
  const { about = [] } = watch;
  const lacking = about.filter((text) => lacks(text, choice));
  if (lacking.length > 0) {
    const { what, option, value } = lackOf(lacking);
    return [`New events get no ${what}, which the watch's topic needs; add --${option} ${value}`];
  }
  // A plain text does not say which kind it means.
  const omitted = USUAL_KINDS.filter((kind) => !choice.kinds.has(kind));
  if (omitted.length === 0 || about.every((text) => kindOf(text) || holds(text, held))) return [];
  return [
    `No event matches a text of the watch's topic yet. If it is a ${omitted.join(" or a ")}, ` +
    `none will; add --tags ${omitted}`,
  ];
}

function lacks(text: string, { kinds, phrases }: TagChoice): boolean {
  if (kindOf(text) !== "phrase") return !kindsAbout([text]).some((kind) => kinds.has(kind));
  return !new TagMatcher([text]).matchesAny(phrases.map((phrase) => `phrase:${phrase}`));
}

// What would give some texts their tags: the kinds, or once those are kept, a phrase.
function lackOf(texts: readonly string[]): { what: string; option: string; value: string } {
  const kindsOf = (text: string) => kindOf(text) === undefined ? USUAL_KINDS : askedKindOf(text);
  const kinds = [...new Set(texts.flatMap(kindsOf))].filter((kind) => kind !== "phrase");
  return kinds.length === 0
    ? { what: "tag for that phrase", option: "phrase", value: "TEXT" }
    : { what: `tags of the kind ${kinds.join(" or ")}`, option: "tags", value: kinds.join() };
}

// Whether a loaded file has brought such tags, though perhaps none that match.
function holdsLike(text: string, held: EventTags): boolean {
  const kinds = kindsAbout([text]);
  if (kindOf(text) === "phrase") return holds(text, held);
  if (kindOf(text) !== undefined && kinds[0] !== "own") return holds(`${kinds[0]}:*`, held);
  return held.numbers()
    .some((tag) => kinds.includes(askedKindOf(held.nameOf(tag))) && held.isHeld(tag));
}

function holds(text: string, held: EventTags): boolean {
  return held.matching(new TagMatcher([text])).some((tag) => held.isHeld(tag));
}
