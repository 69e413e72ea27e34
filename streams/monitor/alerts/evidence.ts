import type { NamedEdge } from "../../../lib/edge.ts";
import { kindOf } from "../../../lib/tags/tag.ts";
import type { NamedTree } from "../../../lib/tree/named_tree.ts";
import { type Alert, ERASED } from "../contract/alert.ts";
import type { AlertDestination, Member } from "../contract/destination.ts";
import type { EventLog } from "../log/event_log.ts";

/** The names that have been erased, and the ids of the messages that have been deleted. */
export type Erased = Readonly<Record<"vertices" | "ids", { covers(text: string): boolean }>>;

type Evidence = Pick<Alert, "vertex" | "arrival" | "hops" | "path">;

// An alert must fit a NATS message, and a long chain of alerts must not take quadratic room.
const MOST_EDGES = 100;
const MOST_CHARACTERS = 60_000;

/** An occurrence's vertex, and the chain by which the news got there. */
export function evidenceAt(named: NamedTree, row: number): Evidence {
  const { end, depth } = named.tree;
  const path = fitted((edges) => endsOfChain(named, row, edges));
  return { vertex: named.name(row), arrival: end[row], hops: depth[row], path };
}

/** The same for a chain that is given as a log's serials. */
export function evidenceAlong(log: EventLog, serials: readonly number[]): Evidence {
  const hops = serials.length;
  const path = fitted((edges) =>
    serials.filter((_, i) => i < edges || i >= hops - edges).map((serial) => log.edgeAt(serial))
  );
  const { to, arrival } = log.eventAt(serials[hops - 1]);
  return { vertex: to, arrival, hops, path };
}

/**
 * An alert without those who have been erased, or the very same one if it has none. An alert about
 * such a person goes whole, since its id is a hash of their name. The ids of their messages go
 * too, since those often hold an address, and so does the id of a deleted message. Subjects go with the ids.
 */
export function redacted(alert: Alert, { vertices, ids }: Erased): Alert | undefined {
  const left = (name: string) => vertices.covers(name) ? ERASED : name;
  const path = alert.path.map((edge): NamedEdge => {
    const [from, to] = [edge.from, edge.to].map(left);
    const isDeleted = edge.id !== undefined && ids.covers(edge.id);
    if (from === edge.from && to === edge.to && !isDeleted) return edge;
    const { id: _id, tags: _tags, ...times } = edge;
    return { ...times, from, to };
  });
  const { origins = [], forwarders = [] } = alert;
  const isListed = [...origins, ...forwarders].some((name) => vertices.covers(name));
  if (!isListed && path.every((edge, i) => edge === alert.path[i])) return alert;
  const lists = isListed && { origins: origins.map(left), forwarders: forwarders.map(left) };
  const vertex = path[path.length - 1].to;
  return vertex !== alert.vertex && alert.count === undefined
    ? undefined
    : { ...alert, ...lists, vertex, path };
}

/** An alert without the subjects of what arrived before a time, or the very same one. */
export function withoutSubjects(alert: Alert, before = Infinity): Alert {
  const goes = ({ tags, time, arrival = time }: NamedEdge) =>
    tags !== undefined && arrival < before;
  if (!alert.path.some(goes)) return alert;
  const bare = ({ tags: _, ...edge }: NamedEdge) => edge;
  return { ...alert, path: alert.path.map((edge) => goes(edge) ? bare(edge) : edge) };
}

/** A destination that is never shown a subject. */
export function keptFromSubjects(destination: AlertDestination): AlertDestination {
  const screened = <To extends Member>(to: To): To => {
    const send: Member["send"] = (alerts, ...rest) =>
      to.send(alerts.map((alert) => withoutSubjects(alert)), ...rest);
    return Object.create(to, { send: { value: send } });
  };
  const { firing } = destination;
  const value = firing &&
    Object.create(firing, { members: { value: firing.members.map(screened) } });
  return Object.defineProperty(screened(destination), "firing", { value });
}

// `ends` gives a chain with at most so many edges at each end.
function fitted(ends: (edges: number) => NamedEdge[]): NamedEdge[] {
  let path = ends(MOST_EDGES / 2).map(withSubjectOnly);
  for (let kept = MOST_EDGES / 4; kept >= 1 && sizeOf(path) > MOST_CHARACTERS; kept /= 2) {
    path = ends(Math.floor(kept)).map(withSubjectOnly);
  }
  return path;
}

function endsOfChain(named: NamedTree, row: number, edges: number): NamedEdge[] {
  const { parent, depth } = named.tree;
  if (depth[row] <= 2 * edges) return named.path(row);
  let [endsAfter, beginsUpTo] = [row, row];
  for (let i = 0; i < edges; i++) endsAfter = parent[endsAfter];
  while (depth[beginsUpTo] > edges) beginsUpTo = parent[beginsUpTo];
  return [...named.path(beginsUpTo), ...named.path(row, endsAfter)];
}

function withSubjectOnly({ tags, ...edge }: NamedEdge): NamedEdge {
  const subject = tags?.find((tag) => kindOf(tag) === "subject");
  return subject === undefined ? edge : { ...edge, tags: [subject] };
}

function sizeOf(path: readonly NamedEdge[]): number {
  return JSON.stringify(path).length;
}
