import { seededRandom } from "../support/random.ts";

export const TAGS = [
  "subject:q3 plan",
  "Subject:Q3 Plan",
  "file:plan.xlsx",
  "link:x.example/a",
  "case:42",
];

/** A small log in no order, dense with ties. Every other seed has durations. */
export function taggedLog(seed, { tags = TAGS } = {}) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const [people, times] = [2 + below(12), 1 + below(8)];
  return Array.from({ length: 1 + below(36) }, (_, i) => {
    const time = below(times);
    const own = tags.filter(() => random() < 0.4);
    return {
      from: `v${below(people)}`,
      to: `v${below(people)}`,
      time,
      ...seed % 2 === 1 && random() < 0.3 && { arrival: time + 1 + below(3) },
      id: `m${i}`,
      ...own.length > 0 && { tags: own },
    };
  });
}

export function arrivalOf({ time, arrival = time }) {
  return arrival;
}

export function byArrival(edges) {
  return edges.toSorted((a, b) => arrivalOf(a) - arrivalOf(b));
}
