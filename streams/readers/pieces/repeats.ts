import { createHash } from "node:crypto";
import type { NamedEdge } from "../../../lib/edge.ts";
import type { RecentEdge, StreamState } from "./stream_state.ts";

const LF = 0x0a;
/** A log may well say something shorter than this twice in a row. */
const TELLING_BYTES = 16;
/** The first two bytes and the last of a whole line, record or array of records. */
const WHOLE = /\n$|^\{.\}$|^\[\{\]$/;

/** An edge without an id has `copy`: how many equal ones the log has had before it. */
export type NumberedEdge = NamedEdge & { readonly copy?: number };

export function digestOf(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("base64url").slice(0, 13);
}

/**
 * Whether a piece was taken before. Only a whole line has a date that makes it unique, so a mere
 * part of a line is a repeat only straight after itself.
 */
export function isRepeat(bytes: Uint8Array, digest: string, state: StreamState): boolean {
  const firstEnd = bytes.indexOf(LF);
  const hasTwoEnds = firstEnd < bytes.lastIndexOf(LF);
  const outline = String.fromCharCode(...bytes.subarray(0, 2), ...bytes.subarray(-1));
  const isWhole = state.rest === "" && WHOLE.test(outline);
  if (bytes.length < TELLING_BYTES) return firstEnd > 0 && state.digests.at(-1) === digest;
  return hasTwoEnds || isWhole ? state.digests.includes(digest) : state.digests.at(-1) === digest;
}

/** Numbers the edges that have no id as one read of the whole log would. */
export function numbered(
  edges: readonly NamedEdge[],
  recent: readonly RecentEdge[],
): NumberedEdge[] {
  const lastCopies = new Map<string, number>();
  for (const [from, to, time, arrival, key] of recent) {
    if (typeof key === "number") lastCopies.set(JSON.stringify([from, to, time, arrival]), key);
  }
  return edges.map((edge) => {
    if (edge.id !== undefined) return edge;
    const same = JSON.stringify(asRecent(edge).slice(0, -1));
    const copy = (lastCopies.get(same) ?? -1) + 1;
    lastCopies.set(same, copy);
    return { ...edge, copy };
  });
}

export function asRecent({ from, to, time, arrival = time, id, copy }: NumberedEdge): RecentEdge {
  return [from, to, time, arrival, id ?? copy ?? 0];
}
