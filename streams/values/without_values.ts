const QUOTED = /(the limit "\w+"|"(?:from|to|time|arrival|id)")|"(?:[^"\\]|\\.)*"?/gs;

/** Our messages put what came from the input between double quotes, and also a few of our words. */
export function withoutValues(text: string): string {
  return text.replace(QUOTED, (_, ours) => ours ?? '"…"');
}
