const TAGS = [
  "subject:q3 plan",
  "subject:lunch",
  "file:plan.xlsx",
  "Case:42",
  "case:42",
  "thread:plan",
];

/** Topics, each with a literal test of the tags that it matches. */
export const TOPICS = [
  ["plan", (tag) => tag === TAGS[0] || tag === TAGS[2]],
  ["CASE:42", (tag) => tag.endsWith(":42")],
  ["subject:*", (tag) => tag.startsWith("subject:")],
  [["file:*.xlsx", "Re: Lunch"], (tag) => tag === TAGS[1] || tag === TAGS[2]],
  ["nothing", () => false],
];

/** Seeded lists of tagged events in no order, with ties, durations and messages of two edges. */
export function* cases(count: number) {
  for (let seed = 1; seed <= count; seed++) {
    let state = seed * 7919;
    const below = (n) => (state = state * 48271 % 2147483647) % n;
    const pick = (list) => list[below(list.length)];
    const events = Array.from({ length: 22 }, (_, i) => {
      const [from, time] = [pick("abcdef"), below(12)];
      const tags = [pick(TAGS.slice(0, 4)), pick(TAGS.slice(5))].slice(0, below(3));
      if (tags.length > 0 && !tags.includes("Case:42") && below(4) === 0) tags.push("case:42");
      const late = below(4) === 0 && { arrival: time + 1 + below(3) };
      return [...new Set([pick("abcdef"), pick("abcdef")])]
        .map((to) => ({ from, to, time, ...late, id: `m${i}`, ...tags.length > 0 && { tags } }));
    }).flat();
    yield { seed, events, pick };
  }
}
