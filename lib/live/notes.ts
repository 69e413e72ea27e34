import { type Edge, type EdgeInput, type NamedEdge, namedEdge } from "../edge.ts";
import { tagsOf } from "../tags/tag.ts";

/** What a chain needs of an edge beyond its ends and times. Most often that is nothing, or an id. */
export type Note = Edge["id"] | Tagged | Kept;

class Tagged {
  constructor(readonly id: Edge["id"], readonly tags: readonly string[]) {}
}

/** The caller's own object, which stands in a chain as it is. */
export class Kept {
  constructor(readonly edge: EdgeInput) {}
}

/** An edge's id and tags. */
export function noteOf(edge: Edge): Note {
  if (edge.tags === undefined) return edge.id;
  const tags = tagsOf(edge);
  return tags.length === 0 ? edge.id : new Tagged(edge.id, tags);
}

/** An edge of a chain. */
export function notedEdge(
  from: string,
  to: string,
  time: number,
  arrival: number,
  note: Note,
): NamedEdge | EdgeInput {
  if (note instanceof Kept) return note.edge;
  const { id, tags } = note instanceof Tagged ? note : { id: note, tags: undefined };
  return namedEdge(from, to, time, arrival, id?.toString(), tags);
}
