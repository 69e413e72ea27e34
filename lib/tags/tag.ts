const KIND = /^([a-z][\w-]*):(?!\s|\/\/)/i;
const NO_TAGS: readonly string[] = [];

/** The word before a tag's colon, in lower case. A plain text or a URL has none. */
export function kindOf(tag: string): string | undefined {
  return KIND.exec(tag)?.[1].toLowerCase();
}

/** What follows a tag's kind, or all of a tag that has none. */
export function valueOf(tag: string): string {
  return tag.replace(KIND, "");
}

/** An edge's tags. Anything but a list of texts is some field of the caller's own, and gives none. */
export function tagsOf({ tags }: { readonly tags?: unknown }): readonly string[] {
  return Array.isArray(tags) && tags.every((tag) => typeof tag === "string") ? tags : NO_TAGS;
}

/** The subject among some tags, if there is one. */
export function subjectIn(tags: readonly string[] = NO_TAGS): string | undefined {
  const tag = tags.find((tag) => kindOf(tag) === "subject");
  return tag && valueOf(tag);
}

/** Whether two lists have the same tags, in the same order and spelling. */
export function areSame(a: readonly string[], b: readonly string[]): boolean {
  return a === b || (a.length === b.length && a.every((tag, i) => tag === b[i]));
}
