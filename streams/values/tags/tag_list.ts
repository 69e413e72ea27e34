import { tagsOf } from "../../../lib/tags/tag.ts";

/** Tags as one cell of a table: with semicolons between them, or as JSON if one has its own. */
export function tagCell(tags: readonly string[]): string {
  const isPlain = !tags[0]?.startsWith("[") && tags.every((tag) => !tag.includes(";"));
  return isPlain ? tags.join("; ") : JSON.stringify(tags);
}

/** The texts in a cell that `tagCell` or a person wrote. JSON of another shape holds none. */
export function listInCell(cell: string, separator: string | RegExp = ";"): readonly string[] {
  if (/^\s*[[{]/.test(cell)) {
    try {
      return tagsOf({ tags: JSON.parse(cell) });
    } catch {
      // It is text that begins with a bracket.
    }
  }
  return cell.split(separator);
}
