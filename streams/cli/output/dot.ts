import type { NamedEdge } from "../../../lib/edge.ts";
import type { Clock } from "../../values/clock.ts";
import { printable } from "../../values/escape.ts";
import { stdout } from "./terminal.ts";

/** A box in a drawing: one visit of a vertex. */
export interface Box {
  /** Its number. Names are only ever labels. */
  readonly box: number;
  readonly name: string;
  /** The times shown below the name: none, one, or an interval. */
  readonly times?: readonly number[];
  /** Whether the tree grows from it. */
  readonly root?: boolean;
}

/** An edge between two boxes. */
export interface Arrow {
  readonly tail: number;
  readonly head: number;
  readonly edge: Pick<NamedEdge, "time" | "arrival">;
  /** Its class, unless it is a tree edge. */
  readonly aside?: string;
}

export type Drawing = Iterable<Box | Arrow>;

const COLOURS: Readonly<Record<string, string>> = { backward: "firebrick", forward: "royalblue" };
// Graphviz cannot lay out a box of any width.
const LONGEST_NAME = 200;

/** Streams a drawing to standard output, as a Graphviz document. */
export function printDrawing(drawing: Drawing, clock: Clock): void {
  stdout.write("digraph lightcone {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n");
  for (const part of drawing) {
    stdout.write("box" in part ? boxLine(part, clock) : arrowLine(part, clock));
  }
  stdout.write("}\n");
}

function boxLine({ box, name, times = [], root }: Box, clock: Clock): string {
  const shown = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name;
  const when = times.map(clock.time).join(", ");
  const text = label(shown, times.length > 1 ? `[${when}]` : when);
  return `  n${box} [label=${text}${root ? ', style="rounded,bold"' : ""}];\n`;
}

function arrowLine({ tail, head, edge: { time, arrival = time }, aside }: Arrow, clock: Clock) {
  const when = clock.time(time) + (arrival === time ? "" : ` +${clock.duration(arrival - time)}`);
  const colour = COLOURS[aside ?? ""] ?? "gray40";
  const style = aside
    ? `, style=dashed, color=${colour}, fontcolor=${colour}, constraint=false`
    : "";
  return `  n${tail} -> n${head} [label=${label(when, aside ?? "")}${style}];\n`;
}

// Graphviz reads backslash escapes such as \N, and HTML entities, even in a quoted label.
function label(...lines: string[]): string {
  const escape = (line: string) => printable(line).replace(/["\\]/g, "\\$&").replace(/&/g, "&amp;");
  return `"${lines.filter((line) => line !== "").map(escape).join("\\n")}"`;
}
