import type { Message } from "../../monitor/contract/requests.ts";
import { seeded, TEAMS } from "./demo_people.ts";

const OFFICES = TEAMS.filter((_, i) => i % 2 === 0);
const PHONES = TEAMS.filter((_, i) => i % 2 === 1).flat();
const FOOTER = "Read on at https://news.example.com/weekly";
const BAIT = "Your parcel is held. Pay the fee at https://parcel-fee.example/track";
const SEED = 1988;
const MOST_VICTIMS = 40;

/** A message whose `time` counts seconds from the demo's start. */
export type Scripted = Message & { readonly time: number };

/** One of an endless run of newsletters. An office gets it, and five of them reply to all. */
export function newsletter(issue: number, time: number): Scripted[] {
  const readers = OFFICES[issue % OFFICES.length];
  const subject = `Office news ${issue + 1}`;
  const replies = readers.slice(1, 6).map((from, i) => ({
    ...{ from, to: readers.filter((name) => name !== from), time: time + 5 * (i + 1) },
    ...{ subject: `Re: ${subject}`, text: `Thanks!\n> ${FOOTER}` },
  }));
  return [
    { from: "editor@news.example.com", to: readers, time, subject, text: FOOTER },
    ...replies,
  ];
}

/** A link that goes from phone to phone: whoever falls for it sends it to three more. */
export function smishing(start: number): Scripted[] {
  const random = seeded(SEED);
  const victims = [{ from: PHONES[PHONES.length - 1], time: start }];
  const texts: Scripted[] = [];
  const told = new Set([victims[0].from]);
  for (const { from, time } of victims) {
    const strangers = PHONES.filter((phone) => !told.has(phone));
    // Those in its address book, which is mostly its own crew and the next.
    const to = [0, 1, 2].map(() => strangers.splice(-1 - Math.floor(20 * random()), 1)[0]);
    texts.push({ from, to, time, text: BAIT });
    for (const phone of to) told.add(phone);
    for (const phone of to.slice(0, victims.length < MOST_VICTIMS ? 2 : 0)) {
      victims.push({ from: phone, time: time + 6 + Math.floor(20 * random()) });
    }
  }
  return texts;
}
