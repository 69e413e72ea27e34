import { distance } from "../deps/fastest_levenshtein.ts";
import { quoted } from "./output/escape.ts";

const MOST = 3;
// Comparing costs the product of two lengths, and nobody types a longer name.
const COMPARED_CHARACTERS = 100;

/** Says that a name is not among those of the input, and which of them were perhaps meant. */
export function absence(name: string, names: Iterable<string>): string {
  const nearest = nearestNames(name, names).map(quoted).join(", ");
  const hint = nearest === "" ? ", which has no edges" : `; the nearest names are ${nearest}`;
  return `${quoted(name)} is not in the input${hint}`;
}

// A name that contains the typed one, in any case, comes before those that are some edits away.
function nearestNames(typed: string, names: Iterable<string>): string[] {
  const comparable = (name: string) => name.slice(0, COMPARED_CHARACTERS).toLowerCase();
  const wanted = comparable(typed);
  const best: { name: string; score: number }[] = [];
  for (const name of names) {
    const text = comparable(name);
    const score = text.includes(wanted) ? 1 - wanted.length / text.length : distance(wanted, text);
    if (best.length === MOST && score >= best[MOST - 1].score) continue;
    best.push({ name, score });
    best.sort((a, b) => a.score - b.score).splice(MOST);
  }
  return best.map(({ name }) => name);
}
