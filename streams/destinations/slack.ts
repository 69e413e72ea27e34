import { groupOf } from "../monitor/alert_rules/ids.ts";
import type { Alert } from "../monitor/contract/alert.ts";
import { type AlertDestination, DeliveryError } from "../monitor/contract/destination.ts";
import { post } from "./post.ts";
import { groupText } from "./wording.ts";

const CHAINS_SHOWN = 5;
const WATCHES_SHOWN = 10;
// Slack takes 3,000 characters in a section, and has been seen to refuse 13,000 in a message.
const SECTION_CHARACTERS = 2000;
const PASSING = [408, 429];
// These can come with a 400, though no other message would fare better.
const ABOUT_THE_WEBHOOK = /token|user|channel|team|service|hooks/;
const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };
// A flood of outsiders must not push the one alert about the press out of sight.
const URGENCY: readonly Alert["rule"][] = ["limit", "forwarders", "count", "reaches", "outside"];

/** Posts to an incoming webhook: at most one message a second, which sums up all that waits. */
export function slack(url: URL): AlertDestination {
  return {
    name: "slack",
    batch: { alerts: 10_000 },
    pauseMs: 1000,
    send: (alerts, signal) =>
      post(url, { body: JSON.stringify(messageOf(alerts)), signal, explain }),
  };
}

// Slack's body is a code such as `channel_is_archived`. Any other body may quote a name or address.
function explain(refusal: DeliveryError, status: number, body: string): DeliveryError {
  const code = /^[a-z_]{1,64}$/.exec(body.trim())?.[0];
  if (code === undefined) return refusal;
  return new DeliveryError(`${refusal.message} (${code})`, {
    ...refusal.advice,
    blamesContent: refusal.advice.blamesContent && !ABOUT_THE_WEBHOOK.test(code),
    isPermanent: status >= 400 && status < 500 && !PASSING.includes(status),
  });
}

function messageOf(alerts: readonly Alert[]) {
  const sorted = alerts.toSorted((a, b) => URGENCY.indexOf(a.rule) - URGENCY.indexOf(b.rule));
  const groups = [...Map.groupBy(sorted, groupOf).values()];
  const sections = groups.slice(0, CHAINS_SHOWN).map(groupText);
  if (groups.length > CHAINS_SHOWN) sections.push(summaryOf(groups.slice(CHAINS_SHOWN).flat()));
  return {
    // Slack looks for links and markup in this field, so no name goes into it.
    text: `Lightcone raised ${alerts.length === 1 ? "an alert" : `${alerts.length} alerts`}`,
    blocks: sections.map((text) => ({
      type: "section",
      text: { type: "plain_text", text: escaped(text), emoji: false },
    })),
    unfurl_links: false,
    unfurl_media: false,
  };
}

function summaryOf(rest: readonly Alert[]): string {
  const shares = [...Map.groupBy(rest, ({ watch }) => watch)]
    .map(([watch, { length }]) => `${length} of watch "${watch}"`);
  if (shares.length > WATCHES_SHOWN) shares.splice(WATCHES_SHOWN, Infinity, "…");
  return `And ${rest.length} more: ${shares.join(", ")}. GET /alerts lists them all.`;
}

function escaped(text: string): string {
  const safe = text.replace(/[&<>]/g, (mark) => ENTITIES[mark]);
  if (safe.length <= SECTION_CHARACTERS) return safe;
  return `${safe.slice(0, SECTION_CHARACTERS - 1).replace(/&\w*$|\p{Surrogate}$/u, "")}…`;
}
