// Outbreak rules on the mail that LIGHTCONE_MAILBOX names: the alarms that it raises as it is, and
// how early simulated worms are caught among its people. docs/accuracy.md has the method.
import { type NamedEdge, type Outbreak, outbreaks, readEdges } from "../../mod.ts";
import { from, lastValueFrom, toArray } from "../../streams/deps/rxjs.ts";
import { seededRandom, shuffled } from "../support/random.ts";
import { median, report } from "./measure.ts";

const [HOUR, DAY] = [3600, 86_400];
const RULES = [
  { forwarders: 2, within: HOUR },
  { forwarders: 3, within: HOUR },
  { forwarders: 4, within: HOUR },
  { forwarders: 2, within: DAY },
  { forwarders: 3, within: DAY },
  { forwarders: 4, within: DAY },
];
const MEAN_DELAYS = { "10 minutes": 600, "4 hours": 4 * HOUR, "2 days": 2 * DAY };
const WORMS = 200;
const CONTACTS = 50;
const SHARE_WHO_OPEN = 0.2;
const LARGE = 500;
const TAGS = ["link:worm.example"];

/** Whom each person has written to or had mail from. */
function addressBooks(edges: readonly NamedEdge[]): Map<string, string[]> {
  const books = new Map<string, Set<string>>();
  const add = (owner, contact) => books.set(owner, (books.get(owner) ?? new Set()).add(contact));
  for (const { from, to } of edges.filter(({ from, to }) => from !== to)) {
    add(from, to);
    add(to, from);
  }
  return new Map(Array.from(books, ([owner, book], i) => [owner, shuffled([...book], i)]));
}

/** A worm's mail in order of time. Whoever opens their first copy sends it on, once. */
function worm(books: Map<string, string[]>, first: string, meanDelay: number, seed: number) {
  const random = seededRandom(seed);
  const holders = new Set([first]);
  const openings = [{ from: first, time: 0 }];
  const edges = [];
  while (openings.length > 0) {
    const { from, time } = openings.sort((a, b) => b.time - a.time).pop();
    for (const to of books.get(from).slice(0, CONTACTS)) {
      edges.push({ from, to, time, tags: TAGS });
      if (!holders.has(to) && random() < SHARE_WHO_OPEN) {
        openings.push({ from: to, time: time - meanDelay * Math.log(1 - random()) });
      }
      holders.add(to);
    }
  }
  return { edges, holders: holders.size };
}

function alarmsIn(edges, rule): Promise<Outbreak[]> {
  return lastValueFrom(from(edges).pipe(outbreaks(rule), toArray()));
}

function nameOf({ forwarders, within }): string {
  return `${forwarders} in ${within / HOUR} h`;
}

async function reportFalseAlarms(edges: readonly NamedEdge[]): Promise<void> {
  const rows = [];
  for (const rule of RULES) {
    const alarms = await alarmsIn(edges, rule);
    const examples = alarms.slice(0, 3).map(({ tag }) => JSON.stringify(tag)).join(", ");
    rows.push({ forwarders: nameOf(rule), alarms: alarms.length, "the first": examples });
  }
  report(rows);
}

async function reportWorms(edges: readonly NamedEdge[]): Promise<void> {
  const books = addressBooks(edges);
  const starts = shuffled([...books.keys()], 1).slice(0, WORMS);
  const rows = [];
  for (const [delay, seconds] of Object.entries(MEAN_DELAYS)) {
    const large = starts.map((first, seed) => worm(books, first, seconds, seed))
      .filter(({ holders }) => holders >= LARGE);
    if (large.length === 0) return console.log(`No simulated worm reached ${LARGE} people.`);
    for (const rule of RULES.filter(({ forwarders }) => forwarders === 4)) {
      const caught = (await Promise.all(large.map(({ edges }) => alarmsIn(edges, rule))))
        .flatMap((alarms) => alarms.slice(0, 1));
      const holders = caught.map(({ holders }) => holders);
      rows.push({
        "simulated delay": delay,
        forwarders: nameOf(rule),
        caught: `${caught.length} of ${large.length}`,
        "median holders then": median(holders) ?? "",
        "most": caught.length > 0 ? Math.max(...holders) : "",
        "median hours": caught.length > 0 ? median(caught.map((a) => a.arrival / HOUR)) : "",
        "median holders in the end": median(large.map(({ holders }) => holders)),
      });
    }
  }
  report(rows);
}

export async function run(): Promise<void> {
  const mailbox = Deno.env.get("LIGHTCONE_MAILBOX");
  if (!mailbox) return console.log("Skipped: set LIGHTCONE_MAILBOX to a file or folder of mail.");
  const edges = await lastValueFrom(readEdges(mailbox, { tags: true }).pipe(toArray()));
  edges.sort((a, b) => (a.arrival ?? a.time) - (b.arrival ?? b.time));
  await reportFalseAlarms(edges);
  console.log();
  await reportWorms(edges);
}
