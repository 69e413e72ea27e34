import { type EdgeInput, showTime } from "../../lib/edge.ts";

/** A promise, in a stream of edges, that nothing more arrives at or before a time. */
export interface Watermark {
  /** The time, in the edges' unit. */
  readonly watermark: number;
}

/** Tells a watermark from an edge, and throws if it is a malformed one. */
export function isWatermark(item: EdgeInput | Watermark): item is Watermark {
  const watermark = (item as Partial<Watermark> | null)?.watermark;
  if (watermark === undefined) return false;
  if (typeof watermark === "number" && !Number.isNaN(watermark)) return true;
  throw new TypeError(`Cannot accept a watermark: it must be a number, got ${showTime(watermark)}`);
}
