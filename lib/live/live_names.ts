import { NONE } from "../collections/arrays.ts";
import type { Vertex } from "../edge.ts";
import { VertexIds } from "../graph/vertex_ids.ts";

// A `Map` holds 2^24 entries at most.
const MOST_MAPPED = 2 ** 23;

/**
 * Numbers the vertices of edge objects. The engine hashes a string faster than we can, and only
 * once, so here texts are looked up in a `Map` first.
 */
export class LiveNames extends VertexIds {
  readonly #indices = new Map<string, number>();

  override indexOf(vertex: Vertex): number {
    if (!isText(vertex)) return super.indexOf(vertex);
    const indices = this.#indices;
    return indices.get(vertex) ?? (indices.size < MOST_MAPPED ? NONE : super.indexOf(vertex));
  }

  override add(vertex: Vertex): number {
    const known = this.indexOf(vertex);
    if (known !== NONE) return known;
    const index = super.add(vertex);
    const key = this.keyOf(index);
    if (typeof key === "string" && this.#indices.size < MOST_MAPPED) this.#indices.set(key, index);
    return index;
  }
}

// A short text that begins with a digit may stand for an integer.
function isText(vertex: Vertex): vertex is string {
  if (typeof vertex !== "string") return false;
  return vertex.length > 10 || vertex.charCodeAt(0) < 48 || vertex.charCodeAt(0) > 57;
}
