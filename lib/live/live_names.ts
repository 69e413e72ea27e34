import { NONE } from "../collections/arrays.ts";
import { VertexIds } from "../graph/vertex_ids.ts";

// A `Map` holds 2^24 entries at most. Later names go into the table that has no such limit.
const MOST_MAPPED = 2 ** 23;

/**
 * Numbers the vertices of edge objects. The engine hashes a string faster than we can, and only
 * once, so here texts are kept in a `Map`.
 */
export class LiveNames extends VertexIds {
  readonly #indices = new Map<string, number>();

  protected override indexOfText(text: string): number {
    const indices = this.#indices;
    return indices.get(text) ?? (indices.size < MOST_MAPPED ? NONE : super.indexOfText(text));
  }

  protected override addText(text: string): number {
    const indices = this.#indices;
    const known = indices.get(text);
    if (known !== undefined) return known;
    if (indices.size === MOST_MAPPED) return super.addText(text);
    indices.set(text, this.size);
    return this.listText(text);
  }
}
