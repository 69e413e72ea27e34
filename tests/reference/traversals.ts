// The paper's definitions, step for step, with recursion and sets.
import { arcsOf, canLeave } from "./rules.ts";

const byDeparture = (a, b) => a.time - b.time || a.rank - b.rank;

/** DFS-v2: always the latest usable edge. */
export function referenceDfsV2(edges, sources, options) {
  return depthFirst(
    { edges, sources, options },
    (usable) => usable.toSorted(byDeparture).reverse(),
  );
}

/** DFS-v1: each neighbour's earliest edge, the latest of these first; then the rest, ascending. */
export function referenceDfsV1(edges, sources, options) {
  return depthFirst({ edges, sources, options }, (usable) => {
    const ascending = usable.toSorted(byDeparture);
    const isEarliest = (arc) => ascending.find(({ to }) => to === arc.to) === arc;
    return [...ascending.filter(isEarliest).reverse(), ...ascending.filter((a) => !isEarliest(a))];
  });
}

function depthFirst({ edges, sources, options }, inOrder) {
  const arcs = arcsOf(edges, options);
  const root = { vertices: sources, path: [], end: -Infinity };
  const newest = new Map(sources.map((source) => [source, root]));
  const classes = new Map();
  const occurrences = [];
  const descends = (node, from) =>
    node !== undefined && (node === from || descends(node.parent, from));

  function visit(node) {
    const usable = arcs.filter((arc) =>
      node.vertices.includes(arc.from) && !classes.has(arc) && canLeave(arc, node.end, options)
    );
    for (const arc of inOrder(usable)) {
      const known = newest.get(arc.to);
      if (known !== undefined && known.end <= arc.arrival) {
        const ahead = descends(known, node) ? "forward" : "cross";
        classes.set(arc, descends(node, known) ? "backward" : ahead);
        continue;
      }
      const child = {
        vertices: [arc.to],
        parent: node,
        path: [...node.path, arc],
        end: arc.arrival,
      };
      classes.set(arc, "tree");
      newest.set(arc.to, child);
      occurrences.push(child.path);
      visit(child);
    }
  }
  visit(root);
  return {
    occurrences,
    classes: arcs.map((arc) => ({ ...arc, class: classes.get(arc) ?? "non-dfs" })),
  };
}

/** BFS with its queue of records. Between equally early edges it takes the first in the log. */
export function referenceBfs(edges, sources, options) {
  const arcs = arcsOf(edges, options);
  const sigma = new Map(sources.map((source) => [source, -Infinity]));
  const queue = [{ vertices: sources, path: [], end: -Infinity }];
  const traversed = new Set();
  const occurrences = [];
  while (queue.length > 0) {
    const record = queue.shift();
    if (record.path.length > 0) occurrences.push(record.path);
    for (const arc of arcs) {
      if (!record.vertices.includes(arc.from) || traversed.has(arc)) continue;
      if (!canLeave(arc, record.end, options)) continue;
      traversed.add(arc);
      const next = { vertices: [arc.to], path: [...record.path, arc], end: arc.arrival };
      const queued = queue.find(({ vertices, path }) =>
        vertices[0] === arc.to && path.length === next.path.length
      );
      const winsTie = queued !== undefined && arc.rank < queued.path.at(-1).rank;
      if (!((sigma.get(arc.to) ?? Infinity) > arc.arrival || winsTie)) continue;
      sigma.set(arc.to, arc.arrival);
      if (queued === undefined) queue.push(next);
      else Object.assign(queued, next);
    }
  }
  return { occurrences };
}
