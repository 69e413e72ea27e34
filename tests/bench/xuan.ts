// The paper's baseline: the journeys of Bui-Xuan, Ferreira and Jarry (2003), for edges without
// durations. As there, each pair of vertices has a sorted schedule, searched by bisection. It gets
// typed arrays too, and each round extends only what the last one improved.
import { bisect } from "../../lib/collections/arrays.ts";
import { indexed, type TemporalGraph } from "../../lib/graph/temporal_graph.ts";
import { TinyQueue } from "../../streams/deps/tinyqueue.ts";

/** A static graph with a schedule on each link. Each query gives a value for every vertex. */
export class EvolvingGraph {
  readonly #firstLink: Int32Array;
  readonly #neighbour: Int32Array;
  readonly #firstTime: Int32Array;
  readonly #times: Float64Array;
  readonly #size: number;

  constructor(graph: TemporalGraph) {
    const { edges: { to, time }, vertices: { size } } = indexed(graph);
    const { offsets, arcs } = indexed(graph).adjacency(false);
    const order = arcs.map((arc) => arc >> 1);
    const [neighbour, firstTime] = [[], []];
    this.#size = size;
    this.#firstLink = new Int32Array(size + 1);
    for (let v = 0; v < size; v++) {
      order.subarray(offsets[v], offsets[v + 1]).sort((a, b) => to[a] - to[b] || a - b);
      for (let i = offsets[v]; i < offsets[v + 1]; i++) {
        if (i > offsets[v] && to[order[i]] === to[order[i - 1]]) continue;
        neighbour.push(to[order[i]]);
        firstTime.push(i);
      }
      this.#firstLink[v + 1] = neighbour.length;
    }
    firstTime.push(order.length);
    this.#neighbour = Int32Array.from(neighbour);
    this.#firstTime = Int32Array.from(firstTime);
    this.#times = Float64Array.from(order, (e) => time[e]);
  }

  /** Earliest arrivals, by Dijkstra's method. */
  foremost(source: number): Float64Array {
    const arrival = this.#labels(source);
    const open = new TinyQueue([{ vertex: source, at: -Infinity }], (a, b) => a.at - b.at);
    while (open.length > 0) {
      const { vertex, at } = open.pop();
      if (at > arrival[vertex]) continue;
      this.#leave(vertex, at, (next, then) => {
        if (then < arrival[next]) open.push({ vertex: next, at: arrival[next] = then });
      });
    }
    return arrival;
  }

  /** Fewest hops, from the earliest arrivals in 1, 2, … hops. */
  shortest(source: number): Float64Array {
    const arrival = this.#labels(source);
    const hops = this.#labels(source);
    for (let round = 1, improved = new Map([[source, -Infinity]]); improved.size > 0; round++) {
      const last = improved;
      improved = new Map();
      for (const [vertex, at] of last) {
        this.#leave(vertex, at, (next, then) => {
          if (then >= arrival[next]) return;
          improved.set(next, arrival[next] = then);
          hops[next] = Math.min(hops[next], round);
        });
      }
    }
    return hops;
  }

  /** Least durations, from each vertex's undominated journeys in 1, 2, … hops. */
  fastest(source: number): Float64Array {
    const duration = this.#labels(source);
    const journeys = Array.from({ length: this.#size }, () => []);
    let fresh = [];
    const offer = (vertex: number, start: number, end: number) => {
      if (vertex === source || end === Infinity) return;
      const known = journeys[vertex];
      const later = bisect(0, known.length, (i) => known[i].start >= start);
      if (known[later]?.end <= end) return;
      const first = bisect(0, later, (i) => known[i].end >= end);
      const journey = { vertex, start, end, beaten: false };
      const count = later - first + Number(known[later]?.start === start);
      for (const old of known.splice(first, count, journey)) old.beaten = true;
      duration[vertex] = Math.min(duration[vertex], end - start);
      fresh.push(journey);
    };
    for (let link = this.#firstLink[source]; link < this.#firstLink[source + 1]; link++) {
      const schedule = this.#times.subarray(this.#firstTime[link], this.#firstTime[link + 1]);
      for (const time of schedule) offer(this.#neighbour[link], time, time);
    }
    while (fresh.length > 0) {
      // Latest first, so that few journeys are made only to be beaten.
      const last = fresh.sort((a, b) => b.start - a.start).filter(({ beaten }) => !beaten);
      fresh = [];
      for (const { vertex, start, end } of last) {
        this.#leave(vertex, end, (next, then) => offer(next, start, then));
      }
    }
    return duration;
  }

  #labels(source: number): Float64Array {
    return new Float64Array(this.#size).fill(Infinity).fill(-Infinity, source, source + 1);
  }

  #leave(vertex: number, at: number, reach: (next: number, then: number) => void): void {
    const times = this.#times;
    for (let link = this.#firstLink[vertex]; link < this.#firstLink[vertex + 1]; link++) {
      let low = this.#firstTime[link];
      let high = this.#firstTime[link + 1] - 1;
      if (times[high] < at) continue;
      while (low < high) {
        const middle = (low + high) >> 1;
        if (times[middle] >= at) high = middle;
        else low = middle + 1;
      }
      reach(this.#neighbour[link], times[low]);
    }
  }
}
