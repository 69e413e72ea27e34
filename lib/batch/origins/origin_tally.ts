import { IntList, NONE } from "../../collections/arrays.ts";
import type { Vertex } from "../../edge.ts";
import type { Naming } from "../../graph/vertex_ids.ts";
import type { Rules } from "../../rules.ts";
import { ranked } from "../ranked.ts";
import type { Sighting } from "./targets.ts";

/** Someone with whom it could have begun. */
export interface CommonOrigin {
  /** Who. */
  readonly vertex: string;
  /** How many of the targets it is, or could have reached in time. */
  readonly reaches: number;
  /** When it had to know at the latest, to reach them all. `Infinity` if nothing bounds that. */
  readonly departure: number;
}

/** The rules of the search towards one target. It need not pass on, so it may be blocked. */
export function rulesTowards(
  { vertex, by = Infinity }: Sighting,
  rules: Omit<Rules<string>, "sources">,
): Rules<string> {
  const blocked = rules.blocked.filter((name) => name !== vertex);
  return { ...rules, sources: [vertex], blocked, until: Math.min(rules.until, by) };
}

/** Adds up the searches towards several targets. */
export class OriginTally {
  /** How many vertices reach any. */
  size = 0;
  readonly #reaches: Int32Array;
  readonly #departure: Float64Array;

  constructor(private readonly naming: Naming, vertexCount: number) {
    this.#reaches = new Int32Array(vertexCount);
    this.#departure = new Float64Array(vertexCount).fill(Infinity);
  }

  /** Adds one search's departures. The target itself counts as leaving at `by`. */
  add(departures: Float64Array, by: number): void {
    const [reaches, least] = [this.#reaches, this.#departure];
    for (let v = 0; v < reaches.length; v++) {
      if (departures[v] === -Infinity) continue;
      if (reaches[v]++ === 0) this.size++;
      least[v] = Math.min(least[v], departures[v] === Infinity ? by : departures[v]);
    }
  }

  get(vertex: Vertex): CommonOrigin | undefined {
    const index = this.naming.indexOf(vertex);
    return index !== NONE && this.#reaches[index] > 0 ? this.#describe(index) : undefined;
  }

  /** The rows from a rank on. */
  from(rank: number): IterableIterator<CommonOrigin> {
    const reaches = this.#reaches;
    const origins = new IntList();
    for (let v = 0; v < reaches.length; v++) if (reaches[v] > 0) origins.push(v);
    const describe = (index: number) => this.#describe(index);
    return ranked(origins.view(), { keys: [reaches, this.#departure], rank, describe });
  }

  #describe(index: number): CommonOrigin {
    const vertex = this.naming.nameOf(index);
    return { vertex, reaches: this.#reaches[index], departure: this.#departure[index] };
  }
}
