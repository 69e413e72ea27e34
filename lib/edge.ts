/** A vertex's name. Numbers are compared as text: `1` names the same vertex as `"1"`. */
export type Vertex = string | number;

/** One message: it leaves `from` at `time` and is with `to` at `arrival`. */
export interface Edge {
  /** The sender. */
  readonly from: Vertex;
  /** The recipient. */
  readonly to: Vertex;
  /** When it left: any finite number. */
  readonly time: number;
  /** When it arrived: `time` if left out, and no earlier than that. */
  readonly arrival?: number;
  /** The message's own identifier, handed back in paths. */
  readonly id?: string | number;
  /**
   * A list of short texts that say what the message carries, such as `subject:q3 forecast`. A value
   * of any other shape is taken for a field of your own, and ignored.
   */
  readonly tags?: unknown;
}

/** An edge as operators and graphs take it: one message may have several recipients. */
export interface EdgeInput extends Omit<Edge, "to"> {
  /** The recipient, or a list of them, which stands for one edge to each. */
  readonly to: Vertex | readonly Vertex[];
}

/** An edge as readers and paths give it back: its names are text. */
export interface NamedEdge extends Edge {
  /** The sender. */
  readonly from: string;
  /** The recipient. */
  readonly to: string;
  /** The message's own identifier, if it had one. */
  readonly id?: string;
  /** What the message carries, if that is known. */
  readonly tags?: readonly string[];
}

/** Builds an edge without the fields that would only repeat their defaults. */
export function namedEdge(
  from: string,
  to: string,
  time: number,
  arrival: number,
  id: string | undefined,
  tags?: readonly string[],
): NamedEdge {
  if (tags?.length) return { ...namedEdge(from, to, time, arrival, id), tags };
  if (arrival === time) return id === undefined ? { from, to, time } : { from, to, time, id };
  return id === undefined ? { from, to, time, arrival } : { from, to, time, arrival, id };
}

/** Whether a value can name a vertex. */
export function isVertex(value: unknown): value is Vertex {
  return typeof value === "string" ? value.length > 0 : Number.isFinite(value);
}

/** Whether a checked edge's `to` is one vertex, and no list. */
export function hasOneRecipient(edge: EdgeInput): edge is Edge {
  return typeof edge.to !== "object";
}

/** An edge to each recipient. One who is listed twice gets one, as in a monitor. */
export function edgesOf({ from, to, time, arrival, id, tags }: EdgeInput): Edge[] {
  const recipients = new Set([to].flat().map(String));
  return Array.from(recipients, (to) => ({ from, to, time, arrival, id, tags }));
}

/** Shows a received value in an error message: quoted, escaped and short. */
export function show(value: unknown): string {
  if (value === undefined) return "nothing";
  if (Array.isArray(value)) return "a list";
  if (value instanceof Date) return "a Date";
  if (value instanceof Promise) return "a promise";
  if (typeof value === "object" && value !== null) return "an object";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
}

/** `show` for what should have been a time. A date comes with the way to make a number of it. */
export function showTime(value: unknown): string {
  const isWritten = typeof value === "string" && /^\d{4}-\d\d-\d\d/.test(value);
  if (!isWritten && !(value instanceof Date)) return show(value);
  const milliseconds = isWritten ? "Date.parse(text)" : "date.getTime()";
  return `${show(value)}. For Unix seconds, write ${milliseconds} / 1000`;
}

/** Throws unless `edge` is well formed. `ordinal` counts from 1 and names it in the message. */
export function checkEdge(edge: EdgeInput, ordinal: number): void {
  const sound = typeof edge === "object" && edge !== null &&
    isVertex(edge.from) && (isVertex(edge.to) || isVertexList(edge.to)) &&
    Number.isFinite(edge.time) &&
    (edge.arrival === undefined || (Number.isFinite(edge.arrival) && edge.arrival >= edge.time));
  if (!sound) throw faultOf(edge, `Cannot accept edge ${ordinal}`);
}

function isVertexList(value: unknown): boolean {
  return Array.isArray(value) && value.length > 0 && value.findIndex(isNoVertex) === -1;
}

function isNoVertex(value: unknown): boolean {
  return !isVertex(value);
}

function faultOf(edge: EdgeInput, action: string): Error {
  if (typeof edge !== "object" || edge === null) {
    return new TypeError(
      `${action}: it must be an object with from, to and time, got ${show(edge)}`,
    );
  }
  for (const end of ["from", "to"] as const) {
    if (isVertex(edge[end])) continue;
    if (end === "to" && Array.isArray(edge.to)) {
      if (isVertexList(edge.to)) continue;
      const got = edge.to.length === 0 ? "an empty list" : show(edge.to.find(isNoVertex));
      return new TypeError(`${action}: "to" must list names or numbers, got ${got}`);
    }
    return new TypeError(`${action}: "${end}" must be a name or a number, got ${show(edge[end])}`);
  }
  for (const field of ["time", "arrival"] as const) {
    if (Number.isFinite(edge[field])) continue;
    const got = showTime(edge[field]);
    return new TypeError(`${action}: "${field}" must be a finite number, got ${got}`);
  }
  return new RangeError(
    `${action}: "arrival" must not be before its time ${edge.time}, got ${edge.arrival}`,
  );
}
