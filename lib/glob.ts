/**
 * Whether a whole text fits a pattern, given as the two or more parts between its stars. Taking each
 * part at its first place leaves the most room for the rest, so nothing is tried twice.
 */
export function fitsGlob(parts: readonly string[], text: string): boolean {
  const last = parts[parts.length - 1];
  if (!text.startsWith(parts[0]) || !text.endsWith(last)) return false;
  let position = parts[0].length;
  for (let i = 1; i < parts.length - 1; i++) {
    const start = text.indexOf(parts[i], position);
    if (start === -1) return false;
    position = start + parts[i].length;
  }
  return position <= text.length - last.length;
}
