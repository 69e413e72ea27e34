import type { NamedEdge } from "../../lib/edge.ts";
import { subjectIn } from "../../lib/tags/tag.ts";
import type { Alert } from "../monitor/contract/alert.ts";
import { looksDated } from "../values/clock.ts";

const LONGEST_NAME = 80;
const HOPS_SHOWN = 10;

/** What happened, in one sentence of plain text. */
export function headline(alert: Alert): string {
  const { rule, count, hops, maxHops } = alert;
  const [watch, vertex] = [`Watch "${alert.watch}"`, nameText(alert.vertex)];
  const how = `at ${timeText(alert.arrival)}, in ${hopsText(hops)}`;
  if (rule === "test") return "This is a test alert from Lightcone. Its chain is made up";
  if (rule === "reaches") return `${watch} reached ${vertex} ${how}`;
  if (rule === "outside") return `${watch} reached an outsider, ${vertex}, ${how}`;
  if (rule === "limit") {
    return `${watch} has a rule that raised ${count} alerts and raises no more. Narrow it, or ` +
      `raise the limit "alertsPerRule". The first left out is ${vertex}, reached ${how}`;
  }
  const within = maxHops === undefined ? "" : ` within ${hopsText(maxHops)}`;
  return `${watch} has reached ${count}${within}. The last of them is ${vertex}, ${how}`;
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
