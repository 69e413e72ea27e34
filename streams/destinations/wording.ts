import type { NamedEdge } from "../../lib/edge.ts";
import { kindOf, subjectIn } from "../../lib/tags/tag.ts";
import type { Alert } from "../monitor/contract/alert.ts";
import { durationText, looksDated } from "../values/clock.ts";

const LONGEST_NAME = 80;
const HOPS_SHOWN = 10;
const MOST_LISTED = 5;

/** What happened, in one sentence of plain text. */
export function headline(alert: Alert): string {
  const { rule, count, hops, maxHops } = alert;
  const [watch, vertex] = [`Watch "${alert.watch}"`, nameText(alert.vertex)];
  const how = `at ${timeText(alert.arrival)}, in ${hopsText(hops)}`;
  if (rule === "test") return "This is a test alert from Lightcone. Its chain is made up";
  if (rule === "reaches") return `${watch} reached ${vertex} ${how}`;
  if (rule === "outside") return `${watch} reached an outsider, ${vertex}, ${how}`;
  if (rule === "forwarders") return outbreakHeadline(alert, [alert.tag!]);
  if (rule === "limit") {
    const first = alert.tag === undefined ? `${vertex}, reached ${how}` : tagText(alert.tag);
    return `${watch} has a rule that raised ${count} alerts and raises no more. Narrow it, or ` +
      `raise the limit "alertsPerRule". The first left out is ${first}`;
  }
  const within = maxHops === undefined ? "" : ` within ${hopsText(maxHops)}`;
  return `${watch} has reached ${count}${within}. The last of them is ${vertex}, ${how}`;
}

/** What the alerts that one message set off say, in plain text. The first one's chain follows. */
export function groupText(alerts: readonly Alert[]): string {
  const [first] = alerts;
  const alike = Map.groupBy(
    alerts,
    (alert) =>
      alert.rule === "forwarders" ? `${alert.watch} ${alert.count} ${alert.within}` : alert,
  );
  const lines = [...alike.values()].slice(0, MOST_LISTED).map((some) =>
    some.length === 1 ? headline(some[0]) : outbreakHeadline(some[0], some.map(({ tag }) => tag!))
  );
  if (alike.size > MOST_LISTED) lines.push(`And ${alike.size - MOST_LISTED} more by this message`);
  return [...lines, detailText(first)].join("\n");
}

/** The evidence as plain text: who began and passed on an outbreak, and the chain. */
export function detailText(alert: Alert): string {
  const { origins = [], forwarders = [], spread } = alert;
  if (spread === undefined) return chainText(alert);
  const began = listText(origins.map(nameText), spread.origins);
  const passed = listText(forwarders.map(nameText), spread.forwarders);
  return `Begun by ${began}. Passed on by ${passed}.\n${chainText(alert)}`;
}

function outbreakHeadline(alert: Alert, tags: readonly string[]): string {
  const { watch, count, within = 0, arrival, spread } = alert;
  return `Watch "${watch}" found an outbreak of ${
    listText(tags.map(tagText))
  }: ${count} passed it ` +
    `on within ${durationText(within)}, by ${timeText(arrival)}, and ${spread?.holders} have it`;
}

function listText(texts: readonly string[], count = texts.length): string {
  const shown = texts.slice(0, MOST_LISTED);
  return shown.join(", ") + (count > shown.length ? ` and ${count - shown.length} more` : "");
}

// A chat client would make a live link of the very address that is being warned of.
function tagText(tag: string): string {
  return JSON.stringify(nameText(kindOf(tag) === "link" ? tag.replaceAll(".", "[.]") : tag));
}

/** The chain as plain text, a line a message. A long one loses its middle. */
export function chainText({ path, hops }: Alert): string {
  if (hops <= HOPS_SHOWN && hops === path.length) return path.map(edgeText).join("\n");
  const kept = Math.min(HOPS_SHOWN, path.length) >> 1;
  const [first, last] = [path.slice(0, kept), path.slice(-kept)].map((end) => end.map(edgeText));
  return [...first, `… ${hopsText(hops - 2 * kept)} …`, ...last].join("\n");
}

function edgeText({ from, to, time, id, tags }: NamedEdge): string {
  const message = id === undefined ? "" : `  (${nameText(id)})`;
  const subject = subjectIn(tags);
  const quoted = subject === undefined ? "" : `  ${JSON.stringify(nameText(subject))}`;
  return `${timeText(time)}  ${nameText(from)} → ${nameText(to)}${message}${quoted}`;
}

// A line break or a direction mark in a name could forge a line of the chain.
function nameText(name: string): string {
  const characters = [...name.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, "\ufffd")];
  return characters.slice(0, LONGEST_NAME).join("") + (characters.length > LONGEST_NAME ? "…" : "");
}

function timeText(seconds: number): string {
  if (!looksDated(seconds)) return String(seconds);
  return `${new Date(seconds * 1000).toISOString().slice(0, 19).replace("T", " ")} UTC`;
}

function hopsText(hops: number): string {
  return hops === 1 ? "1 hop" : `${hops} hops`;
}
