import { map, type Observable, timer } from "../../deps/rxjs.ts";
import type { Message } from "../../monitor/contract/requests.ts";
import type { AlertRule } from "../../monitor/contract/store.ts";
import { newsletter, type Scripted, smishing } from "./demo_news.ts";
import { NAMES, seeded, TEAMS } from "./demo_people.ts";

const SEED = 2015;
const TICKS_PER_SECOND = 4;
const HISTORY_SECONDS = 9 * 60;
const NEWSLETTER_SECONDS = 75;
const SMISHING_FROM = HISTORY_SECONDS + 5;
const SHARES = { fromSource: 0.01, fromLead: 0.15, toOtherTeam: 0.25, late: 0.03, repeated: 0.02 };

export const DEMO_SOURCE: string = TEAMS[0][0];

/** The history at the start meets the first, and the second is met while one looks on. */
export const DEMO_ALERTS: readonly AlertRule[] = [
  { reaches: ["*@legal.example.com"] },
  { count: 120 },
];

/** Newsletters and replies to all never meet it. The smishing link does, while one looks on. */
export const DEMO_OUTBREAKS: AlertRule = { forwarders: 4, within: "10m" };

/** Made-up traffic, the same on every run but for its start. Each step is what one tick delivers. */
export function* demoTicks(start: number): Generator<Message[], never> {
  const random = seeded(SEED);
  const delayed = new Map<number, Message[]>();
  const deliver = (message: Message, tick: number) =>
    delayed.set(tick, [...delayed.get(tick) ?? [], message]);
  function play(name: string, script: readonly Scripted[]): void {
    for (const [i, { time, ...message }] of script.entries()) {
      deliver({ ...message, time: start + time, id: `${name}-${i}` }, time * TICKS_PER_SECOND);
    }
  }

  play("demo-text", smishing(SMISHING_FROM));
  for (let tick = 0;; tick++) {
    const issue = tick / TICKS_PER_SECOND / NEWSLETTER_SECONDS;
    if (Number.isInteger(issue)) {
      play(`demo-news-${issue}`, newsletter(issue, issue * NEWSLETTER_SECONDS));
    }
    const message = { ...correspondents(random), time: start + tick / TICKS_PER_SECOND };
    const sent = { ...message, id: `demo-${tick}` };
    const later = () => tick + Math.ceil((2 + 30 * random()) * TICKS_PER_SECOND);
    deliver(sent, random() < SHARES.late ? later() : tick);
    if (random() < SHARES.repeated) deliver(sent, later());
    yield delayed.get(tick) ?? [];
    delayed.delete(tick);
  }
}

/** The traffic of the last minutes at once, and then the rest as it happens, without end. */
export function demoTraffic(): Observable<Message[]> {
  const start = Math.floor(Date.now() / 1000) - HISTORY_SECONDS;
  const ticks = demoTicks(start);
  let played = 0;
  // By the clock, so that the traffic keeps up with it after a stall.
  function due(): Message[] {
    const count = Math.floor((Date.now() / 1000 - start) * TICKS_PER_SECOND) - played;
    const steps = Array.from({ length: count }, () => ticks.next().value);
    played += steps.length;
    return steps.flat();
  }
  return timer(0, 1000 / TICKS_PER_SECOND).pipe(map(due));
}

function correspondents(random: () => number): Pick<Message, "from" | "to"> {
  const below = (count: number) => Math.floor(random() * count);
  const isSource = random() < SHARES.fromSource;
  const home = isSource ? 0 : below(TEAMS.length);
  const from = TEAMS[home][isSource || random() < SHARES.fromLead ? 0 : below(NAMES.length)];
  // Mostly a team nearby, so that word travels in long chains rather than everywhere at once.
  const away = random() < SHARES.toOtherTeam ? Math.ceil(TEAMS.length * random() ** 3) : 0;
  const others = TEAMS[(home + away) % TEAMS.length].filter((name) => name !== from);
  const recipients = from.includes("@") && away === 0 ? 1 + below(2) : 1;
  return { from, to: Array.from({ length: recipients }, () => others[below(others.length)]) };
}
