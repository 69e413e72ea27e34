import { type FirstEdge, type Holding, UNPLACED } from "./holding.ts";

type Told<V, E> = Map<Holding<V, E>, FirstEdge<V, E>[]>;

/**
 * Gives some holders their generation and `via` afresh, in time linear in their first edges. All
 * other senders of those edges must be placed already.
 */
export function placeAfresh<V, E>(holders: readonly Holding<V, E>[]): void {
  const told: Told<V, E> = new Map(holders.map((holder) => [holder, []]));
  for (const holder of holders) {
    holder.generation = holder.sent < holder.heard ? 0 : UNPLACED;
    holder.via = undefined;
    for (const edge of holder.firstEdges()) {
      const ofSender = told.get(edge.sender);
      if (ofSender === undefined) offer(edge);
      else ofSender.push(edge);
    }
  }
  for (const member of circlesAmong(holders, told)) member.generation = 0;

  const levels = Map.groupBy(holders.filter(isPlaced), ({ generation }) => generation);
  for (const lowest of [...levels.keys()].sort((a, b) => a - b)) {
    for (let generation = lowest, level; (level = levels.get(generation))?.length; generation++) {
      const next = levels.get(generation + 1) ?? [];
      levels.set(generation + 1, next).delete(generation);
      for (const holder of level) {
        for (const edge of told.get(holder)!) if (offer(edge)) next.push(edge.recipient);
      }
    }
  }
}

/** Makes a first edge the end of its recipient's chain if that shortens it, and says whether. */
export function offer<V, E>(edge: FirstEdge<V, E>): boolean {
  const { sender, recipient } = edge;
  if (recipient.generation <= sender.generation + 1) return false;
  recipient.generation = sender.generation + 1;
  recipient.via = edge;
  return true;
}

// Those who have it only from each other. Whatever leads to the start of a flood is either within
// that flood or within a later one. So, taken backwards, a start that is still dry has only its own
// circle behind it.
function circlesAmong<V, E>(holders: readonly Holding<V, E>[], told: Told<V, E>) {
  type Holder = Holding<V, E>;
  const onward = (holder: Holder) => told.get(holder)!.map(({ recipient }) => recipient);
  const back = (holder: Holder) => Array.from(holder.firstEdges(), ({ sender }) => sender);
  const [seen, explained, members] = [new Set<Holder>(), new Set<Holder>(), new Set<Holder>()];
  for (const holder of holders.filter(isPlaced)) flood(holder, onward, explained);
  const starts = holders.filter((holder) => !explained.has(holder) && flood(holder, onward, seen));
  for (const start of starts.reverse()) {
    if (flood(start, onward, explained)) flood(start, back, members);
  }
  return members;
}

// Adds all that can be reached from a start, and says whether the start was new.
function flood<Node>(start: Node, next: (node: Node) => Node[], wet: Set<Node>): boolean {
  if (wet.has(start)) return false;
  wet.add(start);
  for (const pending = [start]; pending.length > 0;) {
    for (const node of next(pending.pop()!)) {
      if (!wet.has(node)) pending.push(node);
      wet.add(node);
    }
  }
  return true;
}

function isPlaced({ generation }: { generation: number }): boolean {
  return generation !== UNPLACED;
}
