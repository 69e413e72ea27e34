import { show } from "../../../lib/edge.ts";
import { MonitorError } from "../contract/monitor_error.ts";
import { CHUNK } from "../resources/pacing.ts";
import { cursorAt, limitOf, readCursor } from "../contract/paging.ts";
import type { VerticesOptions } from "../contract/requests.ts";
import type { EventLog } from "./event_log.ts";

/** A page of the names that the held events mention, busiest first and then by name. */
export interface VertexList {
  /** The state of the log that it reflects. */
  readonly revision: number;
  /** How many names match, on all pages. */
  readonly count: number;
  /** This page. `events` counts those that the vertex sent or received. */
  readonly vertices: readonly { readonly vertex: string; readonly events: number }[];
  /** The `cursor` of the next page, or `null` on the last. */
  readonly next: string | null;
}

type Row = VertexList["vertices"][number];

/** Reads all names once, and holds no more than a page and a chunk of them at a time. */
export function* busiestVertices(
  log: EventLog,
  options: VerticesOptions,
): Generator<void, VertexList> {
  const { search = "" } = options;
  if (typeof search !== "string") {
    throw new MonitorError("invalid", `"search" must be text, got ${show(search)}`);
  }
  const wanted = search.toLowerCase();
  const limit = limitOf(options);
  const cursor = readCursor(options);
  const first = { events: cursor?.position ?? Infinity, vertex: cursor?.vertex ?? "" };
  const { revision, vertices: { size } } = log;
  // One row more than the page says where the next page begins.
  const best: Row[] = [];
  let count = 0;
  for (let start = 0; start < size; start += CHUNK, yield) {
    const last = best[limit];
    for (let index = start; index < Math.min(start + CHUNK, size); index++) {
      const row = { vertex: log.vertices.nameOf(index), events: log.eventsOf(index) };
      if (row.events === 0 || !row.vertex.toLowerCase().includes(wanted)) continue;
      count++;
      if (compare(first, row) <= 0 && (last === undefined || compare(row, last) < 0)) {
        best.push(row);
      }
    }
    best.sort(compare).splice(limit + 1);
  }
  const [next] = best.splice(limit);
  return {
    revision,
    count,
    vertices: best,
    next: next ? cursorAt(next.events, next.vertex) : null,
  };
}

function compare(a: Row, b: Row): number {
  return b.events - a.events || (a.vertex < b.vertex ? -1 : a.vertex > b.vertex ? 1 : 0);
}
